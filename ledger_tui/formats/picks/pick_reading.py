"""From a file to its rows. Its content says whether it is a chat or a statement."""

from pathlib import Path
from typing import NamedTuple

from ledger_tui.formats.file_opening import file_content
from ledger_tui.formats.picks import statement_rows, telegram, whatsapp
from ledger_tui.formats.picks.statement_columns import known_header, table_start
from ledger_tui.formats.picks.statement_rows import Recall
from ledger_tui.formats.source import Progress, Source
from ledger_tui.formats.tables.decoding import decode
from ledger_tui.formats.tables.delimited import DelimitedText
from ledger_tui.formats.tables.raw_table import RawTable
from ledger_tui.formats.tables.table import CellRow, CellTable
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.pick_rows import PickFile
from ledger_tui.model.books.read_options import SHEET, ReadOptions

_SHORTER = "Export a shorter time, or a chat without its media."
_NEITHER = (
    "This is neither a statement with dates and amounts (CSV or xlsx), nor a chat exported from "
    "WhatsApp (.txt or .zip) or Telegram (result.json)."
)


class _Statement(NamedTuple):
    """Where a statement seems to begin."""

    raw: RawTable
    is_known: bool
    """Whether its header has labels that banks use."""
    position: int
    is_header: bool


def read_picks(
    path: Path, options: ReadOptions, recall: Recall, progress: Progress | None = None
) -> PickFile:
    """What `progress` raises ends the reading."""
    source = Source(path.name or str(path), options, progress)
    with source.naming_errors():
        return _read_content(file_content(path, source, _SHORTER), source, recall)


def _read_content(data: bytes, source: Source, recall: Recall) -> PickFile:
    if data.startswith(b"PK\x03\x04"):
        if (chat := whatsapp.chat_in_zip(data, source)) is None:
            return _read_statement(_best_sheet(data, source), source, recall)
        data = chat
    text = decode(data, source)
    del data  # A long chat is large.
    if telegram.matches(text):
        return telegram.read(text, source)
    if whatsapp.matches(text):
        return whatsapp.read(text, source)
    if text.lstrip().startswith(("{", "<")):
        raise source.refusal(_NEITHER)
    tables = DelimitedText(text, source).raw_tables()
    if not (found := list(filter(None, map(_statement_in, tables)))):
        raise source.refusal(_NEITHER)
    best = max(found, key=lambda each: (each.is_known, len(each.raw.head[each.position].cells)))
    return _read_statement(best, source, recall)


def _statement_in(raw: RawTable) -> _Statement | None:
    if (position := known_header(raw.head)) is not None:
        return _Statement(raw, True, position, is_header=True)
    start = table_start(raw.head)
    return _Statement(raw, False, *start) if start else None


def _best_sheet(data: bytes, source: Source) -> _Statement:
    from ledger_tui.formats.tables.workbook import Workbook  # Loads calamine.

    tables = Workbook(data, source).raw_tables()
    found = {name: each for name, raw in tables.items() if (each := _statement_in(raw))}
    names = [name for name in found if found[name].is_known] or list(found)
    if not names:
        raise source.refusal(_NEITHER)
    if names[1:]:
        remedy = SetOption(SHEET, "To choose one", tuple(names))
        raise source.refusal("Several sheets hold a statement.", remedy)
    return found[names[0]]


def _read_statement(statement: _Statement, source: Source, recall: Recall) -> PickFile:
    raw, _, position, is_header = statement
    header, rows = raw.header_and_rows(position, lambda _: is_header)
    # Some banks end their header with a separator, and fill the cell under it.
    labels = [cell or f"Column {number}" for number, cell in enumerate(header.cells, 1)]
    table = CellTable(source, CellRow(header.line, labels), rows, raw.separator)
    return statement_rows.read(table, raw.head[:position], recall)
