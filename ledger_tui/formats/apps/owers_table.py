"""The table of bills that I Hate Money defined and Cospend extended."""

import datetime
from collections.abc import Callable, Iterator, Mapping, Set
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder, RowHeading
from ledger_tui.formats.building.imported_terms import ONE, SharedBy, sharing_by
from ledger_tui.formats.building.roster import split_names
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL, LEFT_OUT_AS_ZERO, Source
from ledger_tui.formats.tables.cell_amounts import Amounts, weight_of
from ledger_tui.formats.tables.cell_dates import Dates, local_date
from ledger_tui.formats.tables.labels import find_columns, is_total_label, split_unit
from ledger_tui.formats.tables.table import CellTable, cell_at
from ledger_tui.model.errors import LedgerError, excerpt, listed
from ledger_tui.model.text import fold, fold_for_id

LABELS = {
    "what": ("what",),
    "amount": ("amount",),
    "date": ("date", "timestamp"),
    "timestamp": ("timestamp",),
    "currency": ("currency",),
    "payer": ("payername", "payer"),
    "weight": ("payerweight",),
    "active": ("payeractive",),
    "owers": ("owers",),
    "type": ("billtype",),
    "category": ("categoryid",),
    "comment": ("comment",),
    "deleted": ("deleted",),
}
REQUIRED = ("amount", "payer", "owers")

# Cospend's way to list a member in a file that has only bills.
_PLACEHOLDER = "deletemeifyouwant"

BillRow = dict[str, str]


class Details(NamedTuple):
    """What each of the two apps says in its own way."""

    is_payment: bool
    category: str = ""
    comment: str = ""


def has_bill_columns(keys: list[str]) -> bool:
    return set(REQUIRED) <= find_columns(keys, LABELS).keys()


def is_set(flag: str) -> bool:
    """A 0 or 1, also after a spreadsheet has had its way with it."""
    if (word := fold(flag)) in ("", "true", "false"):
        return word == "true"
    return bool(weight_of(flag))


def positive_weight(text: str, source: Source) -> Decimal:
    if (weight := weight_of(text)) < 0:
        raise LedgerError(f"The weight {excerpt(text)} is negative. Correct it.")
    if not weight:
        source.warn("A weight of 0 counts as 1, as it does in Cospend.")
    return weight or ONE


class OwersTable:
    """`weights` are those that the file lists apart from its bills, by member id.

    `separator` is what joins the names in the `owers` cell, and `unescape` undoes what the app
    did to text.
    """

    def __init__(
        self,
        table: CellTable,
        builder: Builder,
        weights: Mapping[str, Decimal],
        separator: str = ",",
        unescape: Callable[[str], str] = str,
    ) -> None:
        self._table, self._builder, self._source = table, builder, builder.source
        self._weights = dict(weights)
        self._separator, self._unescape = separator, unescape
        self._columns = table.columns(LABELS)
        # Bills share these pairs of member and weight, of which a wide table has millions.
        self._pairs: dict[str, tuple[str, Decimal]] = {}
        self._spellings = {member.id: member.name for member in builder.roster.members}

    def read(self, code: str, details_of: Callable[[BillRow], Details]) -> None:
        """Add the bills to the builder. `code` is the currency of those that name none."""
        table, source, builder = self._table, self._source, self._builder
        amounts = Amounts.of(table, [self._columns["amount"]], table.is_as_exported)
        unit = split_unit(table.header[self._columns["amount"]])[1]
        dates = Dates.of(table, self._columns.get("date"))
        self._note_weights()
        names = {fold(each.name) for each in builder.roster.members if self._separator in each.name}
        sharing_of = cache(lambda cell: self._sharing(cell, names))
        for payer, row in self._rows(until=0.7):
            if is_set(row["deleted"]) or row["what"].lower() == _PLACEHOLDER:
                continue
            amount, date = amounts.value(row["amount"]), dates.read(row["date"])
            if not amount:
                source.warn(LEFT_OUT_AS_ZERO)
                continue
            sharing = sharing_of(row["owers"])
            is_payment, category, comment = details_of(row)
            what = self._unescape(row["what"])
            stated_code = builder.currencies.code(row["currency"])
            # Weights stay out of the id: changing one re-splits old bills, but makes none new.
            owers = sorted(member for member, _ in sharing.weights)
            meaning = (date, stated_code, amount, payer, fold_for_id(what), *owers)
            sign = amounts.sign(row["amount"]) or ("" if row["currency"] else unit)
            heading = RowHeading(
                builder.entry_id("bill", *meaning),
                _local(date, row["timestamp"]),
                builder.currencies.agreed(row["currency"], sign) or code,
                f"{what} ({comment})" if comment else what,
                category,
            )
            builder.add_bill(heading, amount, [(payer, 1)], sharing, is_payment)
        self._warn_of_assumed_weights()

    def _rows(self, until: float) -> Iterator[tuple[str, BillRow]]:
        """Each row with its payer."""
        columns = [(name, self._columns.get(name)) for name in LABELS]
        for cells in self._table.each(until):
            row = {name: cell_at(cells, column) for name, column in columns}
            if row["payer"]:
                has_left = bool(row["active"]) and not is_set(row["active"])
                yield self._member(self._unescape(row["payer"]), has_left), row
            elif not row["owers"] and any(map(is_total_label, cells)):
                self._source.warn(LEFT_OUT_AS_TOTAL)
            else:
                raise LedgerError("The payer is missing. Fill in “payer_name”.")

    def _note_weights(self) -> None:
        """A member's weight may first be given below a bill that they share."""
        seen: set[tuple[str, str]] = set()
        for payer, row in self._rows(until=0.4):
            if row["weight"] and (payer, row["weight"]) not in seen:
                seen.add((payer, row["weight"]))
                weight = positive_weight(row["weight"], self._source)
                if self._weights.setdefault(payer, weight) != weight:
                    self._source.warn(
                        "The payer's weight differs from the first one given, which is used."
                    )

    def _member(self, name: str, has_left: bool = False) -> str:
        member = self._builder.roster.named(name, has_left)
        first = self._spellings.setdefault(member, name)
        if name != first and name.casefold() == first.casefold():
            cause = f"{excerpt(name)} and {excerpt(first)} are taken for one person."
            self._source.warn_of_file(cause)
        return member

    def _sharing(self, cell: str, names: Set[str]) -> SharedBy:
        pairs: dict[str, tuple[str, Decimal]] = {}
        for name in split_names(self._unescape(cell), self._separator, names):
            if name not in self._pairs:
                member = self._member(name)
                self._pairs[name] = (member, self._weights.get(member, ONE))
            member, weight = pair = self._pairs[name]
            pairs[member] = (member, pairs[member][1] + weight) if member in pairs else pair
        if not pairs:
            raise LedgerError("Nobody has a share of this bill. Fill in “owers”.")
        return sharing_by(tuple(pairs.values()))

    def _warn_of_assumed_weights(self) -> None:
        members = self._builder.roster.members
        if names := [each.name for each in members if each.id not in self._weights]:
            self._source.warn(
                f"The file gives no weight for {listed(names)}, so 1 is assumed. "
                "Another weight in the app would change the shares."
            )


def _local(date: datetime.date | None, timestamp: str) -> datetime.date | None:
    """Cospend's `date` is the day in UTC. If it is further from `timestamp`, it was edited."""
    local = local_date(timestamp)
    return local if local and (not date or abs((local - date).days) <= 1) else date
