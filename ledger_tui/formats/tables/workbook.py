"""Rows from the sheets of an xlsx workbook."""

import datetime
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ledger_tui.formats.source import PROGRESS_EVERY, Source
from ledger_tui.formats.tables.table import MAX_ROWS, TOO_MANY_ROWS, Number, Row
from ledger_tui.model.errors import excerpt
from ledger_tui.model.limits import MAX_FILE_BYTES

# calamine lays a sheet out in full, and ends the whole process if memory runs out.
_MAX_CELLS = 20_000_000
_MAX_PARTS = 10_000
_COLUMN_OF_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)""")
_ROW_OF_CELL = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*(\d+)""")
_CLAIMED_STRINGS = re.compile(rb"""uniqueCount\s*=\s*["'](\d{9,})""")
_SHARED_STRING_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>")
_SHARED_STRING_USE = re.compile(rb"""\st=["']s["'][^<]*<(?:\w+:)?v>\s*(\d{1,9})""")
_DAMAGED = "The workbook is damaged or protected. Open it, and save it again as xlsx or CSV."
_TOO_LARGE = f"Unpacked, the workbook is larger than the limit of {MAX_FILE_BYTES // 10**6} MB."


class Workbook:
    def __init__(self, data: bytes, source: Source) -> None:
        self._source = source
        _check_size(_xml_parts(data, source), source)
        with self._library_errors():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self._sheets = [
            sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet
        ]

    @contextmanager
    def _library_errors(self) -> Iterator[None]:
        try:
            yield
        except (CalamineError, ValueError, OverflowError, OSError):
            raise self._source.refusal(_DAMAGED) from None
        except BaseException as error:
            # A panic in the library arrives as a class that cannot be imported.
            if type(error).__name__ != "PanicException":
                raise
            raise self._source.refusal(_DAMAGED) from None

    def candidates(self) -> list[str]:
        """The sheet that the options name, or else all that are visible."""
        if (wanted := self._source.options.sheet) is None:
            return [each.name for each in self._sheets if each.visible == SheetVisibleEnum.Visible]
        names = [sheet.name for sheet in self._sheets]
        if found := [name for name in names if name.strip().lower() == wanted.strip().lower()]:
            return found[:1]
        raise self._source.refusal(
            f"There is no sheet called {excerpt(wanted)}. "
            f"Name one of these with --sheet: {', '.join(map(excerpt, names[:20]))}.",
            "sheet",
        )

    def rows(self, name: str) -> Iterator[Row]:
        """The filled rows of a sheet, without the empty columns to their left."""
        with self._library_errors():
            sheet = self._book.get_sheet_by_name(name)
            values, start = sheet.to_python(skip_empty_area=True), sheet.start
        count = 0
        for index, row in enumerate(values):
            if not index % PROGRESS_EVERY:
                self._source.report(0.15 * index / len(values))
            if any(cells := [_text(value) for value in row]):
                count += 1
                if count > MAX_ROWS:
                    raise self._source.refusal(TOO_MANY_ROWS)
                yield Row(index + 1 + (start[0] if start else 0), cells)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        # The shortest digits that give this float are the ones that were typed.
        return Number(repr(value).removesuffix(".0"))
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def _xml_parts(data: bytes, source: Source) -> list[bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            if "xl/workbook.xml" not in archive.namelist():
                raise source.refusal(
                    "This is a zip archive or a document, but not an xlsx workbook. "
                    "Unpack it, or save the table as xlsx or CSV."
                )
            if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_FILE_BYTES:
                raise source.refusal(_TOO_LARGE)
            contents = []
            for part in parts:
                # Reading stops at the stated size, and a part that lied fails its checksum.
                with archive.open(part) as file:
                    contents.append(file.read(part.file_size + 1))
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise source.refusal(_DAMAGED) from None
    return [content for content in contents if b"<" in content[:100]]


def _check_size(parts: list[bytes], source: Source) -> None:
    """Refuse small files that would swell in memory: far-flung cells, or one long text reused."""
    sheets = [part for part in parts if b"sheetData" in part]
    for sheet in sheets:
        columns = {letters.upper() for letters in set(_COLUMN_OF_CELL.findall(sheet))}
        width = max((_column_number(letters[:8]) for letters in columns), default=1)
        height = max((int(digits[:12]) for digits in set(_ROW_OF_CELL.findall(sheet))), default=1)
        if width * height > _MAX_CELLS:
            raise source.refusal(
                f"A sheet spans more than the limit of {_MAX_CELLS:,} cells. "
                "Copy the table into a new workbook, or save it as CSV."
            )
    for part in parts:
        if _CLAIMED_STRINGS.search(part, 0, 2000):
            raise source.refusal(_DAMAGED)
        lengths = (
            [len(text) for text in _SHARED_STRING_END.split(part)] if b"sst" in part[:500] else []
        )
        for sheet in sheets if lengths else ():
            uses = Counter(map(int, _SHARED_STRING_USE.findall(sheet)))
            if (
                sum(lengths[at] * n for at, n in uses.items() if at < len(lengths))
                > 5 * MAX_FILE_BYTES
            ):
                raise source.refusal(_TOO_LARGE)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number
