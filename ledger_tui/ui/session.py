"""What the app has open: a group, and the one of its currencies that is on show."""

import tempfile
from pathlib import Path

from ledger_tui.group import Group, library
from ledger_tui.model.money import Currency

# How long a key press may wait for another program's write.
_PATIENCE_SECONDS = 5.0
# A larger file is checked for damage in the background, so that it opens as fast as a small one.
_VERIFY_AT_ONCE_BYTES = 2_000_000


class Session:
    def __init__(self) -> None:
        self._group: Group | None = None
        self._scratch: tempfile.TemporaryDirectory[str] | None = None
        self._code: str | None = None
        self.is_verified = True
        self.long_change = ""
        """What a thread is undoing or redoing, while it does."""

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

    def show_currency(self, currency: Currency) -> None:
        self._code = currency.code

    def next_currency(self) -> None:
        in_use = self.group.standing.in_use
        self.show_currency(in_use[(in_use.index(self.currency) + 1) % len(in_use)])

    def open(self, path: Path) -> None:
        """Switch to a group. If it cannot be opened, the present one stays."""
        self._adopt(path, None)
        library.set_preference("group", str(path.absolute()))

    def open_last(self) -> None:
        last = library.preference("group")
        if last and Path(last).exists():
            self.open(Path(last))
        elif len(files := library.group_files()) == 1:
            self.open(files[0])

    def open_sample(self, key: str) -> None:
        from ledger_tui.group.samples import copy_sample

        scratch = tempfile.TemporaryDirectory(prefix="ledger-tui-", ignore_cleanup_errors=True)
        self._adopt(copy_sample(key, Path(scratch.name)), scratch)

    def close(self) -> None:
        if self._group:
            self._group.close()
        self.remove_scratch()
        self._group = self._scratch = self._code = None

    def remove_scratch(self) -> None:
        """Delete a sample's folder. Unlike `close`, any thread may call this."""
        if self._scratch:
            self._scratch.cleanup()

    def _adopt(self, path: Path, scratch: tempfile.TemporaryDirectory[str] | None) -> None:
        small = not path.is_file() or path.stat().st_size <= _VERIFY_AT_ONCE_BYTES
        group = Group.open(path, verify=small, patience=_PATIENCE_SECONDS)
        self.close()
        self._group, self._scratch = group, scratch
        self.is_verified = small or group.is_known_sound
