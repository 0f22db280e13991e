"""The last step of every reader: ids, decimals, order and limits."""

import datetime
import hashlib
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from pathlib import PurePath
from typing import NamedTuple, Protocol, TypeVar

from ledger_tui.formats.building.roster import Roster
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.currencies import Currencies, fine_step
from ledger_tui.model.books.book import Book, Reading
from ledger_tui.model.entries.entry import Entry, Kind, Part, Split, Terms, balances_of
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_ENTRIES, MAX_NAME_LENGTH, MAX_WHOLE_UNITS
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_note, printable

# A member's id, what they paid and their share, in fine units.
FinePart = tuple[str, int, int]
Totals = Mapping[Currency, Mapping[str, int]]

# The ids that our own exports may bring with them.
OWN_ID = re.compile(r"[!-~]{1,64}")

_ONE = Decimal(1)


class _Draft(NamedTuple):
    place: int
    kind: Kind
    date: datetime.date
    code: str
    parts: Sequence[FinePart]
    note: str
    category: str
    id: str


class _Dated(Protocol):
    @property
    def date(self) -> datetime.date: ...


_Row = TypeVar("_Row", bound=_Dated)


def sort_oldest_first(rows: list[_Row]) -> None:
    never_rises = all(above.date >= below.date for above, below in pairwise(rows))
    if rows and never_rises and rows[0].date > rows[-1].date:
        rows.reverse()  # In a file that is newest first, each day's rows are backwards too.
    rows.sort(key=lambda row: row.date)


def check_entry_count(count: int) -> None:
    if count > MAX_ENTRIES:
        raise LedgerError(f"The file has more than the limit of {MAX_ENTRIES:,} entries.")


class Builder:
    """Readers whose files state exact amounts `add` them and `finish`; the others `assemble`."""

    def __init__(self, source: Source, format: str) -> None:
        self.source = source
        self.roster = Roster(source)
        self.currencies = Currencies(source)
        self.today = datetime.date.today()
        self._format = format
        self._drafts: list[_Draft] = []
        self._occurrences: dict[bytes, int] = {}

    def entry_id(self, *meaning: object) -> str:
        """The id of a row that means this, counting the rows before it that meant the same.

        Groups remember these ids: a change to what a reader passes here makes every file that
        was already imported look new.
        """
        # NUL cannot occur in cleaned text, and `str` of these values is the same in every Python.
        text = "\0".join(map(str, meaning))
        digest = hashlib.blake2b(text.encode(), digest_size=16).digest()
        count = self._occurrences[digest] = self._occurrences.get(digest, 0) + 1
        return hashlib.blake2b(b"%b%d" % (digest, count), digest_size=16).hexdigest()

    def add(
        self,
        kind: Kind,
        date: datetime.date | None,
        code: str,
        parts: Sequence[FinePart],
        entry_id: str,
        note: str = "",
        category: str = "",
    ) -> None:
        self.currencies.hold(code, *[amount for part in parts for amount in part[1:]])
        note, category = clean_note(note), clean_note(category, "category")
        date = date or self.today
        self._drafts.append(
            _Draft(self.source.place, kind, date, code, parts, note, category, entry_id)
        )

    def finish(self, totals: Mapping[str, Mapping[str, int]] | None = None) -> Reading:
        """`totals` are the balances that the file states, by currency code, in fine units."""
        check_entry_count(len(self._drafts))
        for code, balances in (totals or {}).items():
            self.currencies.hold(code, *balances.values())
        currencies = self.currencies.final()
        steps = {code: fine_step(currency) for code, currency in currencies.items()}
        drafts = self._drafts
        sort_oldest_first(drafts)
        entries = []
        for draft in self.source.each(drafts, until=0.95):
            self.source.place, kind, date, code, fine_parts, note, category, entry_id = draft
            step, currency = steps[code], currencies[code]
            parts = tuple([Part(who, paid // step, due // step) for who, paid, due in fine_parts])
            terms = _even_terms(parts, currency) if kind is Kind.EXPENSE else None
            entries.append(Entry(kind, date, currency, parts, note, category, terms, entry_id))
            entries[-1].check()
        stated = {
            currencies[code]: {member: fine // steps[code] for member, fine in balances.items()}
            for code, balances in (totals or {}).items()
        }
        return self.assemble(entries, totals=stated or None)

    def assemble(
        self,
        entries: Sequence[Entry],
        name: str = "",
        currency: Currency | None = None,
        totals: Totals | None = None,
    ) -> Reading:
        """The Reading of entries that are complete and checked."""
        source, members = self.source, self.roster.members
        names = {member.id: member.name for member in members}
        for money, balances in balances_of(entries).items():
            for member, balance in balances.items():
                if abs(balance) >= MAX_WHOLE_UNITS * money.unit:
                    raise LedgerError(
                        f"The balance of {excerpt(names[member])} would pass the limit of "
                        f"{MAX_WHOLE_UNITS:,}."
                    )
        if not entries:
            source.warn("The file has no entries.")
        if currency is None:
            used = Counter(entry.currency for entry in entries)
            # Unnamed money is the group's own, so any other choice would merge two currencies.
            currency = max(
                used, key=lambda each: (not each.code, used[each]), default=self.currencies.default
            )
        name = printable(name) or printable(PurePath(source.name).stem) or "Imported"
        book = Book(name[:MAX_NAME_LENGTH].rstrip(), currency, members, entries)
        source.report(1.0)
        return Reading(self._format, book, source.warnings(), totals, source.table)


def _even_terms(parts: Sequence[Part], currency: Currency) -> Terms | None:
    """Shares that differ by an odd cent at most came from an even split."""
    shares = [part.share for part in parts if part.share]
    if len(shares) < 2 or max(shares) - min(shares) > 1:
        return None
    payers = tuple([(part.member, part.paid) for part in parts if part.paid])
    weights = tuple([(part.member, _ONE) for part in parts if part.share])
    return Terms(sum(shares), currency, payers, Split.EVEN, weights)
