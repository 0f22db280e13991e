"""From a file to its rows. Its content says whether it is a chat or a statement."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from ledger_tui.formats.file_opening import file_content
from ledger_tui.formats.picks import statement_rows, telegram, whatsapp
from ledger_tui.formats.picks.statement_columns import known_header, table_start
from ledger_tui.formats.picks.statement_rows import Recall
from ledger_tui.formats.source import Progress, Source
from ledger_tui.formats.tables.decoding import decode
from ledger_tui.formats.tables.delimited import DelimitedText
from ledger_tui.formats.tables.table import HEAD_ROWS, CellTable, Row
from ledger_tui.model.books.findings import FormatError, SetOption
from ledger_tui.model.books.pick_rows import PickFile
from ledger_tui.model.books.read_options import SHEET, ReadOptions
from ledger_tui.model.errors import LedgerError

_SHORTER = "Export a shorter time, or a chat without its media."
_NEITHER = (
    "This is neither a statement with dates and amounts (CSV or xlsx), nor a chat exported from "
    "WhatsApp (.txt or .zip) or Telegram (result.json)."
)


class _Start(NamedTuple):
    is_known: bool
    width: int
    position: int
    is_header: bool


def read_picks(
    path: Path, options: ReadOptions, recall: Recall, progress: Progress | None = None
) -> PickFile:
    """What `progress` raises ends the reading."""
    source = Source(path.name or str(path), options, progress)
    try:
        return _read_content(file_content(path, source, _SHORTER), source, recall)
    except LedgerError as error:
        if isinstance(error, FormatError) or error is source.interruption:
            raise
        raise source.refusal(str(error)) from None


def _read_content(data: bytes, source: Source, recall: Recall) -> PickFile:
    if data.startswith(b"PK\x03\x04"):
        if (chat := whatsapp.chat_in_zip(data, source)) is None:
            return _read_workbook(data, source, recall)
        data = chat
    text = decode(data, source)
    del data  # A long chat is large.
    if telegram.matches(text):
        return telegram.read(text, source)
    if whatsapp.matches(text):
        return whatsapp.read(text, source)
    if text.lstrip().startswith(("{", "<")):
        raise source.refusal(_NEITHER)
    delimited = DelimitedText(text, source)
    heads = {separator: delimited.head(separator) for separator in delimited.separators}
    starts = {separator: start for separator in heads if (start := _start(heads[separator]))}
    if not starts:
        raise source.refusal(_NEITHER)
    separator = max(starts, key=lambda each: starts[each][:2])
    start, head = starts[separator], heads[separator]
    rows = delimited.rows(separator, head[start.position].line, start.width)
    return _read_table(start, head, rows, separator, source, recall)


def _start(head: Sequence[Row]) -> _Start | None:
    known = known_header(head)
    found = table_start(head) if known is None else (known, True)
    return _Start(known is not None, len(head[found[0]].cells), *found) if found else None


def _read_workbook(data: bytes, source: Source, recall: Recall) -> PickFile:
    from ledger_tui.formats.tables.workbook import Workbook  # Loads calamine.

    source.place_word = "row"
    workbook, found = Workbook(data, source), {}
    for name in workbook.candidates():
        rest = workbook.rows(name)
        if start := _start(head := list(islice(rest, HEAD_ROWS + 1))):
            found[name] = start, head, rest
    names = [name for name in found if found[name][0].is_known] or list(found)
    if not names:
        raise source.refusal(_NEITHER)
    if names[1:]:
        remedy = SetOption(SHEET, "To choose one", tuple(names))
        raise source.refusal("Several sheets hold a statement.", remedy)
    start, head, rest = found[names[0]]
    return _read_table(start, head, chain(head[start.position :], rest), "", source, recall)


def _read_table(
    start: _Start,
    head: Sequence[Row],
    rows: Iterable[Row],
    separator: str,
    source: Source,
    recall: Recall,
) -> PickFile:
    rows = iter(rows)
    header = next(rows)
    if not start.is_header:
        rows = chain([header], rows)
        width = max(len(row.cells) for row in head[start.position :])
        header = Row(header.line, [f"Column {number}" for number in range(1, width + 1)])
    # Some banks end their header with a separator, and fill the cell under it.
    labels = [cell or f"Column {number}" for number, cell in enumerate(header.cells, 1)]
    table = CellTable(source, Row(header.line, labels), rows, separator)
    return statement_rows.read(table, head[: start.position], recall)
