"""Comparing a file with earlier exports of the same group that were imported before.

A group may hold imports of unrelated files. An earlier import is related to this file if it has the
same format, and one of these holds: they have a row in common, the file seems to have edited one of
its rows, or they have the same name and some of the same people.
"""

from collections.abc import Hashable, Sequence

from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.member import new_id
from ledger_tui.storage import Records

_BATCH = 500


class EarlierImports:
    """Pass every entry of the file to `see` before calling the other methods."""

    def __init__(self, reading: Reading, now: Standing, records: Records) -> None:
        self._reading, self._now, self._records = reading, now, records
        past = records.past_imports()
        self.known_ids, self._unseen = past.known_ids, past.rows
        self.has_rows = bool(past.rows)
        self._overlapping: dict[str, None] = {}
        self._outlines: set[Hashable] = set()
        self._to_compare: list[tuple[int, Entry]] = []
        self._changed: list[tuple[Entry, Entry]] = []

    def see(self, entry: Entry) -> None:
        """Note an entry of the file, already fitted to the group's members and currencies."""
        self._outlines.add(_outline(entry))
        if row := self._unseen.pop(entry.id, None):
            if self._is_of_this_format(row.source):
                self._overlapping[row.source] = None
            self._to_compare.append((row.content, entry))
            if len(self._to_compare) == _BATCH:
                self._compare()

    def _is_of_this_format(self, source: str) -> bool:
        return source.partition("\n")[0] == self._reading.format

    def _compare(self) -> None:
        imported = self._records.as_imported([content for content, _ in self._to_compare])
        for content, entry in self._to_compare:
            if _differ(self._now.restated(imported[content]), entry):
                here = self._records.entry(entry.id)
                if here and _differ(here, entry):
                    self._changed.append((here, entry))
        self._to_compare.clear()

    def changed(self) -> Sequence[tuple[Entry, Entry]]:
        """Rows that kept their id but not their amounts: each as it is here, and in the file."""
        self._compare()
        return self._changed

    def lacking(self, people: set[str]) -> list[Entry]:
        """The entries that earlier imports of this group brought, and that the file lacks."""
        ids = [key for key, row in self._unseen.items() if self._is_of_this_format(row.source)]
        entries = self._records.entries_by_id(ids)
        related = set(self._overlapping)
        for entry in entries:
            source = self._unseen[entry.id].source
            same_name = source.split("\n")[1:2] == [self._reading.book.name]
            if _outline(entry) in self._outlines or (
                same_name and any(part.member in people for part in entry.parts)
            ):
                related.add(source)
        return [entry for entry in entries if self._unseen[entry.id].source in related]

    @property
    def source(self) -> str:
        """The label to store with this import.

        It reuses an earlier import's if they have a row in common.
        """
        fresh = "\n".join([self._reading.format, self._reading.book.name, new_id()])
        return next(iter(self._overlapping), fresh)


def _outline(entry: Entry) -> Hashable:
    """The parts of a row that stay the same when its amount is corrected."""
    if entry.kind is Kind.OPENING:  # Balances have no dates, and a debtor may now be owed.
        return frozenset(part.member for part in entry.parts)
    payers, takers = entry.parties
    return entry.date, entry.note, frozenset(payers), frozenset(takers)


def _differ(one: Entry, other: Entry) -> bool:
    """Whether two rows differ. Dates are ignored, as an undated row gets the day of its import."""
    currency = max(one.currency, other.currency, key=lambda each: each.decimals)
    first, second = (
        (each.currency.code, each.note, sorted(p[:3] for p in each.in_currency(currency).parts))
        for each in (one, other)
    )
    return first != second
