"""What the readers of all sheets share: a row's date, note and currency, and rows of totals."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from ledger_tui.formats.building.builder import Builder, RowHeading
from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.name_lists import is_name
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables.cell_amounts import is_amount
from ledger_tui.formats.tables.cell_currencies import CENT, fine_text
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.formats.tables.money_columns import Money
from ledger_tui.formats.tables.table import CellTable, cell_at
from ledger_tui.model.books.book import Reading
from ledger_tui.model.errors import excerpt


class SheetRows:
    def __init__(self, table: CellTable, layout: Layout, format: str) -> None:
        self._table, self._layout, self._source = table, layout, table.source
        self.builder = Builder(table.source, format, is_name)
        self.sign = -1 if table.source.options.spending == "negative" else 1
        """What makes spending positive. Ids keep amounts as written, so no row counts twice."""
        self._details = [layout.get(role) for role in ("date", "note", "category")]
        self._total_lines: set[int] = set()

    def money(self, columns: Sequence[int]) -> Money:
        return Money(self._table, columns, self._layout.get("currency"), self.builder.currencies)

    @cached_property
    def _dates(self) -> Dates:
        place = self._source.place
        dates = Dates.of(self._table, self._layout.get("date"))
        self._source.place = place
        return dates

    def heading(self, cells: list[str], code: str) -> RowHeading:
        """It has no id yet."""
        day, note, category = [cell_at(cells, column) for column in self._details]
        return RowHeading("", self._dates.read(day), code, note, category)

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
            and self._details[0] != amount + 1 < len(cells)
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
        for line, cells, _ in self._table.rows():
            code = cell_at(cells, self._layout.get("currency"))
            values: dict[int, int | Fraction] = {
                n: money.amounts.value(cells[n]) for n in columns if is_amount(cells[n])
            }
            if line in self._total_lines:
                totals.append((line, code, values, before, before := above.copy()))
            else:
                above.update({(k, n): round(values[n]) for n in values for k in {code, ""}})
        what = "bills" if "payer" in self._layout else "rows"
        for self._source.place, code, values, start, end in totals:
            for column, stated in values.items():
                key = (code, column)
                sums = (end[key], end[key] - start[key], above[key])
                agrees.append(any(-CENT < stated - each < CENT for each in sums))
                if not agrees[-1]:
                    self._source.warn(
                        f"The total is {fine_text(stated)}, but the {what} above it add up to "
                        f"{fine_text(end[key])} (column {excerpt(self._table.names[column])})."
                    )
        self._source.place = 0
        return agrees
