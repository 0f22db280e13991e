"""An open group.

Every change takes one path, `_changing`: lock the file, catch up with other programs, check the
request against what the file now holds, commit, and only then move `standing` and the graphs.
"""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Self

from ledger_tui.engine import DebtGraph
from ledger_tui.group import actions
from ledger_tui.group.importing import ImportPreview, preview_import
from ledger_tui.group.solver import Solver
from ledger_tui.group.structures import Structures
from ledger_tui.model.books.book import Book, Reading
from ledger_tui.model.books.change import Action, Change
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Debt, Entry, Split
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.member import Member, new_id
from ledger_tui.model.money import NO_CURRENCY, Currency
from ledger_tui.model.settling.settlement import Choice, Line, Settlement
from ledger_tui.model.text import printable
from ledger_tui.model.wording.sentences import describe
from ledger_tui.storage import Store

_PATIENCE_SECONDS = 30.0


class Group:
    def __init__(self, store: Store, author: str = "") -> None:
        self._store = store
        self._author = author or new_id()
        self.path = store.path
        self.name = printable(store.path.stem)
        self.records = store.records
        self.standing = store.standing()
        self._opened_at = self.standing.revision
        self._structures = Structures(self.standing)

    @classmethod
    def blank(
        cls, path: Path, currency: Currency = NO_CURRENCY, members: Sequence[str] = ()
    ) -> Self:
        """A new group in memory. Nothing is at `path` until `save_new`."""
        actions.check_limits(len(members), 0)
        return cls(Store.blank(path, currency, actions.check_names(map(Member, members))))

    def save_new(self) -> None:
        """Give a group from `blank` its file, whole or not at all. Open that to go on."""
        self._store.save_as(self.path)

    @classmethod
    def open(cls, path: Path, *, verify: bool = True, patience: float = _PATIENCE_SECONDS) -> Self:
        """Open a group file. Without `verify`, the caller is to call it soon."""
        store = Store.open(path, patience)
        try:
            if verify:
                store.verify()
            return cls(store)
        except BaseException:
            store.close()
            raise

    def reopen(self) -> "Group":
        """The same group on its own connection, for slow work in the thread that calls this."""
        return Group(self._store.connect_again(_PATIENCE_SECONDS), self._author)

    def verify(self) -> None:
        self._store.verify()

    def stop_writing(self) -> None:
        """Leave the file untouched from now on: a twin found it damaged."""
        self._store.stop_writing()

    def close(self) -> None:
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # Members

    def add_member(self, name: str) -> Member:
        with self._changing() as now:
            member, action = actions.join(now, name)
            self._apply(action)
        return member

    def rename_member(self, member: Member, name: str) -> None:
        with self._changing() as now:
            if name != member.name:
                self._apply(actions.rename(now, member, name))

    def leave(
        self, member: str, circles: dict[Currency, Choice], *, whole_circle: bool = False
    ) -> str:
        """Record the leaver's payments in each chosen circle. Its other lines join the plan."""
        with self._changing() as now:
            action = actions.leave(now, member, circles, whole_circle)
            for currency, way in circles.items():
                if way.lines:
                    plan = self._store.plan(currency).carried_to(now.balances(currency))
                    self._store.put_plan(plan.with_circle(way.lines))
            if not action.added and not self.records.has_entries(member):
                gone = now.members[member]
                action = Action(f"Removed {gone.name}", [(gone, None)])
            return self._apply(action)

    # Entries

    def preview(self, draft: Draft, old: Entry | None = None) -> Entry:
        """The entry that saving this draft would make, odd cents and all."""
        own = self.standing.currency
        rounded = self.records.roundings(draft.booked_in(own)) if draft.terms.weights[1:] else {}
        return entry_from(draft, own, rounded, old)

    def record(self, draft: Draft) -> Entry:
        with self._changing() as now:
            entry = self.preview(draft)
            self._apply(actions.put_entry(now, "", entry, draft.newcomers))
        return entry

    def edit(self, old: Entry, draft: Draft) -> Entry:
        with self._changing() as now:
            self._require_unchanged(old)
            entry = self.preview(draft, old)
            if entry != old:
                self._apply(actions.put_entry(now, "Edited", entry, draft.newcomers, old))
        return entry

    def delete(self, entry: Entry) -> str:
        with self._changing() as now:
            self._require_unchanged(entry)
            return self._apply(Action(f"Deleted: {describe(entry, now.name)}", removed=[entry]))

    def duplicate(self, entry: Entry) -> Entry:
        """The same entry again, today. Odd cents are dealt anew, as for any new bill."""
        terms = entry.as_typed()
        if terms.split is not Split.EXACT:
            return self.record(Draft(entry.kind, terms, note=entry.note, category=entry.category))
        parts = tuple(part._replace(rounding=0) for part in entry.parts)
        copy = replace(entry, id=new_id(), date=datetime.date.today(), parts=parts)
        with self._changing() as now:
            self._apply(actions.put_entry(now, "", copy, ()))
        return copy

    def restore(self, deletion: Change) -> str:
        with self._changing() as now:
            entry = self.records.deleted_by(deletion)
            if entry is None:
                raise LedgerError("Only a deletion whose entry is still gone can be restored.")
            return self._apply(actions.put_entry(now, "Restored", entry, ()))

    def preview_even(self, one: str, other: str, currency: Currency) -> Debt:
        return actions.forgiveness(self.standing, one, other, currency)

    def call_even(self, previewed: Debt, currency: Currency) -> str:
        with self._changing() as now:
            return self._apply(actions.call_even(now, previewed, currency))

    def _require_unchanged(self, entry: Entry) -> None:
        if (found := self.records.entry(entry.id)) != entry:
            what = "changed" if found else "deleted"
            raise ConflictError(f"This entry was {what} elsewhere just now. Nothing was saved.")

    # Plans

    def graph(self, currency: Currency) -> DebtGraph[str]:
        """The live structure, keyed by member id. Read it; only the group edits it."""
        return self._structures.graph(currency)

    def solver(self, currency: Currency, *, with_debts: bool = True) -> Solver:
        """`with_debts` makes its plans prefer people who have dealt with each other."""
        with self._store.steady():
            self._catch_up()
            debts = self.records.debts(currency) if with_debts else []
            remembered = self._store.plan(currency)
        return Solver(self.standing, currency, self.graph(currency).snapshot(), remembered, debts)

    def remember(self, plan: Settlement) -> None:
        """Keep a plan that was shown, unless it is kept already or the balances have moved on."""
        if self._is_news(plan):
            with self._changing():
                self._put_if_news(plan)

    def pay(self, plan: Settlement, lines: Sequence[Line]) -> str:
        """Record lines of a plan as paid, each for its `amount`."""
        with self._changing() as now:
            if not plan.clears(now.balances(plan.currency)):
                raise ConflictError(actions.BALANCES_MOVED)
            self._put_if_news(plan)
            return self._apply(actions.pay(now, plan.currency, lines))

    def _put_if_news(self, plan: Settlement) -> None:
        if self._is_news(plan):
            self._store.put_plan(plan)

    def _is_news(self, plan: Settlement) -> bool:
        balances = self.standing.balances(plan.currency)
        stored = self._store.plan(plan.currency)
        if not plan.lines or not plan.clears(balances):
            return False
        # An unproven plan is stored again even if it follows from the last, as it may be held.
        return stored != plan and (stored.carried_to(balances) != plan or not plan.optimal)

    # Undo

    def undo(self, expected: Change | None = None) -> Change:
        """Take back the last change; with `expected`, only if that is still the last."""
        with self._changing():
            change = _expect(self.records.next_undo(), expected, "undo")
            self._store.undo(change, self._author)
        return change

    def redo(self, expected: Change | None = None) -> Change:
        with self._changing():
            change = _expect(self.records.next_redo(), expected, "redo")
            self._store.redo(change, self._author)
        return change

    def could_surprise(self, change: Change) -> bool:
        """Whether, since this group was opened, another program made it or acted last."""
        latest = self.records.latest_change() or change
        return any(
            each.number > self._opened_at and each.author != self._author
            for each in (change, latest)
        )

    # Files

    def preview_import(self, reading: Reading) -> ImportPreview:
        with self._store.steady():
            self._catch_up()
            known, former = self.records.known_ids(), self.records.former_names()
        return preview_import(reading, self.standing, known, former)

    def import_(self, preview: ImportPreview) -> ImportPreview:
        """Do what a preview showed, worked out again if the group has changed since."""
        with self._changing() as now:
            if preview.revision != now.revision:
                preview = self.preview_import(preview.reading)
            if preview.changes_anything:
                self._apply(preview.action)
        return preview

    def book(self) -> Book:
        with self._store.steady():
            self._catch_up()
            entries = self.records.all_entries()
        return Book(self.name, self.standing.currency, [*self.standing.members.values()], entries)

    # Staying in step with the file

    def refresh(self) -> None:
        """Take in other programs' changes. While one of them is writing, do not wait."""
        if self._store.revision_unless_busy() not in (None, self.standing.revision):
            self._adopt(self._store.standing())

    @contextmanager
    def _changing(self) -> Iterator[Standing]:
        with self._store.transaction():
            self._catch_up()
            yield self.standing
            changed = self._store.revision() != self.standing.revision
            after = self._store.standing() if changed else self.standing
            actions.check_limits(len(after.members), after.entry_count)
        self._adopt(after)

    def _apply(self, action: Action) -> str:
        self._store.apply(action, self._author)
        return action.summary

    def _catch_up(self) -> None:
        if self._store.revision() != self.standing.revision:
            self._adopt(self._store.standing())

    def _adopt(self, standing: Standing) -> None:
        if standing is not self.standing:
            self.standing = standing
            self._structures.follow(standing)


def _expect(found: Change | None, expected: Change | None, verb: str) -> Change:
    if expected and found != expected:
        raise ConflictError(f"The group was changed elsewhere just now. Look before you {verb}.")
    if found is None:
        raise LedgerError(f"There is nothing to {verb}.")
    return found
