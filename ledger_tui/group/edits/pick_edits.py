"""Booking the rows that someone picked, and what this copy remembers about picking.

A group's file may be passed to others, so shops and senders are remembered only as hashes. Their
secret is kept in the data folder, so the file alone is not enough to check a guess.
"""

import datetime
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from enum import StrEnum
from functools import cached_property

from ledger_tui.group import home
from ledger_tui.group.edits.entry_edits import require_people
from ledger_tui.group.edits.member_edits import check_names
from ledger_tui.group.journal import Journal
from ledger_tui.model.books.change import Action
from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.errors import ConflictError
from ledger_tui.model.member import derived_id, new_id
from ledger_tui.model.text import counted
from ledger_tui.storage.tables import pick_memory


class Memory(StrEnum):
    SKIPPED = "skipped"
    SENDERS = "senders"
    BANKS = "banks"
    SHOPS = "shops"


Notes = Mapping[Memory, Mapping[str, str]]
"""What to remember, by `PickEdits.key`. An empty value is forgotten."""


class Bills:
    """Turns drafts into entries in order, so that members take turns at the odd cents."""

    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._rounded: dict[str, Counter[str]] = {}
        self.entries: list[Entry] = []

    def add(self, entry_id: str, draft: Draft) -> Entry:
        own = self._journal.standing.currency
        currency = draft.booked_in(own)
        if currency.code not in self._rounded:
            self._rounded[currency.code] = Counter(self._journal.records.roundings(currency))
        entry = replace(entry_from(draft, own, self._rounded[currency.code]), id=entry_id)
        self._rounded[currency.code].update({part.member: part.rounding for part in entry.parts})
        self.entries.append(entry)
        return entry


class PickEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal

    @cached_property
    def _secret(self) -> str:
        if not (secret := home.preference("secret")):
            home.set_preference("secret", secret := new_id() + new_id())
        return secret

    def key(self, text: str) -> str:
        return derived_id(self._secret, text)

    def recall(self, memory: Memory) -> dict[str, str]:
        with self._journal.database.reading() as sql:
            return pick_memory.recall(sql, memory)

    def spending_between(
        self, first: datetime.date, last: datetime.date
    ) -> list[tuple[Entry, int | None]]:
        with self._journal.looking() as now, self._journal.database.reading() as sql:
            found = pick_memory.spending_between(sql, first, last)
            return [(now.restated(entry), reach) for entry, reach in found]

    def bills(self) -> Bills:
        """For a preview of what `book` would do with the same drafts in the same order."""
        return Bills(self._journal)

    def book(self, drafts: Mapping[str, Draft], origin: str, notes: Notes) -> list[Entry]:
        """Book the drafts, given by row id, as one undo step.

        An undo does not remove the `notes`.
        """
        with self._journal.changing() as now, self._journal.database.writing() as sql:
            if self._journal.records.known_among(drafts):
                raise ConflictError("A row was taken elsewhere just now. Nothing was saved.")
            bills = self.bills()
            for entry_id, draft in drafts.items():
                bills.add(entry_id, draft)
            if drafts:
                new = {each.id: each for draft in drafts.values() for each in draft.newcomers}
                joining = check_names(new.values(), now)
                require_people(now, [p.member for e in bills.entries for p in e.parts], joining)
                summary = f"Picked {counted(len(drafts), 'bill')} from a {origin}"
                steps = [(None, member) for member in joining]
                self._journal.apply(Action(summary, steps, added=bills.entries))
            for memory, values in notes.items():
                pick_memory.note(sql, memory, values)
        return bills.entries
