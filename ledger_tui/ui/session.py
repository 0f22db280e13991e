"""What the app has open: a group, and the one of its currencies that is on show."""

import datetime
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ledger_tui.group import Group, library, sound_files
from ledger_tui.group.home import preference, set_preference
from ledger_tui.group.samples import copy_sample
from ledger_tui.model.books.question import Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency

# How long a key press may wait for another program's write. The app stands still meanwhile.
_PATIENCE_SECONDS = 1.0


class Session:
    opened_at: Standing
    """Where the group stood when it was opened."""

    def __init__(self) -> None:
        self._group: Group | None = None
        self._scratch: tempfile.TemporaryDirectory[str] | None = None
        self._code: str | None = None
        self.is_verified = True
        self.long_change = ""
        """What a thread is undoing or redoing, while it does."""
        self.folder: Path | None = None
        """The group's shared folder. It is kept here so that drawing never waits for the file."""
        self.is_offline = False
        """Whether the last sync could not reach it."""
        self._questions: Sequence[Question] = ()
        self._asked_at: tuple[Standing, datetime.date] | None = None

    @property
    def is_open(self) -> bool:
        return self._group is not None

    @property
    def is_sample(self) -> bool:
        return self._scratch is not None

    @property
    def group(self) -> Group:
        assert self._group is not None
        return self._group

    @property
    def currency(self) -> Currency:
        in_use = self.group.standing.in_use
        return next((each for each in in_use if each.code == self._code), in_use[0])

    @property
    def following_currency(self) -> Currency:
        in_use = self.group.standing.in_use
        return in_use[(in_use.index(self.currency) + 1) % len(in_use)]

    @property
    def questions(self) -> Sequence[Question]:
        """Drawing asks for these, so they are read only when the group or the day has changed."""
        today, asked = datetime.date.today(), self._asked_at
        if self._group and not (asked and asked[0] is self._group.standing and asked[1] == today):
            self._asked_at = self._group.standing, today
            with suppress(LedgerError):  # Whatever else reads the file will say why it cannot.
                self._questions = self._group.questions.open()
        return self._questions

    @property
    def in_question(self) -> set[str]:
        """The ids of the entries and rules that a question is about."""
        return {key for question in self.questions for key in question.subjects}

    def is_at(self, path: Path) -> bool:
        """Whether this is the open group's file."""
        return self.is_open and self.group.path.resolve() == path.resolve()

    def show_currency(self, currency: Currency) -> None:
        self._code = currency.code

    def open(self, path: Path) -> None:
        """Switch to a group. If it cannot be opened, the present one stays."""
        self._adopt(path, None)
        set_preference("group", str(path.absolute()))

    def open_last(self) -> None:
        last = preference("group")
        if last and Path(last).exists():
            self.open(Path(last))
        elif len(files := library.group_files()) == 1:
            self.open(files[0])

    def open_sample(self, key: str) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="ledger-tui-", ignore_cleanup_errors=True)
        self._adopt(copy_sample(key, Path(scratch.name)), scratch)

    def close(self) -> None:
        if self._group:
            self._group.close()
        self.remove_scratch()
        self._group = self._scratch = self._code = self.folder = None
        self._questions, self.is_offline = (), False

    def remove_scratch(self) -> None:
        """Delete a sample's folder. Unlike `close`, any thread may call this."""
        if self._scratch:
            self._scratch.cleanup()

    def _adopt(self, path: Path, scratch: tempfile.TemporaryDirectory[str] | None) -> None:
        # A larger file is checked in the background, so that it opens as fast as a small one.
        small = not path.is_file() or path.stat().st_size <= sound_files.SMALL_BYTES
        group = Group.open(path, verify=small, patience=_PATIENCE_SECONDS)
        folder = group.copies.folder
        self.close()
        self._group, self._scratch = group, scratch
        self.folder, self.opened_at = folder, group.standing
        self.is_verified = small or group.is_known_sound
