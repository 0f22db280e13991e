"""Comparing a file with what earlier exports of the same group brought.

A group may hold imports of several unrelated files. An earlier import counts as this file's if it
is of the same format, and it shares a row with the file, or has a row that the file seems to have
edited, or came under the same name and has some of the same people.
"""

from collections.abc import Hashable, Sequence

from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.member import new_id
from ledger_tui.storage import Records

_BATCH = 500


class EarlierImports:
    """Give it every entry of the file with `see`, and then ask."""

    def __init__(self, reading: Reading, now: Standing, records: Records) -> None:
        self._reading, self._now, self._records = reading, now, records
        past = records.past_imports()
        self.known_ids, self._unseen = past.known_ids, past.rows
        self.has_rows = bool(past.rows)
        self._sharing_rows: dict[str, None] = {}
        self._outlines: set[Hashable] = set()
        self._to_compare: list[tuple[int, Entry]] = []
        self._changed: list[tuple[Entry, Entry]] = []

    def see(self, entry: Entry) -> None:
        """An entry of the file, in the group's members and currencies."""
        self._outlines.add(_outline(entry))
        if row := self._unseen.pop(entry.id, None):
            if self._is_of_this_format(row.source):
                self._sharing_rows[row.source] = None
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
        related = set(self._sharing_rows)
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
        """What this import is filed under: that of an earlier one, if they share a row."""
        fresh = "\n".join([self._reading.format, self._reading.book.name, new_id()])
        return next(iter(self._sharing_rows), fresh)


def _outline(entry: Entry) -> Hashable:
    """What stays of a row when its amount is corrected."""
    if entry.kind is Kind.OPENING:  # Such a table has no dates, and anyone's side can turn.
        return frozenset(part.member for part in entry.parts)
    payers, takers = entry.parties
    return entry.date, entry.note, frozenset(payers), frozenset(takers)


def _differ(one: Entry, other: Entry) -> bool:
    """Dates are left out, as a row with none gets the day of its import."""
    currency = max(one.currency, other.currency, key=lambda each: each.decimals)
    first, second = (
        (each.currency.code, each.note, sorted(p[:3] for p in each.in_currency(currency).parts))
        for each in (one, other)
    )
    return first != second
