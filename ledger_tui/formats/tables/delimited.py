"""Rows from CSV and its relatives."""

import csv
import re
from collections.abc import Iterator
from functools import partial

from ledger_tui.formats.source import PROGRESS_EVERY, Source
from ledger_tui.formats.tables.raw_table import HEAD_ROWS, RawTable
from ledger_tui.formats.tables.table import MAX_ROWS, TOO_MANY_ROWS, CellRow

_SEPARATORS = (",", ";", "\t", "|")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
# Room for a header with two columns for each of the most members, under their longest names.
_MAX_LINE_LENGTH = 3_000_000
_OPEN_QUOTE = 'A quotation mark (") opens a cell here and is not closed. Close or remove it.'


class DelimitedText:
    def __init__(self, text: str, source: Source) -> None:
        self._source = source
        # Some exports put empty lines after every row.
        if text.count("\n") > 3 * MAX_ROWS:
            raise source.refusal(TOO_MANY_ROWS)
        self._lines = text.replace("\0", "").split("\n")
        if max(map(len, self._lines)) > _MAX_LINE_LENGTH:
            raise source.refusal("The file has a line far too long for a table.")
        self._separators: tuple[str, ...] = _SEPARATORS
        if (declared := _SEPARATOR_LINE.fullmatch(self._lines[0])) and declared[1] not in '" ':
            self._separators, self._lines[0] = (declared[1], *_SEPARATORS), ""

    def raw_tables(self) -> Iterator[RawTable]:
        """The text under each separator that it may have, the likeliest first."""
        for separator in self._separators:
            head = self._head(separator)
            yield RawTable(head, partial(self._rows, separator, head), separator)

    def _head(self, separator: str) -> list[CellRow]:
        """The first rows, read leniently: enough to try a separator and to find the header."""
        rows: list[CellRow] = []
        length = 0
        for number, line in enumerate(self._lines[: 20 * HEAD_ROWS], 1):
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                continue
            if any(cells := [cell.strip() for cell in cells]):
                rows.append(CellRow(number, cells))
            length += len(line)
            if len(rows) > HEAD_ROWS or (length > _MAX_LINE_LENGTH and len(rows) > 1):
                break
        return rows

    def _rows(self, separator: str, head: list[CellRow], position: int) -> Iterator[CellRow]:
        source, lines = self._source, self._lines
        index, width = head[position].line - 1, len(head[position].cells)
        while index < len(lines):
            line = source.place = index + 1
            if not line % PROGRESS_EVERY:
                source.report(0.15 * index / len(lines))
            if '"' in lines[index]:
                cells, length = self._quoted_row(index, separator, width)
            else:
                cells, length = lines[index].split(separator), 1
            index += length
            if separator == "|" and not lines[line - 1].strip("|-: "):
                continue  # The rule under the header of a Markdown table.
            if any(cells := list(map(str.strip, cells))):
                yield CellRow(line, cells)
        # The table now holds the rows, and the text would double the memory that they take.
        lines.clear()

    def _quoted_row(self, start: int, separator: str, width: int) -> tuple[list[str], int]:
        """The cells of the row that begins at this index, and how many lines it takes."""
        lines = (f"{self._lines[index]}\n" for index in range(start, len(self._lines)))
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except csv.Error:
            return self._badly_quoted_row(self._lines[start], separator, width), 1
        if reader.line_num > 1 and any(cell.count(separator) >= width - 1 for cell in cells):
            self._source.warn(
                'A quoted cell runs over several lines that look like rows. Check its quotes (").'
            )
        return cells, reader.line_num

    def _badly_quoted_row(self, line: str, separator: str, width: int) -> list[str]:
        if len(cells := _split_at_outer_quotes(line, separator)) == width:
            return cells
        # Only a quote that is still open at the end of the line makes the reader take a second.
        reader = csv.reader([line, ""], delimiter=separator, skipinitialspace=True)
        try:
            cells = next(reader)
        except csv.Error:
            raise self._source.refusal("A cell is far too long. Shorten it.") from None
        if reader.line_num > 1:
            raise self._source.refusal(_OPEN_QUOTE)
        return cells


def _split_at_outer_quotes(line: str, separator: str) -> list[str]:
    """Cospend does not double the quotes inside a cell, so it writes `"Pizza "Roma"",12`."""
    mark = re.escape(separator)
    pattern = re.compile(rf' *+(?:"(.*?)" *+|(?!")([^{mark}]*))(?:{mark}|$)')
    cells: list[str] = []
    position = 0
    while position < len(line) + line.endswith(separator):
        if not (match := pattern.match(line, position)):
            return []
        text = match[1] or match[2] or ""
        cells.append(text if '"' in text.replace('""', "") else text.replace('""', '"'))
        position = max(match.end(), position + 1)
    return cells
