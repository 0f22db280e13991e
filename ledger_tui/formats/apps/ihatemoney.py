"""The bills of an I Hate Money project, as CSV or as JSON."""

import re
from collections.abc import Callable
from dataclasses import replace

from ledger_tui.formats.apps.owers_table import BillRow, Details, OwersTable, has_bill_columns
from ledger_tui.formats.building.builder import Builder, check_entry_count
from ledger_tui.formats.json_values import Record, records_of, text_of, texts_of
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.labels import label_key
from ledger_tui.formats.tables.table import CellRow, CellTable
from ledger_tui.model.books.book import Reading
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import clean_name

_FIELDS = ("what", "bill_type", "amount", "currency", "date", "payer_name", "payer_weight")
_GUARD = re.compile(r"'(?=[-=+@\t\n])")
_IS_PAYMENT = {"": False, "expense": False, "reimbursement": True}


def matches(header: list[str], _below: list[str]) -> bool:
    return has_bill_columns([label_key(label) for label in header])


def read(table: CellTable) -> Reading:
    return _read(table, "I Hate Money CSV", ",", _unguarded)


def matches_json(document: object) -> bool:
    first = document[0] if isinstance(document, list) and document else None
    return isinstance(first, dict) and len(first.keys() & {"what", "payer_name", "owers"}) > 1


def read_json(document: list[Record], source: Source) -> Reading:
    check_entry_count(len(document))
    rows = []
    for record in source.numbered(records_of({"bills": document}, "bills"), "bill", until=0.15):
        # A clean name can hold a comma, but never a line break.
        owers = "\n".join(map(clean_name, texts_of(record, "owers")))
        rows.append(CellRow(source.place, [*(text_of(record, key, "") for key in _FIELDS), owers]))
    table = CellTable(source, CellRow(0, [*_FIELDS, "owers"]), rows, "")
    table.is_as_exported = True
    return _read(table, "I Hate Money JSON", "\n", str)


def _read(table: CellTable, format: str, separator: str, unescape: Callable[[str], str]) -> Reading:
    source = table.source
    builder = Builder(source, format)
    bills = OwersTable(table, builder, {}, separator, unescape)
    bills.read(builder.currencies.default.code, _details)
    reading = builder.finish()
    if any(each.kind is Kind.PAYMENT and len(each.parts) > 2 for each in reading.book.entries):
        source.warn(
            "A reimbursement to several people is shared among them here. "
            "I Hate Money may show other balances for it."
        )
    if builder.currencies.count > 1:
        source.warn(
            "The file has no exchange rates, so each currency keeps its own balances, "
            "while I Hate Money shows them converted into one."
        )
    return replace(reading, warnings=source.warnings())


def _unguarded(text: str) -> str:
    return text[1:] if _GUARD.match(text) else text


def _details(row: BillRow) -> Details:
    if (name := label_key(row["type"])) not in _IS_PAYMENT:
        raise LedgerError(
            f"{excerpt(row['type'])} is not a type of bill. Use Expense or Reimbursement."
        )
    return Details(_IS_PAYMENT[name])
