"""Rows whose header is still to be found: a workbook's sheet, or text under one separator."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

from ledger_tui.formats.tables.table import CellRow

# The header is looked for among this many filled rows.
HEAD_ROWS = 50


class RawTable(NamedTuple):
    head: list[CellRow]
    """The first filled rows."""
    rows_from: Callable[[int], Iterator[CellRow]]
    """All rows, from a position in `head` on. They can be read once."""
    separator: str = ""

    def header_and_rows(
        self, position: int, is_header: Callable[[CellRow], bool]
    ) -> tuple[CellRow, Iterator[CellRow]]:
        """The table that begins at `position`. If it has no header, it gets one of numbers."""
        rows = self.rows_from(position)
        if is_header(first := next(rows)):
            return first, rows
        width = max(len(row.cells) for row in (first, *self.head[position:]))
        numbers = [f"Column {number}" for number in range(1, width + 1)]
        return CellRow(first.line, numbers), chain([first], rows)
