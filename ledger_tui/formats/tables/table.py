"""A table, wherever it came from: rows of trimmed text under a header."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice, repeat
from operator import itemgetter
from typing import NamedTuple

from ledger_tui.formats.source import Source, T
from ledger_tui.formats.tables.labels import (
    Labels,
    column_called,
    find_columns,
    is_total_label,
    label_key,
)
from ledger_tui.model.books.findings import GiveRole, TableView
from ledger_tui.model.errors import excerpt, listed
from ledger_tui.model.limits import MAX_ENTRIES, MAX_FILE_BYTES, MAX_MEMBERS
from ledger_tui.model.text import fold, printable

# Besides entries, a file may list its members, its totals and a title.
MAX_ROWS = MAX_ENTRIES + 2 * MAX_MEMBERS
TOO_MANY_ROWS = f"The file has more rows than the limit of {MAX_ENTRIES:,} entries."

_SAMPLE_CELLS = 60
_ROWS_IN_VIEW = 8
_BLOCK_ROWS = 50
# A lone cell this far below the last row was typed by accident.
_STRAY_DISTANCE = 500
_FIGURE = re.compile(r"\W*\d[\d\W]*")
_SPLIT_AMOUNT = re.compile(r"[^\d,]*\d+,(?:\d\d?|\d{3}(?:\.\d+)?)[^\d,]*,*")
# Zeros stay, because 0.125 can only have a decimal point while 1.125 might be a thousand.
_DIGITS_TO_ONES = str.maketrans("23456789", "11111111")


class Number(str):
    """A number that a workbook or JSON stored as one, so its point is surely a decimal point."""

    __slots__ = ()


class CellRow(NamedTuple):
    line: int
    cells: list[str]
    uncalculated: tuple[int, ...] = ()
    """The columns in which a workbook has an error, or a formula without its value."""


class CellTable:
    """The filled rows under a header. A workbook has no `separator`.

    A row of text is kept as one string, its cells joined by NUL, and is split again on each pass.
    As separate strings, the cells of a wide table would take ten times the size of the file.
    """

    def __init__(
        self, source: Source, header: CellRow, rows: Iterable[CellRow], separator: str
    ) -> None:
        self.source = source
        self.separator = separator
        # Spreadsheets that use a decimal comma do not separate cells with one.
        self.is_as_exported = separator == ","
        self.header_line, self.header = header.line, header.cells
        self.keys = [label_key(label) for label in self.header]
        self.width = max(index for index, label in enumerate(self.header, 1) if label)
        self.lines: list[int] = []
        self._rows: list[str | list[str]] = []
        self._first_short_row = (0, 0)
        self.is_ragged = False
        self._uncalculated: dict[int, tuple[int, ...]] = {}
        self._used: Collection[int] = range(self.width)
        self._current: list[str] = []
        self._store(rows)

    def _store(self, rows: Iterable[CellRow]) -> None:
        source, width, last_line = self.source, self.width, self.header_line
        most_rows = min(MAX_ROWS, MAX_FILE_BYTES // width)
        for line, cells, uncalculated in rows:
            if cells == self.header:  # Files that were pasted together repeat their header.
                continue
            if line > last_line + _STRAY_DISTANCE and sum(map(bool, cells)) == 1:
                source.place = line
                source.warn(f"Left out, as a stray cell: {excerpt(''.join(cells))}.")
                continue
            self.is_ragged |= len(cells) != len(self.header)
            if len(cells) < width:
                if not self._first_short_row[0]:
                    self._first_short_row = (line, len(cells))
                cells = cells + [""] * (width - len(cells))
            if uncalculated:
                self._uncalculated[line] = uncalculated
            self.lines.append(last_line := line)
            self._rows.append("\0".join(cells) if self.separator else cells)
            if len(self._rows) > most_rows:
                too_many_cells = f"The table has more than {MAX_FILE_BYTES:,} cells."
                raise source.refusal(TOO_MANY_ROWS if most_rows == MAX_ROWS else too_many_cells)
        source.place = 0

    def warn_of_rows_above(self, rows: Iterable[CellRow]) -> None:
        for self.source.place, cells, _ in rows:
            filled = [cell for cell in cells if cell]
            if len(filled) >= min(3, self.width) and any(map(_FIGURE.fullmatch, filled)):
                self.source.warn(
                    "Left out, being above the header. Move the header up if this is data."
                )
        self.source.place = 0

    def all_cells(self) -> Iterator[list[str]]:
        """The cells of each row, for a look at the table that neither checks nor warns."""
        for row in self._rows:
            yield row.split("\0") if isinstance(row, str) else row

    def numbered(self) -> Iterator[tuple[int, list[str]]]:
        """The same, each with its line."""
        return zip(self.lines, self.all_cells(), strict=True)

    def rows(self) -> Iterator[CellRow]:
        for line, cells in self.numbered():
            yield CellRow(line, cells, self._uncalculated.get(line, ()))

    @cached_property
    def names(self) -> list[str]:
        """What to call each column: its label, or its number where that is empty or repeated."""
        names: dict[str, None] = {}
        for number, label in enumerate(self.header[: self.width], 1):
            name = printable(label)[:200] or f"Column {number}"
            while name in names:
                name = f"{name} ({number})"
            names[name] = None
        return list(names)

    def quoted(self, *columns: int) -> str:
        """The names of these columns, for a message."""
        return listed([self.names[column] for column in columns])

    def column_called(self, header: str, remedy: GiveRole) -> int:
        """The column that the user names by its header or its number."""
        if (column := column_called(header, self.names)) is not None:
            return column
        if (number := fold(header).removeprefix("column ")) in map(str, range(1, self.width + 1)):
            return int(number) - 1
        raise self.source.refusal(f"No column is called {excerpt(header)}.", remedy)

    def show_roles(self, roles: Mapping[int, str]) -> None:
        """Attach the first rows, and the role of each column, to the reading or its refusal."""
        rows = islice(self.all_cells(), _ROWS_IN_VIEW)
        self.source.table = TableView(
            tuple(self.names),
            tuple(tuple(printable(cell[:200]) for cell in cells[: self.width]) for cells in rows),
            tuple(roles.get(column, "") for column in range(self.width)),
        )

    @cached_property
    def samples(self) -> list[list[str]]:
        """The first filled cells of each column, by which to judge what it holds."""
        samples: list[list[str]] = [[] for _ in range(self.width)]
        wanting = list(range(self.width))
        for number, cells in enumerate(self.all_cells(), 1):
            for column in wanting:
                if cells[column]:
                    samples[column].append(cells[column])
            if not number % _SAMPLE_CELLS:
                wanting = [column for column in wanting if len(samples[column]) < _SAMPLE_CELLS]
                if not wanting:
                    break
        return samples

    def holds(self, column: int, test: Callable[[str], object]) -> bool:
        """Whether a column has cells, and most of them pass the test."""
        return bool(self.samples[column]) and mostly(test, self.samples[column])

    def columns(self, labels: Labels) -> dict[str, int]:
        """Like `find_columns`, but two columns of one name are refused."""
        columns = find_columns(self.keys, labels)
        for index in columns.values():
            if self.keys.count(self.keys[index]) > 1:
                self.source.place = self.header_line
                raise self.source.refusal(
                    f"Two columns are called {excerpt(self.header[index])}. Rename or remove one."
                )
        return columns

    def use(self, columns: Iterable[int], ignored: Collection[int] = ()) -> None:
        """Say which columns are read. The others are named in a warning, unless `ignored`."""
        self._used = used = set(columns)
        unused = [
            label
            for column, label in enumerate(self.header)
            if label and column not in used and column not in ignored
        ]
        if unused:
            self.source.warn(f"These columns were not read: {listed(unused)}.")

    def cells(self, column: int | None) -> dict[str, int]:
        """Each distinct text in a column with its first line, to judge the column as a whole."""
        found: dict[str, int] = {}
        if column is not None:
            for line, row in zip(self.lines, self._rows, strict=True):
                cells = row.split("\0", column + 1) if isinstance(row, str) else row
                if cells[column] not in found:
                    found[cells[column]] = line
        found.pop("", None)
        return found

    def spellings(self, columns: Sequence[int]) -> dict[str, int]:
        """One cell, with its line, for each way in which these columns spell a number as text."""
        found: dict[str, int] = {}
        patterns, pick = {""}, picker(columns)
        for start in range(0, len(self._rows), _BLOCK_ROWS):
            block = slice(start, start + _BLOCK_ROWS)
            if self._has_only(patterns, self._rows[block], columns):
                continue
            for line, row in zip(self.lines[block], self._rows[block], strict=True):
                for cell in pick(row.split("\0") if isinstance(row, str) else row):
                    pattern = cell.translate(_DIGITS_TO_ONES)
                    if pattern not in patterns and type(cell) is not Number:
                        patterns.add(pattern)
                        found[cell] = line
        return found

    @staticmethod
    def _has_only(patterns: set[str], rows: list[str | list[str]], columns: Sequence[int]) -> bool:
        """A quick test that passes most blocks of rows, by taking all their cells at once."""
        texts = [row for row in rows if isinstance(row, str)]
        if len(set(map(str.count, texts, repeat("\0")))) != 1:
            return False
        cells = "\0".join(texts).translate(_DIGITS_TO_ONES).split("\0")
        step = len(cells) // len(texts)
        return all(patterns.issuperset(cells[column::step]) for column in columns)

    def each(self, until: float, complete: bool = False) -> Iterator[list[str]]:
        """The cells of each row. Missing ones are empty, or refused if rows must be `complete`."""
        source, width = self.source, self.width
        short_line, short_length = self._first_short_row if complete else (0, 0)
        for line, cells in zip(source.each(self.lines, until), self.all_cells(), strict=True):
            source.place, self._current = line, cells
            if short_line and line == short_line:
                raise source.refusal(
                    f"The row has {short_length} of the header's {width} cells. "
                    "Complete it, or export the file again if it was cut short."
                )
            if line in self._uncalculated:
                self._check_formulas(cells, self._uncalculated[line])
                if not any(cells):
                    continue
            if len(cells) > width and any(cells[width:]):
                self._check_overflow(cells)
                if not any(cells[:width]):
                    continue
            yield cells

    def _check_formulas(self, cells: list[str], uncalculated: tuple[int, ...]) -> None:
        needed = [column for column in uncalculated if column in self._used]
        if needed and not any(map(is_total_label, cells)):
            raise self.source.refusal(
                f"Column {self.quoted(needed[0])} has a formula with an error or with no "
                "stored value. Open the workbook in a spreadsheet program, and save it again."
            )

    def _check_overflow(self, cells: list[str]) -> None:
        # A spreadsheet pads the header with empty cells, above notes at the side of the table.
        is_padded = len(cells) <= len(self.header)
        # It pads every row too. Even so, digits right after a whole number may be its cents.
        is_cents = _SPLIT_AMOUNT.fullmatch(",".join(cells[self.width - 1 :]))
        is_odd_one = self.is_ragged and len(cells) == self.width + 1
        is_spilled = self.separator == "," and cells[self.width] and (is_odd_one or is_cents)
        if self.separator and (is_spilled or not is_padded):
            raise self.source.refusal(
                f"The row has more cells than the header's {self.width}. Put quotes around "
                f"any amount or text that contains {self.separator!r}."
            )
        self.source.warn("Cells to the right of the last header were not read.")

    def where(self, text: str, columns: Sequence[int]) -> str:
        """` (column “Cost”)`, for a message about a cell of the row in hand."""
        holding = [column for column in columns if self._current[column : column + 1] == [text]]
        holding = holding or [n for n in columns if text in "".join(self._current[n : n + 1])]
        column = next(iter(holding or columns), None)
        return "" if column is None else f" (column {self.quoted(column)})"


def picker(columns: Sequence[int]) -> Callable[[list[str]], Sequence[str]]:
    """A function that takes these columns from a row."""
    if len(columns) > 1:
        return itemgetter(*columns)
    return itemgetter(slice(columns[0], columns[0] + 1) if columns else slice(0))


def cell_at(cells: Sequence[str], column: int | None) -> str:
    """The cell of a column that the table may lack."""
    return "" if column is None else cells[column]


def mostly(test: Callable[[T], object], items: Sequence[T]) -> bool:
    """Whether at least half of the items pass the test. No items pass any test."""
    return 2 * sum(bool(test(item)) for item in items) >= len(items)
