"""Settle Up's CSV, whose cells hold parallel lists of people and amounts, parted by semicolons."""

from fractions import Fraction

from ledger_tui.formats.building.builder import Builder, RowHeading
from ledger_tui.formats.building.ids import in_id
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL, LEFT_OUT_AS_ZERO
from ledger_tui.formats.tables.cell_amounts import Amounts
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.formats.tables.labels import is_total_label, label_key
from ledger_tui.formats.tables.table import CellTable, Number, cell_at
from ledger_tui.model.books.book import Reading
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold_for_id

_LABELS = {
    "payers": ("whopaid",),
    "paid": ("amount",),
    "currency": ("currency",),
    "sharers": ("forwhom",),
    "shares": ("splitamounts",),
    "note": ("purpose",),
    "category": ("category",),
    "date": ("datetime", "date"),
    "type": ("type",),
}
_REQUIRED = {"whopaid", "amount", "forwhom", "splitamounts"}
_TYPES = ("expense", "transfer", "income", "")


def matches(header: list[str], below: list[str]) -> bool:
    return _has_labels(header) or (
        # In another language, the types are still English, in the last column but one.
        len(header) == len(below) in (12, 13) and all(header) and below[-2] in _TYPES[:2]
    )


def _has_labels(header: list[str]) -> bool:
    return set(map(label_key, header)) >= _REQUIRED


def read(table: CellTable) -> Reading:
    source = table.source
    builder = Builder(source, "Settle Up CSV")
    by_position = dict(zip(_LABELS, [*range(8), table.width - 2], strict=True))
    columns = table.columns(_LABELS) if _has_labels(table.header) else by_position
    amounts = Amounts.of(table, [columns["paid"], columns["shares"]], table.is_as_exported, _items)
    dates = Dates.of(table, columns.get("date"))

    def by_member(cells: list[str], people: str, numbers: str) -> dict[str, int | Fraction]:
        names, texts = _items(cells[columns[people]]), _items(cells[columns[numbers]])
        if len(names) != len(texts) or not names:
            first, second = (excerpt(table.names[columns[key]]) for key in (people, numbers))
            raise LedgerError(f"{first} and {second} must have an amount for each name.")
        found: dict[str, int | Fraction] = {}
        for member, text in zip(map(builder.roster.named, names), texts, strict=True):
            found[member] = found.get(member, 0) + amounts.value(text)
        return {member: amount for member, amount in found.items() if amount}

    for cells in table.each(until=0.7):
        row = {key: cell_at(cells, columns.get(key)) for key in _LABELS}
        if not row["sharers"] and any(map(is_total_label, cells)):
            source.warn(LEFT_OUT_AS_TOTAL)
            continue
        if (kind := label_key(row["type"])) not in _TYPES:
            raise LedgerError(f"{excerpt(row['type'])} is not a type. Use expense or transfer.")
        paid, shares = by_member(cells, "payers", "paid"), by_member(cells, "sharers", "shares")
        if not sum(paid.values()):
            source.warn(LEFT_OUT_AS_ZERO)
            continue
        if kind == "income" and sum(paid.values()) > 0:
            source.warn("Income was read as money that “Who paid” received for the others.")
            paid, shares = ({who: -n for who, n in side.items()} for side in (paid, shares))
        date, stated_code = dates.read(row["date"]), builder.currencies.code(row["currency"])
        meaning = (fold_for_id(row["note"]), *in_id(paid), "for", *in_id(shares))
        entry_id = builder.entry_id("settle up", date, stated_code, *meaning)
        code = builder.currencies.agreed(row["currency"], amounts.sign(row["paid"]))
        code = code or builder.currencies.default.code
        heading = RowHeading(entry_id, date, code, row["note"], row["category"])
        builder.add_shares(heading, paid, shares, is_payment=kind == "transfer")
    if builder.currencies.count > 1:
        source.warn(
            "Each currency keeps its own balances, while Settle Up shows them converted into one."
        )
    return builder.finish()


def _items(cell: str) -> list[str]:
    """Spreadsheets leave a list as the app wrote it, so its amounts keep their decimal points."""
    if ";" not in cell:
        return [cell] if cell else []
    items = map(str.strip, cell.split(";"))
    return [Number(item) if "." in item and "," not in item else item for item in items]
