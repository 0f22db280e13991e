"""Finding the entry that a row may repeat, without comparing every row with every entry."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator

from ledger_tui.model.books.pick_rows import ORIGIN_LENGTH, FileRow
from ledger_tui.model.entries.entry import Entry, Kind, Part, transfer_parts
from ledger_tui.model.entries.likeness import may_be_booking, may_be_one
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold

REACH = datetime.timedelta(31)
"""How far from a row's date an entry like it is looked for."""
_DAYS_IF_AMOUNTS_DIFFER = 3

_Known = tuple[Entry, int | None]
"""An entry and, for a rule's bill, within how many days another bill may duplicate it."""


class KnownBills:
    def __init__(self, known: Iterable[_Known]) -> None:
        self._by_amount: dict[tuple[object, int], list[_Known]] = defaultdict(list)
        self._by_word: dict[tuple[object, int], list[_Known]] = defaultdict(list)
        self._by_payer: dict[tuple[str, datetime.date], list[Entry]] = defaultdict(list)
        for entry, reach in known:
            terms, day = entry.as_typed(), entry.date.toordinal()
            for amount in {entry.total, terms.amount}:
                self._by_amount[amount, day // REACH.days].append((entry, reach))
            days = min(reach or _DAYS_IF_AMOUNTS_DIFFER, REACH.days)
            for word in set(fold(entry.note).split()):
                for near in range(day - days, day + days + 1):
                    self._by_word[word, near].append((entry, reach))
            for payer, _ in terms.payers:
                self._by_payer[payer, entry.date].append(entry)

    def like(
        self, row: FileRow, note: str, payer: str, amount: int, currency: Currency
    ) -> Entry | None:
        """An entry that the row may repeat. With no `payer`, an entry paid by anyone can match."""
        if not self._by_amount:
            return None
        date = row.date or datetime.date.today()
        for known, reach in self._candidates(date.toordinal(), note, amount):
            # A bank's or a chat's rows of different days are different purchases.
            if _same_origin(row, known) and abs(known.date - date).days > 1:
                continue
            who = payer or known.parts[0].member
            debt = known.transfer
            parts = (
                transfer_parts(who, debt.debtor, amount) if debt else (Part(who, amount, amount),)
            )
            bill = Entry(Kind.EXPENSE, date, currency, parts, note, id=row.id)
            if may_be_one(bill, known) if reach is None else may_be_booking(bill, known, reach):
                return known
        # A message may have been taken before its sender corrected it.
        earlier = self._by_payer.get((payer, date), ()) if row.is_edited else ()
        return next((each for each in earlier if _same_origin(row, each)), None)

    def _candidates(self, day: int, note: str, amount: int) -> Iterator[_Known]:
        for step in (0, -1, 1):
            yield from self._by_amount.get((amount, day // REACH.days + step), ())
        for word in fold(note).split():
            for known, reach in self._by_word.get((word, day), ()):
                if abs(amount) < 2 * abs(known.total) < 4 * abs(amount):
                    yield known, reach


def _same_origin(row: FileRow, entry: Entry) -> bool:
    return row.date is not None and entry.id.endswith(row.id[-ORIGIN_LENGTH:])
