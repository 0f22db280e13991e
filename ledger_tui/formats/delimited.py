"""Rows from CSV and its relatives."""

import csv
import re

from ledger_tui.formats.source import PROGRESS_EVERY, Source
from ledger_tui.formats.table import HEAD_ROWS, MAX_ROWS, TOO_MANY_ROWS, Row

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
        self._lines = text.split("\n")
        if max(map(len, self._lines)) > _MAX_LINE_LENGTH:
            raise source.refusal("The file has a line far too long for a table.")
        self.separators: tuple[str, ...] = _SEPARATORS
        if (declared := _SEPARATOR_LINE.fullmatch(self._lines[0])) and declared[1] not in '" ':
            self.separators, self._lines[0] = (declared[1], *_SEPARATORS), ""

    def head(self, separator: str) -> list[Row]:
        """The first rows, read leniently: enough to try a separator and to find the header."""
        rows: list[Row] = []
        length = 0
        for number, line in enumerate(self._lines[: 20 * HEAD_ROWS], 1):
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                continue
            if any(cells := [cell.strip() for cell in cells]):
                rows.append(Row(number, cells))
            length += len(line)
            if len(rows) > HEAD_ROWS or (length > _MAX_LINE_LENGTH and len(rows) > 1):
                break
        return rows

    def rows(self, separator: str, first_line: int) -> list[Row]:
        """Every filled row from `first_line` on."""
        source = self._source
        # The extra line makes a quote left open in the last row span lines like any other.
        lines = [f"{line}\n" for line in self._lines[first_line - 1 :]] + ["\n"]
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        rows: list[Row] = []
        start = 0
        while start < len(lines):
            source.place = first_line + start
            try:
                cells = [cell.strip() for cell in next(reader)]
            except csv.Error:
                raise source.refusal(
                    'A cell is too long. Look for a quotation mark (") that is not closed.'
                ) from None
            if reader.line_num > start + 1:
                self._check_quotes(lines[start : reader.line_num], cells, separator)
            start = reader.line_num
            if any(cells) and not (len(cells) == 1 and cells[0].startswith("```")):
                rows.append(Row(source.place, cells))
                if not len(rows) % PROGRESS_EVERY:
                    source.report(0.15 * start / len(lines))
                if len(rows) > MAX_ROWS:
                    raise source.refusal(TOO_MANY_ROWS)
        source.place = 0
        return rows

    def _check_quotes(self, lines: list[str], cells: list[str], separator: str) -> None:
        """A row of several lines is either a cell with a line break or a quote that ate rows."""
        try:
            next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            raise self._source.refusal(_OPEN_QUOTE) from None
        if any(cell.count(separator) >= len(cells) - 1 for cell in cells):
            self._source.warn(
                'A quoted cell runs over several lines that look like rows. Check its quotes (").'
            )
