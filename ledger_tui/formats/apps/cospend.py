"""A Cospend project: tables of members, bills, categories and currencies, one below the other."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from urllib.parse import unquote_plus

from ledger_tui.formats.apps.owers_table import (
    BillRow,
    Details,
    OwersTable,
    has_bill_columns,
    is_set,
    positive_weight,
)
from ledger_tui.formats.building.builder import Builder
from ledger_tui.formats.tables.cell_amounts import weight_of
from ledger_tui.formats.tables.labels import label_key
from ledger_tui.formats.tables.table import CellRow, CellTable, cell_at
from ledger_tui.model.books.book import Reading
from ledger_tui.model.errors import LedgerError

# The labels by which the header of each section is known.
_SECTIONS = {
    "members": {"name", "weight", "active"},
    "bills": {"amount", "payername", "owers"},
    "categories": {"categoryname", "categoryid"},
    "payment modes": {"paymentmodename", "paymentmodeid"},
    "currencies": {"currencyname", "exchangerate"},
}
_TELLING_LABELS = {"weight", "owers", "categoryname", "paymentmodename", "currencyname"}
# Columns of bills that I Hate Money does not have.
_OWN_COLUMNS = {"payeractive", "timestamp", "categoryid", "repeat", "deleted"}
_PAYMENT_CATEGORY = -11


def matches(header: list[str], _below: list[str]) -> bool:
    keys = [label_key(label) for label in header]
    if has_bill_columns(keys):
        return not _OWN_COLUMNS.isdisjoint(keys)
    return _section_of(header) is not None and "balance" not in keys


def _section_of(cells: list[str]) -> str | None:
    if _TELLING_LABELS.isdisjoint(map(str.lower, cells)):
        return None
    keys = set(map(label_key, cells))
    return next((name for name, labels in _SECTIONS.items() if labels <= keys), None)


def read(table: CellTable) -> Reading:
    builder = Builder(table.source, "Cospend CSV")
    sections = _sections(table)
    if "bills" not in sections:
        raise LedgerError(
            "This looks like a Cospend project, but its table of bills (with the columns "
            "amount, payer_name and owers) is missing. Export the project again."
        )
    weights = _read_members(sections.get("members"), builder)
    categories = {
        weight_of(row["categoryid"]): row["categoryname"]
        for row in _records(sections.get("categories"), "categoryid", "categoryname")
    }

    def details(row: BillRow) -> Details:
        category = weight_of(row["category"] or "0")
        name = categories.get(category, "")
        return Details(category == _PAYMENT_CATEGORY, name, unquote_plus(row["comment"]).strip())

    # Every bill is in the main currency, which is listed first, by a name of the user's choice.
    names = [row["currencyname"] for row in _records(sections.get("currencies"), "currencyname")]
    code = builder.currencies.of_free_text(names[0] if names else "")
    OwersTable(sections["bills"], builder, weights).read(code, details)
    return builder.finish()


def _sections(table: CellTable) -> dict[str, CellTable]:
    """Headers part the sections, since the empty lines between them do not survive every editor."""
    starts = {_section_of(table.header) or "bills": (0, CellRow(table.header_line, table.header))}
    for index, row in enumerate(table.rows(), 1):
        if name := _section_of(row.cells):
            if name in starts:
                table.source.place = row.line
                raise LedgerError(f"A second table of {name} begins here. Keep one project a file.")
            starts[name] = (index, row)
    ends = [start - 1 for start, _ in starts.values()][1:]
    return {
        name: CellTable(table.source, header, islice(table.rows(), start, end), table.separator)
        for (name, (start, header)), end in zip(starts.items(), [*ends, None], strict=True)
    }


def _records(table: CellTable | None, *labels: str) -> Iterator[dict[str, str]]:
    if table:
        columns = table.columns({label: (label,) for label in labels})
        for cells in table.each(until=0):
            yield {label: cell_at(cells, columns.get(label)) for label in labels}


def _read_members(table: CellTable | None, builder: Builder) -> dict[str, Decimal]:
    """Add the members, and return their weights."""
    weights = {}
    for row in _records(table, "name", "weight", "active"):
        member = builder.roster.add(row["name"], left=not is_set(row["active"] or "1"))
        weights[member] = positive_weight(row["weight"], builder.source)
    return weights
