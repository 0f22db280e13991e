"""A Splitwise export: five fixed columns, then each person's net (paid minus share)."""

import datetime
import re
from collections import Counter
from functools import cached_property, lru_cache
from itertools import compress
from operator import neg
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder, RowHeading
from ledger_tui.formats.building.ids import member_id_for
from ledger_tui.formats.building.net_entries import expense_parts
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables.cell_amounts import Amounts, is_amount, sign_of
from ledger_tui.formats.tables.cell_currencies import CODE, NAME_ONE
from ledger_tui.formats.tables.cell_dates import Dates, is_date
from ledger_tui.formats.tables.labels import find_columns, is_total_label, keys_of, label_key
from ledger_tui.formats.tables.table import CellTable, picker
from ledger_tui.model.books.book import Reading
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold, fold_for_id

FORMER_MEMBERS = "Former members"

# Labels only help when columns were moved. Otherwise any language is read by position.
LABELS = {
    "date": ("date", "datum", "fecha", "data"),
    "note": ("description", "beschreibung", "descripcion", "descricao", "descrizione"),
    "category": ("category", "kategorie", "categorie", "categoria"),
    "cost": ("cost", "kosten", "cout", "coste", "costo", "custo"),
    "currency": ("currency", "wahrung", "devise", "moneda", "moeda", "valuta"),
}
# In a language that is missing here, a payment becomes an expense with the same nets.
_PAYMENT_CATEGORIES = keys_of(
    "Payment Zahlung Paiement Pago Pagamento Betaling Betalning Płatność Pembayaran Платёж "
    "支払い 支払 付款 การชำระเงิน"
)
_REMOVED = re.compile(r" ?\(removed\)$", re.IGNORECASE)

_DateAndCode = tuple[datetime.date | None, str]


class _FixedColumns(NamedTuple):
    date: int = 0
    note: int = 1
    category: int = 2
    cost: int = 3
    currency: int = 4


def _labelled_columns(header: list[str]) -> _FixedColumns | None:
    found = find_columns([label_key(label) for label in header], LABELS)
    return _FixedColumns(**found) if len(found) == len(LABELS) else None


def matches(header: list[str], _below: list[str]) -> bool:
    return sum(map(bool, header)) > len(LABELS) and _labelled_columns(header) is not None


def matches_by_position(header: list[str], below: list[str]) -> bool:
    """For headers in any other language: the row below has the right shape."""
    fixed = _FixedColumns()
    return (
        min(len(header), len(below)) > len(fixed) + 1
        and all(header[: len(fixed) + 2])
        and not is_date(header[fixed.date])
        and not is_amount(header[fixed.cost])
        and is_date(below[fixed.date])
        and (not below[fixed.cost] or is_amount(below[fixed.cost]))
        and bool(CODE.fullmatch(below[fixed.currency]))
        and all(map(is_amount, below[len(fixed) : len(fixed) + 2]))
    )


def holds_nets(table: CellTable) -> bool:
    """False for a home-made sheet with the same columns, whose cells are shares or ticks."""
    columns = _labelled_columns(table.header) or _FixedColumns()
    people = picker([column for column in range(table.width) if column not in columns])
    has_shares = False
    for cells in table.all_cells():
        filled = [cell for cell in people(cells) if cell.strip("0.,-")]
        signs = [sign for cell in filled if (sign := sign_of(cell))]
        if 1 in signs and -1 in signs:
            return True
        # One net alone is left when everyone else in the row has since left the group.
        is_all_of_cost = cells[columns.cost] in filled and not _is_payment(cells[columns.category])
        has_ticks = not all(map(is_amount, filled))
        has_shares |= bool(cells[columns.cost]) and (len(signs) > 1 or is_all_of_cost or has_ticks)
    return not has_shares


@lru_cache(maxsize=1024)
def _is_payment(category: str) -> bool:
    return label_key(category) in _PAYMENT_CATEGORIES


def read(table: CellTable) -> Reading:
    return _SplitwiseExport(table).read()


class _SplitwiseExport:
    def __init__(self, table: CellTable) -> None:
        self._table, self._source = table, table.source
        self._builder = Builder(table.source, "Splitwise CSV")
        self._columns = _labelled_columns(table.header) or _FixedColumns()
        self._fixed_cells = picker(self._columns)
        self._people = self._find_people()
        self._members = list(self._people.values())
        money_columns = [self._columns.cost, *self._people]
        self._money_cells = picker(money_columns)
        self._amounts = Amounts.of(table, money_columns, table.is_as_exported)
        self._dates = Dates.of(table, self._columns.date)
        self._known: dict[tuple[str, str, str], _DateAndCode] = {}
        self._totals: dict[str, dict[str, int]] = {}
        self._total_lines: dict[str, int] = {}
        self._last_code = self._builder.currencies.default.code

    def _find_people(self) -> dict[int, str]:
        """The member of each column that is a person's."""
        table, people = self._table, {}
        self._source.place = table.header_line
        bearers = Counter(fold(_REMOVED.sub("", name)) for name in table.header)
        for column, name in enumerate(table.header[: table.width]):
            if column in self._columns:
                continue
            if not any(map(is_amount, table.samples[column])) and (table.lines or not name):
                continue
            if not name:
                raise LedgerError(f"Column {column + 1} has amounts but no name. Add the name.")
            bare = _REMOVED.sub("", name)
            # "Ben (removed)" is the Ben of earlier exports, unless the file has another Ben.
            member_id = member_id_for(bare) if bearers[fold(bare)] == 1 else ""
            people[column] = self._builder.roster.add(name, bare != name, member_id)
        for column in range(table.width, len(table.header)):
            if any(is_amount(cell) for row in table.all_cells() for cell in row[column:][:1]):
                raise LedgerError(f"Column {column + 1} has amounts but no name. Add the name.")
        if not people:
            raise LedgerError("No column holds a person's amounts. Export the group again.")
        self._source.place = 0
        table.use([*self._columns, *people])
        return people

    def read(self) -> Reading:
        cost_at = self._columns.cost
        for cells in self._table.each(until=0.9, complete=True):
            # Splitwise's own totals begin with a date; this is a sum that somebody added.
            is_sum = not cells[0][:1].isdigit() and is_total_label(cells[0])
            if is_sum and (cells[cost_at] or self._totals):
                self._source.warn(LEFT_OUT_AS_TOTAL)
            elif cells[cost_at]:
                self._read_entry(cells)
            else:
                self._read_total(cells)
        return self._builder.finish(self._totals)

    @cached_property
    def _former_members(self) -> str:
        """One member who stands for them all, and is added when first needed."""
        return self._builder.roster.add(FORMER_MEMBERS, left=True)

    def _read_total(self, cells: list[str]) -> None:
        source, columns = self._source, self._columns
        if not any(cells[column] for column in self._people):
            source.warn("Left out, because it has no amounts.")
            return
        if cells[columns.category] and source.place != self._table.lines[-1]:
            raise LedgerError("The cost is missing. Fill it in.")
        code = self._builder.currencies.code(cells[columns.currency]) or self._last_code
        if (line := self._total_lines.setdefault(code, source.place)) != source.place:
            raise LedgerError(
                f"Like line {line}, this row has no cost, which marks the totals of a currency. "
                "Fill in the cost of the one that is an expense."
            )
        _, *nets = self._amounts.fines(self._money_cells(cells))
        self._totals[code] = totals = dict(zip(self._members, nets, strict=True))
        if gap := sum(totals.values()):
            totals[self._former_members] = -gap

    def _read_entry(self, cells: list[str]) -> None:
        builder, amounts = self._builder, self._amounts
        day, note, category, cost_text, currency = self._fixed_cells(cells)
        cost, *all_nets = amounts.fines(self._money_cells(cells))
        members, nets = list(compress(self._members, all_nets)), list(filter(None, all_nets))
        sign = amounts.sign(cost_text) if amounts.signs else ""
        key = (day, currency, sign)
        date, named = self._known.get(key) or self._date_and_code(*key)
        code = self._last_code = named or builder.currencies.default.code
        is_payment = _is_payment(category)
        if not nets and (is_payment or not cost):
            self._source.warn("Left out, because no money moved.")
            return
        # Splitwise words the note of a payment itself, in the language of whoever exports.
        words = "" if is_payment else fold_for_id(note)
        meaning = sorted([f"{who}:{net}" for who, net in zip(members, nets, strict=True)])
        entry_id = builder.entry_id("splitwise", date, named, cost, words, *meaning)
        heading = RowHeading(entry_id, date, code, note, "" if is_payment else category)
        if gap := sum(nets):
            self._source.warn(
                "The amounts do not add up to zero, as when someone has left the group. "
                f"The difference is booked to “{FORMER_MEMBERS}”."
            )
            members.append(self._former_members)
            nets.append(-gap)
        *others, gain = sorted(nets) or [0]
        if not is_payment and 0 < gain <= cost and others[-1] < 0:
            # Nearly every row has one payer, whose own share is what the others do not owe.
            members.insert(0, members.pop(position := nets.index(gain)))
            del nets[position]
            packed = [cost - gain, *map(neg, nets), cost]
            builder.add_packed(Kind.EXPENSE, heading, tuple(members), packed)
            return
        pairs = list(zip(members, nets, strict=True)) or [(who, 0) for who in self._members]
        if is_payment:
            parts = [(who, net, 0) for who, net in pairs if net > 0]
            parts += [(who, 0, -net) for who, net in pairs if net < 0]
            builder.add(Kind.PAYMENT, heading, parts)
        else:
            builder.add(Kind.EXPENSE, heading, expense_parts(cost, pairs, code, builder))

    def _date_and_code(self, day: str, currency: str, sign: str) -> _DateAndCode:
        """Many rows share these, so they are worked out once, unless each needs a warning."""
        if not (named := self._builder.currencies.agreed(currency, sign)):
            self._source.warn("No currency is named. Fill it in.", NAME_ONE)
        date = self._dates.read(day)
        if date and named:
            self._known[day, currency, sign] = date, named
        return date, named
