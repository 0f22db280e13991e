"""Rows from the sheets of an xlsx workbook."""

import datetime
import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain, islice

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ledger_tui.formats.source import PROGRESS_EVERY, Source
from ledger_tui.formats.tables.raw_table import HEAD_ROWS, RawTable
from ledger_tui.formats.tables.table import CellRow, Number
from ledger_tui.formats.tables.workbook_xml import DAMAGED, UNCALCULATED, prepared
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import SHEET
from ledger_tui.model.errors import excerpt


class Workbook:
    def __init__(self, data: bytes, source: Source) -> None:
        self._source, source.place_word = source, "row"
        data, self._row_numbers, source.days_from_1904 = prepared(data, source)
        with self._library_errors():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self._sheets = [
            sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ]

    @contextmanager
    def _library_errors(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # A panic in the library arrives as a class that cannot be imported.
            is_panic = type(error).__name__ == "PanicException"
            if is_panic or isinstance(error, CalamineError | ValueError | OverflowError | OSError):
                raise self._source.refusal(DAMAGED) from None
            raise

    def raw_tables(self) -> dict[str, RawTable]:
        """The sheets that may hold the table, by name. Empty ones are left out."""
        return {name: raw for name in self._candidates() if (raw := self._raw_table(name)).head}

    def _raw_table(self, name: str) -> RawTable:
        rest = self._rows(name)
        head = list(islice(rest, HEAD_ROWS + 1))
        return RawTable(head, lambda position: chain(head[position:], rest))

    def _candidates(self) -> list[str]:
        """The sheet that the options name, or else all that are visible."""
        if (wanted := self._source.options.sheet) is None:
            return [each.name for each in self._sheets if each.visible == SheetVisibleEnum.Visible]
        names = [sheet.name for sheet in self._sheets]
        if found := [name for name in names if name.strip().lower() == wanted.strip().lower()]:
            return found[:1]
        remedy = SetOption(SHEET, "To choose one", tuple(names))
        raise self._source.refusal(f"There is no sheet called {excerpt(wanted)}.", remedy)

    def _rows(self, name: str) -> Iterator[CellRow]:
        """The filled rows of a sheet, without the empty columns to their left."""
        with self._library_errors():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.start is None:
                return
            # The library counts from the first row of the sheet, filled or not.
            for index, values in enumerate(sheet.iter_rows()):
                if not index % PROGRESS_EVERY:
                    self._source.report(0.15 * index / (sheet.total_height + 1))
                if not any(cells := list(map(_text, values))):
                    continue
                line = self._row_numbers[index] if index < len(self._row_numbers) else index + 1
                uncalculated: tuple[int, ...] = ()
                if UNCALCULATED in cells:
                    uncalculated = tuple(n for n, cell in enumerate(cells) if cell == UNCALCULATED)
                    cells = ["" if cell == UNCALCULATED else cell for cell in cells]
                yield CellRow(line, cells, uncalculated)


# With the cache, the many cells that hold one value share one string.
@lru_cache(maxsize=1 << 14, typed=True)
def _text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        # The shortest digits that give this float are the ones that were typed.
        return Number(repr(value).removesuffix(".0"))
    return value.isoformat() if isinstance(value, datetime.date) else str(value)
