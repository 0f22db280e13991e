"""The last step of every reader: ids, decimals, order and limits."""

import datetime
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from pathlib import PurePath
from typing import NamedTuple

from ledger_tui.formats.building.ids import RowIds
from ledger_tui.formats.building.imported_terms import Original, SharedBy, sharing_by
from ledger_tui.formats.building.packed import PackedEntries, PackedEntry
from ledger_tui.formats.building.roster import Roster
from ledger_tui.formats.building.weighted_bills import Bill, pack_bills
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.cell_currencies import CENT, FINE, Currencies, fine_step, fine_text
from ledger_tui.model.books.book import Book, Reading
from ledger_tui.model.entries.entry import Entry, Kind, balances_of
from ledger_tui.model.entries.split import Weights
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_DECIMALS, MAX_ENTRIES, MAX_NAME_LENGTH, MAX_WHOLE_UNITS
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_note, printable

# A member's id, what they paid and their share, in fine units.
FinePart = tuple[str, int, int]

# The ids that our own exports may bring with them.
OWN_ID = re.compile(r"[!-~]{1,64}")
# A small file can ask for far more than it holds, with "All" in every row.
MAX_SHARES = 50_000_000

_FINEST = Currency("", MAX_DECIMALS)
_LIMIT = MAX_WHOLE_UNITS * FINE


class RowHeading(NamedTuple):
    """All that a row says of its entry, apart from the money."""

    id: str
    date: datetime.date | None
    code: str
    note: str = ""
    category: str = ""


def check_entry_count(count: int) -> None:
    if count > MAX_ENTRIES:
        raise LedgerError(f"The file has more than the limit of {MAX_ENTRIES:,} entries.")


class Builder:
    """Takes a file's entries in fine units, one by one, and makes the Reading."""

    def __init__(self, source: Source, format: str, is_name: Callable[[str], bool] = bool) -> None:
        self.source = source
        self.roster = Roster(source, is_name)
        self.has_everyone = False
        self.currencies = Currencies(source)
        self.entry_id = RowIds().next
        self._today = datetime.date.today()
        self._format = format
        self._rows: list[Bill | PackedEntry] = []
        self._share_count = 0
        self._turnover = 0  # No balance can be larger than this.

    def add(
        self,
        kind: Kind,
        heading: RowHeading,
        parts: Sequence[FinePart],
        typed: SharedBy | Original | None = None,
    ) -> None:
        """An entry whose amounts the file states exactly. They add up, and name nobody twice."""
        members, paid, shares = zip(*parts, strict=True)
        self.add_packed(kind, heading, members, shares + paid, typed)

    def add_packed(
        self,
        kind: Kind,
        heading: RowHeading,
        members: tuple[str, ...],
        amounts: Sequence[int],
        typed: SharedBy | Original | None = None,
    ) -> None:
        """The same, faster, for a reader that has the amounts as `PackedEntry` keeps them."""
        entry_id, date, code, note, category = heading
        size = sum(map(abs, amounts))
        if size >= _LIMIT:
            _FINEST.check_size(max(map(abs, (sum(amounts[len(members) :]), *amounts))))
        self._turnover += size
        self.currencies.hold(code, amounts)
        note, category, packed = clean_note(note), _category(category), array("q", amounts)
        date = date or self._today
        self._rows.append(
            PackedEntry(date, kind, code, members, packed, (), note, category, entry_id, typed)
        )

    def add_bill(
        self,
        heading: RowHeading,
        amount: int | Fraction,
        payers: Weights,
        sharing: SharedBy,
        is_payment: bool = False,
    ) -> None:
        """A bill that is shared by weight, and paid in proportion to the numbers in `payers`."""
        entry_id, date, code, note, category = heading
        self._share_count += len(sharing.weights) + len(payers)
        if self._share_count > MAX_SHARES:
            raise LedgerError(
                f"The bills have more than the limit of {MAX_SHARES:,} shares in all."
            )
        self.currencies.hold_bill(code, amount)
        note, category = clean_note(note), _category(category)
        when, place = date or self._today, self.source.place
        self._rows.append(
            Bill(when, place, code, amount, payers, sharing, is_payment, note, category, entry_id)
        )

    def add_shares(
        self,
        heading: RowHeading,
        paid: Mapping[str, int | Fraction],
        shares: Mapping[str, int | Fraction],
        is_payment: bool = False,
        original: Original | None = None,
    ) -> None:
        """A bill with an amount for each person. Shares that were rounded are scaled to fit."""
        total, shared = sum(paid.values()), sum(shares.values())
        step = max(fine_step(self.currencies.usual(heading.code)), CENT)
        slack = step * len(shares)
        if not -slack <= total - shared <= slack or not shared:
            raise LedgerError(
                f"The shares add up to {fine_text(shared)}, but the amount is "
                f"{fine_text(total)}. Make them agree."
            )
        amounts = (*paid.values(), *shares.values())
        if total == shared and self.currencies.can_hold(heading.code, amounts):
            parts = [(who, int(amount), int(shares.get(who, 0))) for who, amount in paid.items()]
            parts += [(who, 0, int(share)) for who, share in shares.items() if who not in paid]
            is_payment = is_payment and total > 0 and paid.keys().isdisjoint(shares)
            self.add(Kind.PAYMENT if is_payment else Kind.EXPENSE, heading, parts, original)
        else:
            sign = 1 if total > 0 else -1
            weights = tuple((who, _as_weight(share * sign)) for who, share in shares.items())
            self.add_bill(heading, total, list(paid.items()), sharing_by(weights), is_payment)

    def finish(
        self, totals: Mapping[str, Mapping[str, int]] | None = None, name: str = "", code: str = ""
    ) -> Reading:
        """`totals` are the balances that the file states, by currency code, in fine units.

        `code` is the currency of the group, if the file turns out to have no entries.
        """
        check_entry_count(len(self._rows))
        for each, balances in (totals or {}).items():
            self.currencies.hold(each, balances.values())
        currencies = self.currencies.final()
        _sort_oldest_first(self._rows)
        packed = pack_bills(self._rows, currencies, self.source)
        self._rows = []
        if self._share_count:
            self._turnover = sum(sum(map(abs, entry.amounts)) for entry in packed)
        entries = PackedEntries(packed, currencies)
        if self._turnover >= _LIMIT:
            self.check_balances(entries)
        used = Counter(map(attrgetter("code"), packed))
        currency = self.currencies.usual(code) if code else self.currencies.default
        if used:
            # Unnamed money is the group's own, so any other choice would merge two currencies.
            currency = currencies[max(used, key=lambda each: (not each, used[each]))]
        stated = {
            currencies[each]: {
                member: fine // fine_step(currencies[each]) for member, fine in balances.items()
            }
            for each, balances in (totals or {}).items()
        }
        return self.reading(Book(name, currency, self.roster.members, entries), stated or None)

    def check_balances(self, entries: Iterable[Entry]) -> None:
        names = {member.id: member.name for member in self.roster.members}
        for currency, balances in balances_of(entries).items():
            for member, balance in balances.items():
                if abs(balance) >= MAX_WHOLE_UNITS * currency.unit:
                    raise LedgerError(
                        f"The balance of {excerpt(names[member])} would pass the limit of "
                        f"{MAX_WHOLE_UNITS:,}."
                    )

    def reading(self, book: Book, totals: Mapping[Currency, Mapping[str, int]] | None) -> Reading:
        """The Reading of a book that is complete and checked. Its name may still be empty."""
        source = self.source
        if not book.entries:
            source.warn("The file has no entries.")
        name = printable(book.name) or printable(PurePath(source.name).stem) or "Imported"
        book = replace(book, name=name[:MAX_NAME_LENGTH].rstrip())
        source.report(1.0)
        warnings = source.warnings()
        return Reading(
            self._format, book, warnings, totals, source.table, has_everyone=self.has_everyone
        )


@lru_cache(maxsize=256)
def _category(text: str) -> str:
    """With the cache, the entries of a category share one string."""
    return clean_note(text, "category")


def _as_weight(fine: int | Fraction) -> Decimal:
    return Decimal(f"{_FINEST.whole_units(round(fine)).normalize():f}")


def _sort_oldest_first(rows: list[Bill | PackedEntry]) -> None:
    dates = list(map(attrgetter("date"), rows))
    if rows and dates[0] > dates[-1] and all(above >= below for above, below in pairwise(dates)):
        rows.reverse()  # In a file that is newest first, each day's rows are backwards too.
    rows.sort(key=attrgetter("date"))
