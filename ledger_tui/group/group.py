"""Group: an open group. Each kind of change has a part of its own, in `edits`."""

from __future__ import annotations

import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Self

from ledger_tui.group import sound_files
from ledger_tui.group.edits.copy_edits import CopyEdits
from ledger_tui.group.edits.currency_edits import CurrencyEdits
from ledger_tui.group.edits.entry_edits import EntryEdits
from ledger_tui.group.edits.import_edits import ImportEdits
from ledger_tui.group.edits.member_edits import MemberEdits, check_names
from ledger_tui.group.edits.pick_edits import PickEdits
from ledger_tui.group.edits.plan_edits import PlanEdits
from ledger_tui.group.edits.question_edits import QuestionEdits
from ledger_tui.group.edits.rule_edits import RuleEdits
from ledger_tui.group.edits.undo_edits import UndoEdits
from ledger_tui.group.journal import PATIENCE_SECONDS, Journal, check_limits
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.money import NO_CURRENCY, Currency
from ledger_tui.model.text import printable
from ledger_tui.storage import Database, FileDatabase, stamp_of
from ledger_tui.storage.tables import change_log

if TYPE_CHECKING:
    from ledger_tui.engine import DebtGraph
    from ledger_tui.model.books.book import Book


class Group:
    def __init__(self, database: Database, program: str = "") -> None:
        self._database = database
        self._journal = journal = Journal(database, program)
        self.path = database.path
        self.name = printable(database.path.stem)
        self.records = journal.records
        self.entries = EntryEdits(journal)
        self.members = MemberEdits(journal)
        self.currencies = CurrencyEdits(journal)
        self.rules = RuleEdits(journal, self.entries)
        self.plans = PlanEdits(journal)
        self.imports = ImportEdits(journal)
        self.picks = PickEdits(journal)
        self.copies = CopyEdits(journal, self.currencies, self.name)
        self.questions = QuestionEdits(journal, self.currencies)
        self.history = UndoEdits(journal)

    # Opening and closing

    @classmethod
    def blank(
        cls, path: Path, currency: Currency = NO_CURRENCY, members: Sequence[str] = ()
    ) -> Self:
        """A new group. Nothing is at `path` until `save_new`."""
        check_limits(len(members), 0)
        joining = [(None, member) for member in check_names(map(Member, members))]
        database = Database.blank(path)
        with database.writing() as sql:
            change_log.create(sql, Action("", joining, currency=currency))
        return cls(database)

    @classmethod
    def open(cls, path: Path, *, verify: bool = True, patience: float = PATIENCE_SECONDS) -> Self:
        """Open a group file.

        If `verify` is off, the caller must verify the file soon afterwards.
        """
        return cls._over(FileDatabase(path, patience), verify)

    @classmethod
    def open_to_look(cls, path: Path, patience: float = 1.0) -> Self:
        """Open a file without altering it in any way, even if it is in an older format."""
        return cls._over(FileDatabase(path, patience, only_read=True), verify=False)

    @classmethod
    def _over(cls, database: Database, verify: bool) -> Self:
        try:
            group = cls(database)
            if verify and not group.is_known_sound:
                group.verify()
            return group
        except BaseException:
            database.close()
            raise

    def reopen(self) -> Self:
        """The same group on its own connection, for slow work in the thread that calls this."""
        database = FileDatabase(self.path, PATIENCE_SECONDS)
        database.is_damaged = self._database.is_damaged
        return type(self)(database, self._journal.program)

    def save_new(self) -> None:
        """Write a new group's file, whole or not at all. To keep working, open that file."""
        self._database.save_as(self.path)
        sound_files.note_sound(self.path, time.time())

    @property
    def is_known_sound(self) -> bool:
        return sound_files.checked_at(self.path) is not None

    def verify(self, *, in_full: bool = False) -> None:
        """Refuse the file if it is damaged. `in_full` also reads every entry and index."""
        stamp = stamp_of(self.path)
        try:
            self._database.verify(in_full=in_full)
        except LedgerError:
            sound_files.forget(self.path)
            raise
        sound_files.note_sound(self.path, time.time(), stamp)

    def stop_writing(self) -> None:
        """Leave the file untouched from now on: another connection found it damaged."""
        self._database.is_damaged = True

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # Reading

    @property
    def standing(self) -> Standing:
        """A new object after every change, whoever made it."""
        return self._journal.standing

    @property
    def id(self) -> str:
        """The same in every copy of the group, and in no other group."""
        return self.records.setting("id")

    def graph(self, currency: Currency) -> DebtGraph[str]:
        """The live structure, keyed by member id. Read it; only the group edits it."""
        return self._journal.graphs.graph(currency)

    def as_book(self) -> Book:
        from ledger_tui.model.books.book import Book  # Only an export needs it.

        with self._journal.looking() as now:
            entries, plans = self.records.all_entries(), self.records.plans_to_export()
        members = [*now.members.values()]
        return Book(self.name, now.currency, members, entries, now.rules, plans)

    def refresh(self) -> bool:
        """Load other programs' changes, or a replaced file. Returns False if the file is busy."""
        return self._journal.refresh()

    # What belongs to this copy alone

    @property
    def is_archived(self) -> bool:
        return bool(self.records.setting("archived"))

    def set_archived(self, archived: bool) -> None:
        self._journal.put_setting("archived", "yes" if archived else "")

    @property
    def me(self) -> Member | None:
        """The current member who uses this copy, if the user has said who they are."""
        chosen, now = self.records.setting("me"), self.standing
        member = now.members.get(now.aliases.get(chosen, chosen))
        return member if member and not member.left else None

    @property
    def was_told_who_i_am(self) -> bool:
        """Whether the user has said who they are, even if the answer was nobody."""
        return bool(self.records.setting("me"))

    def set_me(self, member: Member | None) -> None:
        if member and member.left:
            raise LedgerError(f"{member.name} has left.", "name")
        self._journal.put_setting("me", member.id if member else "-")
