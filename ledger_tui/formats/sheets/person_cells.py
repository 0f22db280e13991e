"""What the cells of a column for each person say: ticks, shares, amounts or nets."""

from collections.abc import Sequence
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import TypeVar

from ledger_tui.formats.building.builder import Builder
from ledger_tui.formats.building.ids import weights_in_id
from ledger_tui.formats.building.imported_terms import ONE, sharing_by
from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.name_lists import NameList
from ledger_tui.formats.tables.cell_amounts import rough_value, weight_of
from ledger_tui.formats.tables.cell_ticks import CROSSES, NO, YES, is_tick, mark_of
from ledger_tui.formats.tables.table import CellTable, mostly, picker
from ledger_tui.model.books.findings import GiveRole
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold

_Amount = TypeVar("_Amount", Decimal, int | Fraction)
_ROWS_JUDGED = 200
_LARGEST_USUAL_WEIGHT = 10


class Meaning(Enum):
    WEIGHTS = auto()
    """Ticks, or numbers in proportion to which the amount is shared."""
    AMOUNTS = auto()
    OWED_TO_PAYER = auto()
    """Amounts, with the payer's own left out."""
    NETS = auto()


_GUESSES = {
    Meaning.WEIGHTS: "The numbers under people's names do not add up to the amounts, so they were "
    "read as shares: a 2 pays twice as much as a 1.",
    Meaning.OWED_TO_PAYER: "The numbers under people's names were read as what they owe the payer, "
    "whose own share is the rest of the amount.",
    Meaning.NETS: "The numbers under people's names were read as what each gained or owes in all.",
}


class PersonCells:
    def __init__(self, table: CellTable, layout: Layout, builder: Builder) -> None:
        self._table, self._layout = table, layout
        self.columns = list(layout.people)
        self.of_row = picker(self.columns)
        table.source.place = table.header_line
        self.members = [builder.roster.add(name) for name in layout.people.values()]
        table.source.place = 0
        self._crosses_mean_no = self._judge_crosses()
        self.meaning = self._judge_numbers()
        self._weight = lru_cache(maxsize=4096)(self._weight_of)
        self.sharers = lru_cache(maxsize=256)(self._sharers)
        # Bills share these pairs, of which a wide table has millions.
        self._pair = lru_cache(maxsize=1 << 16)(lambda member, weight: (member, weight))

    def _bills(self) -> list[list[str]]:
        payer = self._layout["payer"]
        return list(islice((row for row in self._table.all_cells() if row[payer]), _ROWS_JUDGED))

    def _judge_crosses(self) -> bool:
        marks = {mark_of(cell) for row in self._bills() for cell in self.of_row(row)}
        if not marks & CROSSES or not marks & YES:
            return False
        means_no = "" not in marks or not marks & {"x", "х"}
        self._table.source.warn(
            f"The table has ticks and crosses. A cross was read as {'no' if means_no else 'yes'}."
        )
        return means_no

    def _judge_numbers(self) -> Meaning:
        layout, names = self._layout, list(map(fold, self._layout.people.values()))
        rows: list[tuple[Decimal, list[Decimal], bool]] = []
        for row in self._bills():
            cells = self.of_row(row)
            if any("%" in cell for cell in cells):
                if "amount" not in layout:
                    raise self._table.source.refusal(
                        "Percentages need an amount to share.",
                        GiveRole("To name its column", "amount"),
                    )
                return Meaning.WEIGHTS
            numbers = [rough_value(cell) for cell in cells]
            if set(numbers) - {0, 1}:
                payer = fold(row[layout["payer"]])
                payer_shares = payer in names and bool(numbers[names.index(payer)])
                amount = rough_value(row[layout["amount"]]) if "amount" in layout else sum(numbers)
                if self._table.source.options.spending == "negative":
                    amount, numbers = -amount, as_spent(numbers, Decimal(amount))
                rows.append((Decimal(amount), numbers, payer_shares))
        if not rows:
            return Meaning.WEIGHTS if "amount" in layout else Meaning.AMOUNTS
        slack = Decimal(len(names)) / 100
        adding_up = [_near(numbers, amount, slack) for amount, numbers, _ in rows]
        if mostly(lambda row: min(row[1]) < 0 and _near(row[1], 0, slack), rows):
            meaning = Meaning.NETS
        elif all(adding_up):
            meaning = Meaning.AMOUNTS
        elif all(_near(row[1], 100, 1) or _near(row[1], 1, slack) for row in rows):
            meaning = Meaning.WEIGHTS
        elif all(not shares and cost / 3 < sum(each) <= cost for cost, each, shares in rows):
            meaning = Meaning.OWED_TO_PAYER
        elif mostly(bool, adding_up):
            meaning = Meaning.AMOUNTS
        elif all(_look_like_weights(numbers, amount) for amount, numbers, _ in rows):
            meaning = Meaning.WEIGHTS
        else:
            meaning = Meaning.AMOUNTS  # The first row that does not add up is then refused.
        if meaning in _GUESSES:
            self._table.source.warn(_GUESSES[meaning])
        return meaning

    def are_weights(self, cells: Sequence[str]) -> bool:
        """Whether this row's cells are ticks or shares. A table of amounts may have such rows."""
        if self.meaning is Meaning.WEIGHTS:
            return True
        is_ticked = all(not cell or cell in ("0", "1") or is_tick(cell) for cell in cells)
        return is_ticked and "amount" in self._layout

    def _sharers(self, cells: tuple[str, ...]) -> NameList:
        weights = zip(self.members, map(self._weight, cells), strict=True)
        pairs = tuple([self._pair(member, weight) for member, weight in weights if weight])
        if not pairs:
            raise LedgerError("Nobody has a share of this bill. Tick who it is for, or remove it.")
        if "%" in "".join(cells) and abs((total := sum(each for _, each in pairs)) - 100) > 1:
            raise LedgerError(f"The percentages add up to {total}%. Make them 100%.")
        sharing = sharing_by(pairs)
        return NameList(sharing, weights_in_id(sharing.weights), written=pairs)

    def _weight_of(self, cell: str) -> Decimal:
        mark = mark_of(cell)
        if not mark or mark in NO or (mark in CROSSES and self._crosses_mean_no):
            return Decimal(0)
        if mark in YES or mark in CROSSES:
            return ONE
        try:
            if (weight := weight_of(cell.rstrip("% "))) >= 0:
                return weight
        except LedgerError:
            pass
        raise LedgerError(
            f"{excerpt(cell)} is not a tick or a share{self._table.where(cell, self.columns)}. "
            "Write x or a number, or leave the cell empty."
        )


def as_spent(shares: list[_Amount], amount: _Amount) -> list[_Amount]:
    """Where spending is negative, the shares may be written so too, or as positive."""
    return [-share for share in shares] if sum(shares) * amount > 0 else shares


def _near(numbers: list[Decimal], total: Decimal | int, slack: Decimal | int) -> bool:
    return abs(sum(numbers, Decimal(0)) - total) <= slack


def _look_like_weights(numbers: list[Decimal], amount: Decimal) -> bool:
    is_small = max(numbers) <= _LARGEST_USUAL_WEIGHT or sum(numbers) * 3 <= abs(amount)
    return is_small and all(number >= 0 and number * 4 == int(number * 4) for number in numbers)
