"""A Splitwise export: five fixed columns, then each person's net (paid minus share)."""

import math
import re
from collections import Counter
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder, FinePart
from ledger_tui.formats.building.roster import id_for
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables.amounts import Amounts, is_amount
from ledger_tui.formats.tables.currencies import CODE, fine_step
from ledger_tui.formats.tables.dates import Dates, is_date
from ledger_tui.formats.tables.table import Table, find_columns, is_total_label, label_key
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
_PAYMENT_CATEGORIES = frozenset(
    map(
        label_key,
        (
            *("Payment", "Zahlung", "Paiement", "Pago", "Pagamento", "Betaling", "Betalning"),
            *("Płatność", "Pembayaran", "Платёж", "支払い", "支払", "付款", "การชำระเงิน"),
        ),
    )
)
_REMOVED = re.compile(r" ?\(removed\)$", re.IGNORECASE)


class _Columns(NamedTuple):
    date: int = 0
    note: int = 1
    category: int = 2
    cost: int = 3
    currency: int = 4


class _Person(NamedTuple):
    column: int
    member: str


def _labelled_columns(header: list[str]) -> _Columns | None:
    found = find_columns([label_key(label) for label in header], LABELS)
    return _Columns(**found) if len(found) == len(LABELS) else None


def matches(header: list[str], _below: list[str]) -> bool:
    return sum(map(bool, header)) > len(LABELS) and _labelled_columns(header) is not None


def matches_by_position(header: list[str], below: list[str]) -> bool:
    """For headers in any other language: the row below has the right shape."""
    fixed = _Columns()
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


def read(table: Table) -> Reading:
    return _Export(table).read()


class _Export:
    def __init__(self, table: Table) -> None:
        self._table, self._source = table, table.source
        self._builder = Builder(table.source, "Splitwise CSV")
        self._columns = _labelled_columns(table.header) or _Columns()
        self._people = self._find_people()
        cells = table.cells(self._columns.cost, *(person.column for person in self._people))
        self._amounts = Amounts(table.source, cells, table.is_as_exported)
        self._dates = Dates(table.source, table.cells(self._columns.date))
        self._former = ""
        self._totals: dict[str, dict[str, int]] = {}
        self._total_lines: dict[str, int] = {}
        self._is_payment: dict[str, bool] = {}
        self._last_code = self._builder.currencies.default.code

    def _find_people(self) -> list[_Person]:
        table, people = self._table, []
        self._source.place = table.header_line
        bearers = Counter(fold(_REMOVED.sub("", name)) for name in table.header)
        for column, name in enumerate(table.header):
            if column in self._columns:
                continue
            cells = (row.cells[column] for row in table.rows if column < len(row.cells))
            if not any(cell and is_amount(cell) for cell in cells) and (table.rows or not name):
                continue
            if not name:
                raise LedgerError(f"Column {column + 1} has amounts but no name. Add the name.")
            bare = _REMOVED.sub("", name)
            # "Ben (removed)" is the Ben of earlier exports, unless the file has another Ben.
            member_id = id_for(bare) if bearers[fold(bare)] == 1 else ""
            people.append(_Person(column, self._builder.roster.add(name, bare != name, member_id)))
        if not people:
            raise LedgerError("No column holds a person's amounts. Export the group again.")
        self._source.place = 0
        table.warn_of_unused([*self._columns, *(person.column for person in people)])
        return people

    def read(self) -> Reading:
        for cells in self._table.each(until=0.7, complete=True):
            # Splitwise's own totals begin with a date; this is a sum that somebody added.
            if is_total_label(cells[0]) and (cells[self._columns.cost] or self._totals):
                self._source.warn(LEFT_OUT_AS_TOTAL)
            elif cells[self._columns.cost]:
                self._read_entry(cells)
            else:
                self._read_total(cells)
        return self._builder.finish(self._totals)

    def _nets(self, cells: list[str]) -> dict[str, int]:
        fine = self._amounts.fine
        return {who: fine(cells[column]) if cells[column] else 0 for column, who in self._people}

    def _former_members(self) -> str:
        self._former = self._former or self._builder.roster.add(FORMER_MEMBERS, left=True)
        return self._former

    def _read_total(self, cells: list[str]) -> None:
        source, columns = self._source, self._columns
        if not any(cells[person.column] for person in self._people):
            source.warn("Left out, because it has no amounts.")
            return
        if cells[columns.category] and source.place != self._table.rows[-1].line:
            raise LedgerError("The cost is missing. Fill it in.")
        code = self._builder.currencies.code(cells[columns.currency]) or self._last_code
        if (line := self._total_lines.setdefault(code, source.place)) != source.place:
            raise LedgerError(
                f"Like line {line}, this row has no cost, which marks the totals of a currency. "
                "Fill in the cost of the one that is an expense."
            )
        self._totals[code] = totals = self._nets(cells)
        if gap := sum(totals.values()):
            totals[self._former_members()] = -gap

    def _read_entry(self, cells: list[str]) -> None:
        source, builder, columns = self._source, self._builder, self._columns
        cost, nets = self._amounts.fine(cells[columns.cost]), self._nets(cells)
        named = builder.currencies.agreed(
            cells[columns.currency], self._amounts.sign(cells[columns.cost])
        )
        if not named:
            source.warn("No currency is named. Fill it in, or use --currency.")
        code = self._last_code = named or builder.currencies.default.code
        date, note = self._dates.read(cells[columns.date]), cells[columns.note]
        if (category := cells[columns.category]) not in self._is_payment:
            self._is_payment[category] = label_key(category) in _PAYMENT_CATEGORIES
        is_payment = self._is_payment[category]

        meaning = sorted(f"{who}:{net}" for who, net in nets.items() if net)
        if gap := sum(nets.values()):
            source.warn(
                "The amounts do not add up to zero, as when someone has left the group. "
                f"The difference is booked to “{FORMER_MEMBERS}”."
            )
            nets[self._former_members()] = -gap
        if not meaning and (is_payment or not cost):
            source.warn("Left out, because no money moved.")
            return
        if is_payment:
            parts = [(who, max(net, 0), max(-net, 0)) for who, net in nets.items() if net]
            parts.sort(key=lambda part: not part[1])
        else:
            parts = self._expense_parts(cost, nets, code)
        # Splitwise words the note of a payment itself, in the language of whoever exports.
        words = "" if is_payment else fold_for_id(note)
        entry_id = builder.entry_id("splitwise", date, named, cost, words, *meaning)
        kind = Kind.PAYMENT if is_payment else Kind.EXPENSE
        builder.add(kind, date, code, parts, entry_id, note, "" if is_payment else category)

    def _expense_parts(self, cost: int, nets: dict[str, int], code: str) -> list[FinePart]:
        """Whoever gained paid, and the part of the cost that nobody owes was their own share."""
        sign = -1 if cost < 0 else 1
        payers = [who for who, net in nets.items() if net * sign > 0]
        own_shares = abs(cost) - sum(nets[who] * sign for who in payers)
        if own_shares < 0:
            self._source.warn("The cost is less than what people owe for it, so it was raised.")
            own_shares = 0
        if not payers:
            self._source.warn(
                "Nobody owes anything for this, so the file does not show whose it was. "
                "It is kept with everyone paying for themselves."
            )
            payers = list(nets)
        step = math.gcd(fine_step(self._builder.currencies.usual(code)), own_shares)
        each, odd = divmod(own_shares // step, len(payers))
        shares = {who: sign * step * (each + (at < odd)) for at, who in enumerate(payers)}
        parts = [(who, nets[who] + due, due) for who, due in shares.items() if due or nets[who]]
        return parts + [(who, 0, -net) for who, net in nets.items() if net * sign < 0]
