"""An open group: staying in step with its file, and the one path that every change takes.

That path is `_changing`: lock the file, catch up with other programs, check the request against
what the file now holds, commit, and only then move `standing` and the graphs.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Self

from ledger_tui.group import checked
from ledger_tui.group.graphs import LiveGraphs
from ledger_tui.group.home import own_name
from ledger_tui.model.books.change import Action, Author, Change
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.limits import MAX_ENTRIES, MAX_MEMBERS
from ledger_tui.model.member import new_id
from ledger_tui.model.money import Currency
from ledger_tui.model.text import printable
from ledger_tui.storage import BusyError, Store, stamp_of

if TYPE_CHECKING:
    from ledger_tui.engine import DebtGraph
    from ledger_tui.model.books.book import Book


PATIENCE_SECONDS = 30.0


class BaseGroup:
    def __init__(self, store: Store, program: str = "") -> None:
        self._store = store
        self._program = program or new_id()
        self.path = store.path
        self.name = printable(store.path.stem)
        self.records = store.records
        self.standing = store.records.standing()
        """A new object after every change, whoever made it."""
        self._opened_at = self.standing.revision
        self._graphs = LiveGraphs(self.standing)

    # Opening and closing

    @classmethod
    def open(cls, path: Path, *, verify: bool = True, patience: float = PATIENCE_SECONDS) -> Self:
        """Open a group file. Without `verify`, the caller is to do that soon, if it is needed."""
        store = Store.open(path, patience)
        try:
            group = cls(store)
            if verify and not group.is_known_sound:
                group.verify()
            return group
        except BaseException:
            store.close()
            raise

    @classmethod
    def open_to_look(cls, path: Path, patience: float = 1.0) -> Self:
        """Open a file without altering it in any way, even if it is in an older format."""
        store = Store.open(path, patience, only_read=True)
        try:
            return cls(store)
        except BaseException:
            store.close()
            raise

    def reopen(self) -> Self:
        """The same group on its own connection, for slow work in the thread that calls this."""
        store = Store.open(self.path, PATIENCE_SECONDS)
        store.database.is_damaged = self._store.database.is_damaged
        return type(self)(store, self._program)

    def save_new(self) -> None:
        """Give a new group its file, whole or not at all. Open that to go on."""
        self._store.save_as(self.path)
        checked.note_sound(self.path, time.time())

    @property
    def is_known_sound(self) -> bool:
        return checked.checked_at(self.path) is not None

    def verify(self, *, in_full: bool = False) -> None:
        """Refuse the file if it is damaged. `in_full` also reads every entry and index."""
        stamp = stamp_of(self.path)
        try:
            self._store.verify(in_full=in_full)
        except LedgerError:
            checked.forget(self.path)
            raise
        checked.note_sound(self.path, time.time(), stamp)

    def stop_writing(self) -> None:
        """Leave the file untouched from now on: another connection found it damaged."""
        self._store.database.is_damaged = True

    def close(self) -> None:
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # Reading

    @property
    def id(self) -> str:
        """The same in every copy of the group, and in no other group."""
        return self._store.setting("id")

    def graph(self, currency: Currency) -> DebtGraph[str]:
        """The live structure, keyed by member id. Read it; only the group edits it."""
        return self._graphs.graph(currency)

    def book(self) -> Book:
        from ledger_tui.model.books.book import Book

        with self._looking() as now:
            entries = self.records.all_entries()
        members, plans = [*now.members.values()], [*now.accepted.values()]
        return Book(self.name, now.currency, members, entries, now.rules, plans)

    def refresh(self) -> bool:
        """Take in other programs' changes, or a replaced file. False at once while one writes."""
        with suppress(BusyError):
            self._adopt(self.records.standing(wait=False))
            return True
        return False

    # Undo

    def undo(self, expected: Change | None = None) -> Change:
        """Take back this copy's last change; with `expected`, only if that is still the last."""
        with self._changing():
            change = _expect(self.records.next_undo(), expected, "undo")
            self._store.undo(change, self._author)
        return change

    def redo(self, expected: Change | None = None) -> Change:
        with self._changing():
            change = _expect(self.records.next_redo(), expected, "redo")
            self._store.redo(change, self._author)
        return change

    def remark_on_undo(self) -> str:
        """After an undo or a redo: what another copy's changes kept it from taking back."""
        step = self.records.latest_change()
        if not step or not self.records.is_overlapped(step):
            return ""
        return "Another copy made or changed the same thing, and its version was kept too."

    def could_surprise(self, change: Change) -> bool:
        """Whether, since this group was opened, another program made it or acted last."""
        latest = self.records.latest_own_change() or change
        return any(
            each.number > self._opened_at and each.author.program != self._program
            for each in (change, latest)
        )

    # What belongs to this copy alone

    @property
    def is_archived(self) -> bool:
        return bool(self._store.setting("archived"))

    def set_archived(self, archived: bool) -> None:
        with self._changing():
            self._store.put_setting("archived", "yes" if archived else "")

    # The path of every change

    @property
    def _author(self) -> Author:
        return Author(own_name(), self._program)

    @contextmanager
    def _looking(self) -> Iterator[Standing]:
        """Read several things that must agree with each other."""
        with self._store.snapshot():
            self._adopt(self.records.standing())
            yield self.standing

    @contextmanager
    def _changing(self) -> Iterator[Standing]:
        with self._store.transaction():
            sound_since = checked.checked_at(self.path)
            self._adopt(self.records.standing())
            yield self.standing
            after = self.records.standing()
            if after is not self.standing:
                check_limits(len(after.members), after.entry_count)
                for code, sheet in after.sheets.items():
                    after.currencies[code].check_size(max(map(abs, sheet.values())))
        self._adopt(after)
        if sound_since is not None:
            checked.note_sound(self.path, sound_since)

    def _apply(self, action: Action) -> str:
        """Write an action, and return its summary."""
        now = self.standing
        if action.added:
            # An accepted plan lasts until it is paid. New entries then start afresh.
            paid = {
                code: None for code, plan in now.accepted.items() if not now.nets(plan.currency)
            }
            action = replace(action, plans={**paid, **action.plans})
        return self._store.apply(action, self._author)

    def _adopt(self, standing: Standing) -> None:
        if standing is not self.standing:
            if standing.revision <= self.standing.revision and standing != self.standing:
                # Another copy took the file's place, with a history of its own.
                self._opened_at = 0
            self.standing = standing
            self._graphs.follow(standing)


def check_limits(members: int, entries: int) -> None:
    if members > MAX_MEMBERS:
        raise LedgerError(f"A group can have at most {MAX_MEMBERS:,} members.", "name")
    if entries > MAX_ENTRIES:
        raise LedgerError(f"A group can have at most {MAX_ENTRIES:,} entries.")


def _expect(found: Change | None, expected: Change | None, verb: str) -> Change:
    if expected and found != expected:
        raise ConflictError(f"The group was changed elsewhere just now. Look before you {verb}.")
    if found is None:
        raise LedgerError(f"There is nothing to {verb}.")
    return found
