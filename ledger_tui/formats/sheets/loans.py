"""A table of loans: borrower, lender and amount, with an optional date, note and currency."""

import re

from ledger_tui.formats.building.builder import Builder
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL, LEFT_OUT_AS_ZERO
from ledger_tui.formats.tables import labels as plain
from ledger_tui.formats.tables.dates import Dates
from ledger_tui.formats.tables.table import Table, cell_at, find_columns, is_total_label
from ledger_tui.model.books.book import Reading
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold_for_id

LABELS = {
    "borrower": (
        *("borrower", "debtor", "borrowername", "debtorname", "borrowedby", "owedby", "whoowes"),
        *("ower", "lentto", "schuldner", "debiteur", "emprunteur", "deudor", "devedor", "debitore"),
    ),
    "lender": (
        *("lender", "creditor", "lendername", "creditorname", "lentby", "owedto", "owesto"),
        *("borrowedfrom", "glaubiger", "creancier", "preteur", "acreedor", "credor", "creditore"),
    ),
    "amount": (
        *("amount", "amountofmoney", "amountowed", "loanamount", "sum", "value", "money", "debt"),
        *("loan", "owed", "total", "betrag", "montant", "importe", "monto", "importo", "valor"),
    ),
    "date": plain.DATE_LABELS,
    "note": plain.NOTE_LABELS,
    "category": plain.CATEGORY_LABELS,
    "currency": plain.CURRENCY_LABELS,
}
REQUIRED = ("borrower", "lender", "amount")
_UNCLEAR_PAIRS = (("from", "to"), ("sender", "receiver"), ("payer", "payee"), ("source", "target"))


def matches(header: list[str], _below: list[str]) -> bool:
    return set(REQUIRED) <= find_columns(plain.keys_without_units(header), LABELS).keys()


def unclear_headers(header: list[str]) -> str | None:
    """The reason to refuse a table that has two people in each row but not who lent."""
    keys = plain.keys_without_units(header)
    for first, second in _UNCLEAR_PAIRS:
        if first in keys and second in keys:
            return (
                f"The headers “{first}” and “{second}” do not say who lent the money. "
                "Rename them to “lender” and “borrower”, whichever way round is right."
            )
    return None


def read(table: Table) -> Reading:
    source = table.source
    builder = Builder(source, "Table of loans")
    columns = plain.columns_of(table, LABELS)
    money = plain.MoneyColumn(table, columns["amount"], columns.get("currency"), builder.currencies)
    dates = Dates(source, table.cells(columns.get("date")))
    for cells in table.each(until=0.7):
        names = cells[columns["borrower"]], cells[columns["lender"]]
        if not all(names):
            if any(map(is_total_label, cells)):
                source.warn(LEFT_OUT_AS_TOTAL)
                continue
            raise LedgerError(f"The {'lender' if names[0] else 'borrower'} is missing. Fill it in.")
        borrower, lender = map(builder.roster.named, names)
        if borrower == lender:
            raise LedgerError(
                f"{excerpt(names[0])} is both borrower and lender. Correct or remove the row."
            )
        amount, code, stated_code = money.read(cells)
        date = dates.read(cell_at(cells, columns.get("date")))
        note = cell_at(cells, columns.get("note"))
        if not amount:
            source.warn(LEFT_OUT_AS_ZERO)
            continue
        if table.separator == "," and _has_split_amount(cells, columns["amount"], columns):
            source.warn(
                "The cell after the amount holds only digits. If they belong to the amount, "
                'put it in quotes: "12,50".'
            )
        entry_id = builder.entry_id(
            "loan", date, stated_code, borrower, lender, amount, fold_for_id(note)
        )
        kind, parts = Kind.LOAN, ((lender, amount, 0), (borrower, 0, amount))
        if amount < 0:
            source.warn("The amount is negative, so it was read as the borrower paying back.")
            kind, parts = Kind.PAYMENT, ((borrower, -amount, 0), (lender, 0, -amount))
        builder.add(
            kind, date, code, parts, entry_id, note, cell_at(cells, columns.get("category"))
        )
    return builder.finish()


def _has_split_amount(cells: list[str], amount: int, columns: dict[str, int]) -> bool:
    """Whether an unquoted 12,50 may have spilled its cents into the next column."""
    return (
        amount + 1 < len(cells)
        and amount + 1 != columns.get("date")
        and cells[amount].lstrip("-").isdigit()
        and bool(re.fullmatch(r"\d{1,3}(?:\.\d+)?", cells[amount + 1]))
    )
