"""Which format a file is in, judged by its content alone."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice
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
from ledger_tui.formats.sheets.layout import column_called
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.cell_amounts import is_amount
from ledger_tui.formats.tables.cell_dates import is_date
from ledger_tui.formats.tables.decoding import decode
from ledger_tui.formats.tables.delimited import DelimitedText
from ledger_tui.formats.tables.table import HEAD_ROWS, CellTable, Row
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
        return _read_workbook(data, source)
    text = decode(data, source)
    private_files.refuse_a_chat(text, source)
    if "```" in text[:100]:
        text = _CODE_FENCE.sub("", text)
    if _JSON_START.match(text):
        return _read_json(text, source)
    delimited = DelimitedText(text, source)
    del text  # It can be large, and its lines are all that is needed now.
    return _read_delimited(delimited, source)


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


def _read_delimited(delimited: DelimitedText, source: Source) -> Reading:
    # The right separator is the one under which a header appears.
    found: list[tuple[int, tuple[bool, int], int, _Header, list[Row], str]] = []
    for separator in delimited.separators:
        head = delimited.head(separator)
        header = _find_header(head, source)
        fit = (not private_files.has_a_banks_header(head), -_regularity(head))
        found.append((header.rank, fit, len(found), header, head, separator))
        if header.rank == 0 and not source.options.columns:
            break
    *_, header, head, separator = min(found)
    if not head:
        raise source.refusal("The file is empty. Export or save it again.")
    line, cells, _ = head[header.position]
    rows = delimited.rows(separator, line, len(cells))
    return _read_table(header, head, rows, separator, source)


def _regularity(head: Sequence[Row]) -> int:
    """How much these rows look like a table: how many have one length, and then how long it is."""
    lengths = Counter(len(row.cells) for row in head if len(row.cells) > 1)
    return max((count * 100 + min(length, 99) for length, count in lengths.items()), default=0)


def _read_workbook(data: bytes, source: Source) -> Reading:
    from ledger_tui.formats.tables.workbook import Workbook  # Loads calamine.

    source.place_word = "row"
    workbook = Workbook(data, source)
    found = {}
    for name in workbook.candidates():
        rest = workbook.rows(name)
        if head := list(islice(rest, HEAD_ROWS + 1)):
            found[name] = (_find_header(head, source), head, rest)
    if not found:
        raise source.refusal("The workbook is empty. Save it again.")
    best = min(header.rank for header, _, _ in found.values())
    names = [name for name in found if found[name][0].rank == best]
    if len(names) > 1:
        remedy = SetOption(SHEET, "To choose one", tuple(names))
        raise source.refusal("Several sheets hold a table.", remedy)
    header, head, rest = found.pop(names[0])
    if others := [name for name in found if found[name][0].rank < _UNKNOWN]:
        remedy = SetOption(SHEET, "For another", tuple(others))
        source.warn(f"Sheet {excerpt(names[0])} was read.", remedy)
    if unread := [name for name in found if name not in others]:
        source.warn(
            f"These sheets hold data too, and were not read: {listed(unread)}. If they say who "
            f"shares each bill, copy that into {excerpt(names[0])}."
        )
    found.clear()
    return _read_table(header, head, chain(head[header.position :], rest), "", source)


def _find_header(head: Sequence[Row], source: Source) -> _Header:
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


def _read_table(
    header: _Header, head: Sequence[Row], rows: Iterable[Row], separator: str, source: Source
) -> Reading:
    """`rows` begin with the header."""
    rows = iter(rows)
    first = next(rows)
    is_data = any(is_amount(cell) or is_date(cell) for cell in first.cells)
    if not any(first.cells) or (header.rank == _UNKNOWN and is_data):
        width = max(len(row.cells) for row in (first, *head[header.position :]))
        rows = chain([first], rows)
        first = Row(first.line, [f"Column {number}" for number in range(1, width + 1)])
    table = CellTable(source, first, rows, separator)
    table.warn_of_rows_above(head[: header.position])
    table.show_roles({})
    if header.read is sheets.read or header.read is _read_splitwise:
        with private_files.unless_a_statement(head, source):
            return header.read(table)
    return header.read(table)
