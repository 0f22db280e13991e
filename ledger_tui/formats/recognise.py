"""Which format a file is in, judged by its content alone."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ledger_tui.formats import json_values
from ledger_tui.formats.apps import (
    cospend,
    ihatemoney,
    pokernow,
    settle_up,
    spliit,
    splitwise,
    tricount,
)
from ledger_tui.formats.own import csv_export, json_reading
from ledger_tui.formats.picks import private_files
from ledger_tui.formats.sheets import balance_sheet, loan_sheet
from ledger_tui.formats.sheets import sheet_reader as sheets
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.cell_amounts import is_amount
from ledger_tui.formats.tables.cell_dates import is_date
from ledger_tui.formats.tables.decoding import decode
from ledger_tui.formats.tables.delimited import DelimitedText
from ledger_tui.formats.tables.labels import column_called
from ledger_tui.formats.tables.raw_table import RawTable
from ledger_tui.formats.tables.table import CellRow, CellTable
from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import SHEET
from ledger_tui.model.errors import LedgerError, excerpt, listed
from ledger_tui.model.limits import MAX_MEMBERS


def _read_splitwise(table: CellTable) -> Reading:
    return splitwise.read(table) if splitwise.holds_nets(table) else sheets.read(table)


# Each format has a test for its header, which is given a row and the one below it, and a reader.
# The surest signs are looked for in all of the first rows before the next ones are. Within a
# rank the more particular come first, since a member may be called "Name" or "Balance".
_RANKS = (
    (
        (csv_export.matches, csv_export.read),
        (spliit.matches_csv, spliit.refuse_csv),
        (cospend.matches, cospend.read),
        (ihatemoney.matches, ihatemoney.read),
        (settle_up.matches, settle_up.read),
        (tricount.matches, tricount.read),
        (pokernow.matches, pokernow.read),
        (loan_sheet.has_first_labels, sheets.read),
        (splitwise.matches, _read_splitwise),
        (splitwise.matches_by_position, _read_splitwise),
        (balance_sheet.has_first_labels, sheets.read),
    ),
    ((sheets.matches, sheets.read),),
    ((sheets.may_match, sheets.read),),
)
_UNKNOWN = len(_RANKS)

# A title may begin with a bracket too, as in "[Trip] loans". JSON under a comment is broken, but
# should be refused as JSON.
_JSON_START = re.compile(r'\s*+(?://.*+\s*+)*+(?:\{\s*(?:["}]|$)|\[\s*(?:[\[\]{"]|$))')
_JSON_WORDS = ('"ledger-tui"', '"participants"', '"owers"', '"all_registry_entry"')
_LARGE_JSON = 5_000_000
# Our own CSV is the widest, with two columns for each member.
_MAX_COLUMNS = 3 * MAX_MEMBERS
_CODE_FENCE = re.compile(r"\A\s*```\w*(?=\n)|^```\s*\Z", re.MULTILINE)


class _Header(NamedTuple):
    rank: int
    """Lower is surer."""
    position: int
    """Among the first rows."""
    read: Callable[[CellTable], Reading] = sheets.read


def read_content(data: bytes, source: Source) -> Reading:
    if data.startswith(b"PK\x03\x04"):
        private_files.refuse_a_zipped_chat(data, source)
        return _read_table(*_best_sheet(data, source), source)
    text = decode(data, source)
    private_files.refuse_a_chat(text, source)
    if "```" in text[:100]:
        text = _CODE_FENCE.sub("", text)
    if _JSON_START.match(text):
        return _read_json(text, source)
    delimited = DelimitedText(text, source)
    del text  # It can be large, and its lines are all that is needed now.
    return _read_table(*_best_separator(delimited, source), source)


def _read_json(text: str, source: Source) -> Reading:
    # Parsing a large file takes seconds and gigabytes, so first look for a sign that it is ours.
    is_foreign = len(text) > _LARGE_JSON and not any(word in text for word in _JSON_WORDS)
    document: Any = None if is_foreign else json_values.parse(text, source)
    if json_reading.matches(document):
        return json_reading.read(document, source)
    if spliit.matches(document):
        return spliit.read(document, source)
    if ihatemoney.matches_json(document):
        return ihatemoney.read_json(document, source)
    if tricount.matches_json(document):
        return tricount.read_json(document, source)
    raise source.refusal(
        "This JSON is not an export of Spliit, Tricount, I Hate Money (its bills) or ledger-tui. "
        "Export the group again from one of them."
    )


def _best_separator(delimited: DelimitedText, source: Source) -> tuple[RawTable, _Header]:
    """The right separator is the one under which a header appears."""
    found: list[tuple[RawTable, _Header]] = []
    for raw in delimited.raw_tables():
        found.append((raw, header := _find_header(raw.head, source)))
        if header.rank == 0 and not source.options.columns:
            break
    raw, header = max(found, key=lambda each: _fitness(*each))
    if not raw.head:
        raise source.refusal("The file is empty. Export or save it again.")
    return raw, header


def _fitness(raw: RawTable, header: _Header) -> tuple[int, bool, int]:
    """How much it looks like a table: by its header, then by how many rows have one length."""
    lengths = Counter(len(row.cells) for row in raw.head if len(row.cells) > 1)
    alike = max((count * 100 + min(length, 99) for length, count in lengths.items()), default=0)
    return -header.rank, private_files.has_a_banks_header(raw.head), alike


def _best_sheet(data: bytes, source: Source) -> tuple[RawTable, _Header]:
    from ledger_tui.formats.tables.workbook import Workbook  # Loads calamine.

    if not (tables := Workbook(data, source).raw_tables()):
        raise source.refusal("The workbook is empty. Save it again.")
    headers = {name: _find_header(raw.head, source) for name, raw in tables.items()}
    best = min(header.rank for header in headers.values())
    name, *rivals = (name for name in tables if headers[name].rank == best)
    if rivals:
        remedy = SetOption(SHEET, "To choose one", (name, *rivals))
        raise source.refusal("Several sheets hold a table.", remedy)
    header = headers.pop(name)
    if others := tuple(each for each in headers if headers[each].rank < _UNKNOWN):
        source.warn(f"Sheet {excerpt(name)} was read.", SetOption(SHEET, "For another", others))
    if unread := [each for each in headers if each not in others]:
        source.warn(
            f"These sheets hold data too, and were not read: {listed(unread)}. If they say who "
            f"shares each bill, copy that into {excerpt(name)}."
        )
    return tables[name], header


def _find_header(head: Sequence[CellRow], source: Source) -> _Header:
    if any(sum(map(bool, row.cells)) > _MAX_COLUMNS for row in head):
        raise LedgerError(
            f"The file has too many columns for the limit of {MAX_MEMBERS:,} members."
        )
    if asked := [header for _, header in source.options.columns]:
        for position, row in enumerate(head):
            named = [each for each in asked if column_called(each, row.cells) is not None]
            if named and not all(each.isdigit() for each in named):
                return _Header(-len(named), position)
    for rank, formats in enumerate(_RANKS):
        for position, row in enumerate(head):
            below = head[position + 1].cells if position + 1 < len(head) else []
            for matches, read in formats:
                if matches(row.cells, below):
                    return _Header(rank, position, sheets.read if asked else read)
    # A title has fewer cells than the table below it. A header may leave its corner empty.
    sizes = [sum(map(bool, cells)) + (not cells[0] and all(cells[1:3])) for _, cells, _ in head]
    wide = (position for position, size in enumerate(sizes) if 3 * size > 2 * max(sizes))
    return _Header(_UNKNOWN, next(wide, 0))


def _read_table(raw: RawTable, header: _Header, source: Source) -> Reading:
    def is_header(row: CellRow) -> bool:
        is_data = any(is_amount(cell) or is_date(cell) for cell in row.cells)
        return any(row.cells) and not (header.rank == _UNKNOWN and is_data)

    table = CellTable(source, *raw.header_and_rows(header.position, is_header), raw.separator)
    table.warn_of_rows_above(raw.head[: header.position])
    table.show_roles({})
    if header.read is sheets.read or header.read is _read_splitwise:
        with private_files.unless_a_statement(raw.head, source):
            return header.read(table)
    return header.read(table)
