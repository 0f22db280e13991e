"""Entries kept as arrays of numbers, and built one at a time as they are asked for.

A bill of 200 people takes 4 kB like this, and about ten times that as an Entry.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple, overload

from ledger_tui.formats.building.imported_terms import Original, SharedBy, terms_of
from ledger_tui.formats.tables.cell_currencies import fine_step
from ledger_tui.model.entries.entry import Entry, Kind, new_part
from ledger_tui.model.money import Currency


class PackedEntry(NamedTuple):
    date: datetime.date
    kind: Kind
    code: str
    members: tuple[str, ...]
    amounts: Sequence[int]
    """In fine units: each member's share, then what they paid. Zeros at the end may be missing."""
    roundings: Sequence[int]
    """`Part.rounding` for each member, or nothing if all are zero."""
    note: str
    category: str
    id: str
    typed: SharedBy | Original | None
    """What the file says of how the entry was typed."""


class PackedEntries(Sequence[Entry]):
    def __init__(self, entries: list[PackedEntry], currencies: Mapping[str, Currency]) -> None:
        self._entries = entries
        self._currencies = {code: (each, fine_step(each)) for code, each in currencies.items()}

    def _unpacked(self, packed: PackedEntry) -> Entry:
        date, kind, code, members, fine, roundings, note, category, entry_id, typed = packed
        currency, step = self._currencies[code]
        amounts, count = [amount // step for amount in fine], len(members)
        columns = (members, amounts[count:], amounts[:count], roundings)
        parts = tuple(map(new_part, zip_longest(*columns, fillvalue=0)))
        terms = terms_of(kind, parts, currency, typed)
        return Entry(kind, date, currency, parts, note, category, terms, entry_id)

    def balances(self) -> dict[Currency, dict[str, int]]:
        """What `balances_of` gives, without building any entry."""
        sheets: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        for _, _, code, members, fine, *_ in self._entries:
            sheet = sheets[code]
            for member, share in zip(members, fine, strict=False):
                sheet[member] -= share
            for member, paid in zip(members, fine[len(members) :], strict=False):
                sheet[member] += paid
        return {
            currency: {member: fine // step for member, fine in sheets[code].items()}
            for code, (currency, step) in self._currencies.items()
            if code in sheets
        }

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Entry]:
        return map(self._unpacked, self._entries)

    @overload
    def __getitem__(self, index: int) -> Entry: ...

    @overload
    def __getitem__(self, index: slice) -> list[Entry]: ...

    def __getitem__(self, index: int | slice) -> Entry | list[Entry]:
        if isinstance(index, slice):
            return list(map(self._unpacked, self._entries[index]))
        return self._unpacked(self._entries[index])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence) or len(self) != len(other):
            return False
        return all(ours == theirs for ours, theirs in zip(self, other, strict=True))
