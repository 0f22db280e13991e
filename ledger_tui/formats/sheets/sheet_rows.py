"""What the readers of all sheets share: a row's date, note and currency, and rows of totals."""

import datetime
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from ledger_tui.formats.building.builder import Builder
from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.name_lists import is_name
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables.cell_amounts import is_amount
from ledger_tui.formats.tables.cell_currencies import CENT, fine_text
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.formats.tables.money_columns import Money
from ledger_tui.formats.tables.table import CellTable, cell_at
from ledger_tui.model.books.book import Reading


class SheetRows:
    def __init__(self, table: CellTable, layout: Layout, format: str) -> None:
        self._table, self._layout, self._source = table, layout, table.source
        self.builder = Builder(table.source, format, is_name)
        self.sign = -1 if table.source.options.spending == "negative" else 1
        """What makes spending positive. Ids keep amounts as written, so no row counts twice."""
        self._date_at, self._note_at = layout.get("date"), layout.get("note")
        self._category_at = layout.get("category")
        self._total_lines: set[int] = set()

    def money(self, columns: Sequence[int]) -> Money:
        return Money(self._table, columns, self._layout.get("currency"), self.builder.currencies)

    @cached_property
    def _dates(self) -> Dates:
        place = self._source.place
        dates = Dates.of(self._table, self._date_at)
        self._source.place = place
        return dates

    def details(self, cells: list[str]) -> tuple[datetime.date | None, str, str]:
        """A row's date, note and category."""
        date = self._dates.read(cell_at(cells, self._date_at))
        return date, cell_at(cells, self._note_at), cell_at(cells, self._category_at)

    def is_repaid(self) -> bool:
        if is_repaid := self._source.place in self._layout.repaid_lines:
            self._source.warn("Left out as repaid.")
        return is_repaid

    def leave_out_total(self) -> None:
        self._source.warn(LEFT_OUT_AS_TOTAL)
        self._total_lines.add(self._source.place)

    def warn_of_split_amount(self, cells: list[str]) -> None:
        """An unquoted 12,50 may have spilled its cents into the next column."""
        amount = self._layout["amount"]
        if (
            self._table.separator == ","
            and self._date_at != amount + 1 < len(cells)
            and cells[amount].lstrip("-").isdigit()
            and re.fullmatch(r"\d{1,3}(?:\.\d+)?", cells[amount + 1])
        ):
            cause = (
                "The cell after the amount holds only digits. If they belong to the amount, "
                'put it in quotes: "12,50".'
            )
            if any(cells[self._table.width :][:1]):  # The rest of the row has moved along too.
                raise self._source.refusal(f"{cause} If not, give the last column a header.")
            self._source.warn(cause)

    def finish(self, money: Money, summed: Sequence[int]) -> Reading:
        """Each row of totals is checked in the columns `summed`."""
        agrees = self._check_totals(money, summed) if self._total_lines else []
        return replace(self.builder.finish(), adds_up=all(agrees) if agrees else None)

    def _check_totals(self, money: Money, columns: Sequence[int]) -> list[bool]:
        """A total may be of the rows since the last one, of all above it, or of the whole table."""
        above: Counter[tuple[str, int]] = Counter()
        before, totals, agrees = above.copy(), [], []
        currency_at, value = self._layout.get("currency"), money.amounts.value
        for line, cells in self._table.numbered():
            code = cell_at(cells, currency_at)
            values = {
                column: value(cells[column]) for column in columns if is_amount(cells[column])
            }
            if line in self._total_lines:
                totals.append((line, code, values, before, before := above.copy()))
                continue
            for key in product({code, ""}, values):  # A total with no currency is of them all.
                above[key] += round(values[key[1]])
        what = "bills" if "payer" in self._layout else "rows"
        for self._source.place, code, values, start, end in totals:
            for column, stated in values.items():
                key = (code, column)
                sums = (end[key], end[key] - start[key], above[key])
                agrees.append(any(-CENT < stated - each < CENT for each in sums))
                if not agrees[-1]:
                    self._source.warn(
                        f"The total is {fine_text(stated)}, but the {what} above it add up to "
                        f"{fine_text(end[key])} (column {self._table.quoted(column)})."
                    )
        self._source.place = 0
        return agrees
