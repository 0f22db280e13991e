"""What has to be mended in a workbook's XML before calamine reads it.

calamine gives a formula with no stored value, and an error, as an empty cell. It also lays a
sheet out as a full rectangle, so one stray cell far from the table would cost gigabytes.
"""

import io
import re
import zipfile
import zlib
from collections import Counter
from typing import NamedTuple

from ledger_tui.formats.source import Source
from ledger_tui.model.limits import MAX_FILE_BYTES

DAMAGED = "The workbook is damaged or protected. Open it, and save it again as xlsx or CSV."
# The text that is put in a cell whose value is not known. It is private use: nobody types it.
UNCALCULATED = "\ue000uncalculated"

# calamine ends the whole process if memory runs out.
_MAX_CELLS = 20_000_000
_MAX_PARTS = 10_000
_SMALL_RECTANGLE = 100_000
_TOO_LARGE = f"Unpacked, the workbook is larger than the limit of {MAX_FILE_BYTES // 10**6} MB."

_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)""")
_ROW = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*(\d{1,12})""")
_REFERENCE = re.compile(rb"""(\sr\s*=\s*["'])([A-Za-z]*)(\d{1,12})""")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w*)["']""")
_FORMULA_OR_ERROR = re.compile(rb"""<(?:\w+:)?f[\s>/]|\st\s*=\s*["']e["']""")
_CELL = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>(?:\s[^<>]*+)?)(?<!/)>"
    rb"(?P<formula>\s*+<(?:\w+:)?f\b[^<>]*+>(?:[^<]*+</(?:\w+:)?f>)?+)?+"
    rb"\s*+(?P<stored><(?:\w+:)?v\b[^<>]*+>(?:(?P<value>[^<]*+)</(?:\w+:)?v>)?+)?+\s*+</(?:\w+:)?c>"
)
_FROM_1904 = re.compile(rb"""date1904\s*=\s*["'](?:1|true)["']""")
_CLAIMED_STRINGS = re.compile(rb"""uniqueCount\s*=\s*["'](\d{9,})""")
_SHARED_STRING_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>")
_SHARED_STRING_USE = re.compile(rb"""\st=["']s["'][^<]*<(?:\w+:)?v>\s*(\d{1,9})""")


class Prepared(NamedTuple):
    data: bytes
    row_numbers: list[int]
    """If empty rows were taken out, the number that each remaining row had."""
    days_from_1904: bool


def prepared(data: bytes, source: Source) -> Prepared:
    parts = _unpacked(data, source)
    original = {
        name: part for name, part in parts.items() if b"<" in part[:100] and b"sheetData" in part
    }
    _check_shared_strings(list(parts.values()), list(original.values()), source)
    sheets = {name: _with_uncalculated_marked(sheet) for name, sheet in original.items()}
    row_numbers = _close_gaps(sheets, source)
    if sheets != original:
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name, part in (parts | sheets).items():
                archive.writestr(name, part)
        data = file.getvalue()
    return Prepared(data, row_numbers, bool(_FROM_1904.search(parts["xl/workbook.xml"])))


def _unpacked(data: bytes, source: Source) -> dict[str, bytes]:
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
            contents = {}
            for part in parts:
                # Reading stops at the stated size, and a part that lied fails its checksum.
                with archive.open(part) as file:
                    contents[part.filename] = file.read(part.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise source.refusal(DAMAGED) from None
    if len(contents) < len(parts) or "" in contents:
        raise source.refusal(DAMAGED)
    return contents


def _check_shared_strings(parts: list[bytes], sheets: list[bytes], source: Source) -> None:
    """Refuse a small file that would swell in memory by using one long text many times."""
    for part in parts:
        if _CLAIMED_STRINGS.search(part, 0, 2000):
            raise source.refusal(DAMAGED)
        if b"sst" not in part[:500]:
            continue
        lengths = [len(text) for text in _SHARED_STRING_END.split(part)]
        for sheet in sheets:
            uses = Counter(int(use[1]) for use in _SHARED_STRING_USE.finditer(sheet))
            size = sum(lengths[at] * count for at, count in uses.items() if at < len(lengths))
            if size > 5 * MAX_FILE_BYTES:
                raise source.refusal(_TOO_LARGE)


def _with_uncalculated_marked(sheet: bytes) -> bytes:
    return _CELL.sub(_marked, sheet) if _FORMULA_OR_ERROR.search(sheet) else sheet


def _marked(cell: re.Match[bytes]) -> bytes:
    kind = found[1] if (found := _TYPE.search(cell["attributes"])) else b""
    # A formula whose result is the empty text stores an empty value, of the type "str".
    has_value = cell["value"] or (cell["stored"] and kind == b"str")
    if kind != b"e" and (has_value or not cell["formula"]):
        return cell[0]
    prefix, attributes = cell["prefix"], _TYPE.sub(b"", cell["attributes"])
    value = b"<%bv>%b</%bv>" % (prefix, UNCALCULATED.encode(), prefix)
    return b'<%bc%b t="str">%b</%bc>' % (prefix, attributes, value, prefix)


def _close_gaps(sheets: dict[str, bytes], source: Source) -> list[int]:
    """If a sheet is mostly empty, renumber rows and columns so that none is skipped.

    Returns the old numbers of the rows, which are the same for all sheets.
    """
    rows: set[int] = set()
    columns: dict[str, list[bytes]] = {}
    is_wasteful = False
    for name, sheet in sheets.items():
        its_rows = {int(found[1]) for found in _ROW.finditer(sheet)}
        letters = {found[1].upper() for found in _COLUMN.finditer(sheet)}
        columns[name] = sorted(letters, key=_column_number)
        spanned = max(its_rows, default=1) * max(map(_column_number, letters), default=1)
        needed = len(its_rows) * len(letters)
        is_wasteful |= spanned > min(_SMALL_RECTANGLE + 2 * needed, _MAX_CELLS)
        rows |= its_rows
    if not is_wasteful:
        return []
    if len(rows) * max(map(len, columns.values())) > _MAX_CELLS:
        raise source.refusal(
            f"A sheet spans more than the limit of {_MAX_CELLS:,} cells. "
            "Copy the table into a new workbook, or save it as CSV."
        )
    new_rows = {old: b"%d" % new for new, old in enumerate(sorted(rows), 1)}
    for name in sheets:
        sheets[name] = _renumbered(sheets[name], new_rows, columns[name])
    return list(new_rows)


def _renumbered(sheet: bytes, new_rows: dict[int, bytes], columns: list[bytes]) -> bytes:
    new_columns = {old: _column_letters(new) for new, old in enumerate(columns, 1)} | {b"": b""}
    return _REFERENCE.sub(
        lambda old: old[1] + new_columns[old[2].upper()] + new_rows[int(old[3])], sheet
    )


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8]:
        number = number * 26 + letter - ord("A") + 1
    return number


def _column_letters(number: int) -> bytes:
    before, last = divmod(number - 1, 26)
    return (_column_letters(before) if before else b"") + bytes([ord("A") + last])
