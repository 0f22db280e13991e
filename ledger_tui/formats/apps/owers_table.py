"""The table of bills that I Hate Money defined and Cospend extended."""

from collections.abc import Callable, Mapping, Set
from decimal import Decimal
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder
from ledger_tui.formats.building.weighted_bills import Bill, note_of
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL, LEFT_OUT_AS_ZERO, Source
from ledger_tui.formats.tables.amounts import Amounts, weight_of
from ledger_tui.formats.tables.dates import Dates
from ledger_tui.formats.tables.table import Table, cell_at, find_columns, is_total_label
from ledger_tui.model.entries.entry import Split
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import clean_note, fold, fold_for_id

LABELS = {
    "what": ("what",),
    "amount": ("amount",),
    "date": ("date", "timestamp"),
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
_ONE = Decimal(1)
_MOST_COMMAS_IN_A_NAME = 3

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
    return weight or _ONE


class OwersTable:
    """`weights` are those that the file lists apart from its bills, by member id.

    `separator` is what joins the names in the `owers` cell, and `unescape` undoes what the app
    did to text.
    """

    def __init__(
        self,
        table: Table,
        builder: Builder,
        weights: Mapping[str, Decimal],
        separator: str = ",",
        unescape: Callable[[str], str] = str,
    ) -> None:
        self._table, self._builder, self._source = table, builder, builder.source
        self._weights = dict(weights)
        self._separator, self._unescape = separator, unescape
        self._columns = table.columns(LABELS)
        self._spellings = {member.id: member.name for member in builder.roster.members}

    def read(self, code: str, details_of: Callable[[BillRow], Details]) -> list[Bill]:
        """`code` is the currency of the bills that name none."""
        table, source, builder = self._table, self._source, self._builder
        amounts = Amounts(source, table.cells(self._columns["amount"]), table.is_as_exported)
        dates = Dates(source, table.cells(self._columns.get("date")))
        rows = self._rows_that_count()
        names = {fold(member.name) for member in builder.roster.members}
        splits: dict[str, tuple[Split, tuple[tuple[str, Decimal], ...]]] = {}
        bills = []
        for place, payer, row in source.each(rows, until=0.6):
            source.place = place
            amount, date = amounts.value(row["amount"]), dates.read(row["date"])
            if not amount:
                source.warn(LEFT_OUT_AS_ZERO)
                continue
            if row["owers"] not in splits:
                splits[row["owers"]] = self._split(row["owers"], names)
            split, weights = splits[row["owers"]]
            is_payment, category, comment = details_of(row)
            what = self._unescape(row["what"])
            stated_code = builder.currencies.code(row["currency"])
            # Weights stay out of the id: changing one re-splits old bills, but makes none new.
            owers = sorted(member for member, _ in weights)
            entry_id = builder.entry_id(
                "bill", date, stated_code, amount, payer, fold_for_id(what), *owers
            )
            bills.append(
                Bill(
                    place,
                    date or builder.today,
                    builder.currencies.agreed(row["currency"], amounts.sign(row["amount"])) or code,
                    amount,
                    payer,
                    split,
                    weights,
                    is_payment,
                    note_of(what, comment),
                    clean_note(category, "category"),
                    entry_id,
                )
            )
        self._warn_of_assumed_weights()
        return bills

    def _rows_that_count(self) -> list[tuple[int, str, BillRow]]:
        """Each real bill with its place and payer. All payers' weights are noted on the way."""
        source, rows = self._source, []
        seen: set[tuple[str, str]] = set()
        for cells in self._table.each(until=0.4):
            row = {name: cell_at(cells, self._columns.get(name)) for name in LABELS}
            if not row["payer"]:
                if not row["owers"] and any(map(is_total_label, cells)):
                    source.warn(LEFT_OUT_AS_TOTAL)
                    continue
                raise LedgerError("The payer is missing. Fill in “payer_name”.")
            has_left = bool(row["active"]) and not is_set(row["active"])
            payer = self._member(self._unescape(row["payer"]), has_left)
            if row["weight"] and (payer, row["weight"]) not in seen:
                seen.add((payer, row["weight"]))
                weight = positive_weight(row["weight"], source)
                if self._weights.setdefault(payer, weight) != weight:
                    source.warn(
                        "The payer's weight differs from the first one given, which is used."
                    )
            if not is_set(row["deleted"]) and row["what"].lower() != _PLACEHOLDER:
                rows.append((source.place, payer, row))
        return rows

    def _member(self, name: str, has_left: bool = False) -> str:
        member = self._builder.roster.named(name, has_left)
        first = self._spellings.setdefault(member, name)
        if name != first and name.casefold() == first.casefold():
            place, self._source.place = self._source.place, 0
            self._source.warn(f"{excerpt(name)} and {excerpt(first)} are taken for one person.")
            self._source.place = place
        return member

    def _split(self, cell: str, names: Set[str]) -> tuple[Split, tuple[tuple[str, Decimal], ...]]:
        weights: dict[str, Decimal] = {}
        for name in _names_in(self._unescape(cell), self._separator, names):
            member = self._member(name)
            weights[member] = weights.get(member, 0) + self._weights.get(member, _ONE)
        if not weights:
            raise LedgerError("Nobody has a share of this bill. Fill in “owers”.")
        if len(set(weights.values())) == 1:
            return Split.EVEN, tuple((member, _ONE) for member in weights)
        return Split.SHARES, tuple(weights.items())

    def _warn_of_assumed_weights(self) -> None:
        members = self._builder.roster.members
        if names := [excerpt(each.name) for each in members if each.id not in self._weights]:
            shown = ", ".join(names[:5]) + (f" and {len(names) - 5:,} more" if names[5:] else "")
            self._source.warn(
                f"The file gives no weight for {shown}, so 1 is assumed. "
                "Another weight in the app would change the shares."
            )


def _names_in(cell: str, separator: str, known: Set[str]) -> list[str]:
    """Split a list of names, keeping together a known one such as "Smith, Jo"."""
    pieces, names, start = cell.split(separator), [], 0
    while start < len(pieces):
        end = min(len(pieces), start + 1 + _MOST_COMMAS_IN_A_NAME)
        while end > start + 1 and fold(separator.join(pieces[start:end])) not in known:
            end -= 1
        names.append(separator.join(pieces[start:end]).strip())
        start = end
    return [name for name in names if name]
