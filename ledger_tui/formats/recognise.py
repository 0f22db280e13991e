"""Which format a file is in, judged by its content alone."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from ledger_tui.formats import json_values
from ledger_tui.formats.apps import cospend, ihatemoney, owers_table, spliit, splitwise
from ledger_tui.formats.own import csv_export, json_export
from ledger_tui.formats.sheets import balances, loans
from ledger_tui.formats.source import FormatError, Source
from ledger_tui.formats.tables import labels as plain
from ledger_tui.formats.tables.decoding import decode
from ledger_tui.formats.tables.delimited import DelimitedText
from ledger_tui.formats.tables.table import HEAD_ROWS, Labels, Row, Table, find_columns
from ledger_tui.model.books.book import Reading, TableView
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_MEMBERS


class _TableFormat(NamedTuple):
    matches: Callable[[list[str], list[str]], bool]
    """Given a row and the one below it: is the first this format's header?"""
    read: Callable[[Table], Reading]


# The more particular come first, since a member may be called "Name" or "Balance".
_TABLE_FORMATS = (
    _TableFormat(csv_export.matches, csv_export.read),
    _TableFormat(spliit.matches_csv, spliit.refuse_csv),
    _TableFormat(cospend.matches, cospend.read),
    _TableFormat(ihatemoney.matches, ihatemoney.read),
    _TableFormat(loans.matches, loans.read),
    _TableFormat(splitwise.matches, splitwise.read),
    _TableFormat(splitwise.matches_by_position, splitwise.read),
    _TableFormat(balances.matches, balances.read),
)
_NEEDED_COLUMNS: tuple[tuple[str, Labels, Iterable[str]], ...] = (
    ("A table of loans", loans.LABELS, loans.REQUIRED),
    ("A Splitwise export", splitwise.LABELS, splitwise.LABELS),
    ("A table of bills", owers_table.LABELS, owers_table.REQUIRED),
)
# A title may begin with a bracket too, as in "[Trip] loans". JSON under a comment is broken, but
# should be refused as JSON.
_JSON_START = re.compile(r'\s*+(?://.*+\s*+)*+(?:\{\s*(?:["}]|$)|\[\s*(?:[\[\]{"]|$))')
_JSON_WORDS = (f'"{json_export.FORMAT}"', '"participants"', '"owers"')
_LARGE_JSON = 5_000_000
# Our own CSV is the widest, with two columns for each member.
_MAX_COLUMNS = 3 * MAX_MEMBERS
_CODE_FENCE = re.compile(r"\A\s*```\w*(?=\n)|^```\s*\Z", re.MULTILINE)


def read_content(data: bytes, source: Source) -> Reading:
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(data, source)
    text = decode(data, source)
    if "```" in text[:100]:
        text = _CODE_FENCE.sub("", text)
    return _read_json(text, source) if _JSON_START.match(text) else _read_delimited(text, source)


def _read_json(text: str, source: Source) -> Reading:
    # Parsing a large file takes seconds and gigabytes, so first look for a sign that it is ours.
    is_foreign = len(text) > _LARGE_JSON and not any(word in text for word in _JSON_WORDS)
    document: Any = None if is_foreign else json_values.parse(text, source)
    if json_export.matches(document):
        return json_export.read(document, source)
    if spliit.matches(document):
        return spliit.read(document, source)
    if ihatemoney.matches_json(document):
        return ihatemoney.read_json(document, source)
    raise source.refusal(
        "This JSON is not an export of Spliit, I Hate Money (its bills) or ledger-tui. "
        "Export the group again from one of them."
    )


def _find_header(head: Sequence[Row]) -> tuple[int, _TableFormat] | None:
    for index, row in enumerate(head):
        if sum(map(bool, row.cells)) > _MAX_COLUMNS:
            raise LedgerError(
                f"The file has too many columns for the limit of {MAX_MEMBERS:,} members."
            )
        below = head[index + 1].cells if index + 1 < len(head) else []
        for format in _TABLE_FORMATS:
            if format.matches(row.cells, below):
                return index, format
    return None


def _read_delimited(text: str, source: Source) -> Reading:
    delimited = DelimitedText(text, source)
    seen: list[Row] = []
    # The right separator is the one under which a header appears.
    for separator in delimited.separators:
        head = delimited.head(separator)
        if found := _find_header(head):
            index, format = found
            rows = head[:index] + delimited.rows(separator, head[index])
            return format.read(Table(source, rows, index, separator))
        seen += head
    raise _no_header(seen, source)


def _read_workbook(data: bytes, source: Source) -> Reading:
    from ledger_tui.formats.tables.workbook import Workbook  # Loads calamine.

    source.place_word = "row"
    workbook = Workbook(data, source)
    seen: list[Row] = []
    tables = {}
    for name in workbook.candidates():
        rest = workbook.rows(name)
        head = list(islice(rest, HEAD_ROWS + 1))
        if found := _find_header(head):
            tables[name] = (*found, chain(head, rest))
        seen += head
    if not tables:
        raise _no_header(seen, source)
    if len(tables) > 1:
        names = ", ".join(map(excerpt, islice(tables, 20)))
        raise source.refusal(
            f"Several sheets hold a table: {names}. Choose one with --sheet.", "sheet"
        )
    [(index, format, rows)] = tables.values()
    return format.read(Table(source, list(rows), index, ""))


def _no_header(rows: Sequence[Row], source: Source) -> FormatError:
    """Say what is wrong with the row that comes closest to being a header."""
    if rows:
        at = max(range(len(rows)), key=lambda index: sum(map(bool, rows[index].cells)))
        header, *below = (tuple(row.cells) for row in rows[at : at + 6])
        first_rows = tuple((*row, *[""] * len(header))[: len(header)] for row in below)
        source.table = TableView(header, first_rows, ("",) * len(header))
    for source.place, cells in rows:
        if reason := loans.unclear_headers(cells):
            return source.refusal(reason, "columns")
    for source.place, cells in rows:
        keys = plain.keys_without_units(cells)
        for table, labels, required in _NEEDED_COLUMNS:
            missing = set(required) - find_columns(keys, labels).keys()
            if len(missing) == 1:
                label = labels[missing.pop()][0]
                return source.refusal(
                    f"{table} needs a column called “{label}”. Add or rename one.", "columns"
                )
    source.place, cells = max(rows, key=lambda row: len(row.cells), default=Row(0, []))
    return source.refusal(
        f"No known header was found (this row is {excerpt(', '.join(cells[:20]), 60)}). A table "
        "needs the columns borrower, lender and amount, or name and balance. Exports of "
        "Splitwise, Spliit, I Hate Money, Cospend and ledger-tui are read as they are.",
        "columns",
    )
