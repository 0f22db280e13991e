"""Our CSV: a row for each entry, and a Paid and a Share column for each member."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from ledger_tui.formats.building.builder import OWN_ID, Builder, FinePart, RowHeading
from ledger_tui.formats.building.imported_terms import Original, original_of
from ledger_tui.formats.own.kinds import kind_and_subkind, kind_named
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables.cell_amounts import Amounts
from ledger_tui.formats.tables.cell_currencies import fine_text
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.formats.tables.labels import DETAIL_LABELS, is_total_label
from ledger_tui.formats.tables.table import CellTable, cell_at
from ledger_tui.model.books.book import Book, Reading
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold, fold_for_id

_FIRST_COLUMNS = ("Date", "Kind", "Note", "Category", "Currency", "Total")
# New columns go at the end, so that formulas which refer to the others keep working.
_LAST_COLUMNS = ("ID", "Original amount", "Original currency", "Rate", "Subkind")
_LABELS = {
    **DETAIL_LABELS,
    "kind": ("kind",),
    "total": ("total", "amount"),
    "id": ("id",),
    "original": ("originalamount",),
    "original currency": ("originalcurrency",),
    "rate": ("rate",),
    "subkind": ("subkind",),
}
# The word comes first, so no name can start a formula or be taken for a fixed column.
_MEMBER_LABEL = re.compile(r"(paid|share)\s*:\s*(\S.*)", re.IGNORECASE | re.DOTALL)
# Without a prefix, a spreadsheet would turn an id such as 12e4 into a number.
_ID_PREFIX = "id:"
# Text that a spreadsheet would run, or rewrite as a number or date. Apostrophes that lead such
# text count too, so that taking one off always gives the original.
_AT_RISK = re.compile(r"'*(?:[-=+@＝＋－＠]|\d[\d .,:/%eE+-]*$)")
_NO_CURRENCY = "XXX"


def write(book: Book) -> Iterator[str]:
    columns = {member.id: 2 * index for index, member in enumerate(book.members)}
    labels = [f"{side}: {member.name}" for member in book.members for side in ("Paid", "Share")]
    # Excel assumes a local code page unless the file begins with a byte-order mark.
    yield "\ufeff" + _line([*_FIRST_COLUMNS, *labels, *_LAST_COLUMNS])
    for entry in book.entries:
        written = entry.currency.plain
        amounts = [""] * len(labels)
        for member, paid, share, _ in entry.parts:
            amounts[columns[member]] = written(paid) if paid else ""
            amounts[columns[member] + 1] = written(share) if share or not paid else ""
        code = entry.currency.code or (_NO_CURRENCY if book.currency.code else "")
        texts = [
            f"'{text}" if _AT_RISK.match(text) else text for text in (entry.note, entry.category)
        ]
        kind, subkind = kind_and_subkind(entry.kind)
        first = [entry.date.isoformat(), kind, *texts, code, written(entry.total)]
        yield _line([*first, *amounts, _ID_PREFIX + entry.id, *_original_cells(entry), subkind])


def _original_cells(entry: Entry) -> tuple[str, str, str]:
    if not (terms := entry.terms) or terms.rate is None:
        return "", "", ""
    code = terms.currency.code or _NO_CURRENCY
    return terms.currency.plain(terms.amount), code, f"{terms.rate:f}"


def _line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _AT_RISK.match(text) else text


def matches(header: list[str], _below: list[str]) -> bool:
    sides = {match[1].lower() for label in header if (match := _MEMBER_LABEL.fullmatch(label))}
    # The export of a group without members has only the fixed columns.
    return len(sides) == 2 or {"kind", "total", "id"} <= {label.lower() for label in header}


def read(table: CellTable) -> Reading:
    source = table.source
    builder = Builder(source, "ledger-tui CSV")
    columns = table.columns(_LABELS)
    people = _member_columns(table, builder)
    money_columns = [index for sides in people.values() for index in sides if index is not None]
    table.use([*columns.values(), *money_columns])
    sums = [columns[key] for key in ("total", "original") if key in columns]
    amounts = Amounts.of(table, [*money_columns, *sums], table.is_as_exported)
    dates = Dates.of(table, columns.get("date"))
    kept_ids: set[str] = set()
    for cells in table.each(until=0.7):
        row = {name: cell_at(cells, columns.get(name)) for name in _LABELS}
        if not row["id"] and not row["kind"] and is_total_label(cells[0]):
            source.warn(LEFT_OUT_AS_TOTAL)
            continue
        parts = _parts(cells, people, amounts)
        _check_sums(parts, amounts.fine(row["total"]) if row["total"] else None)
        signs = [amounts.sign(cells[index]) for index in money_columns] if amounts.signs else ()
        code = builder.currencies.agreed(row["currency"], *signs)
        if not code and not row["currency"]:
            code = builder.currencies.default.code
        kind = kind_named(fold(row["kind"]).rstrip(".") or Kind.EXPENSE, fold(row["subkind"]))
        date, note = dates.read(row["date"]), _unguarded(row["note"])
        entry_id = row["id"][len(_ID_PREFIX) :] if row["id"].startswith(_ID_PREFIX) else ""
        # A row that was typed in, or copied with its id, is a new entry.
        if entry_id in kept_ids or not OWN_ID.fullmatch(entry_id):
            meaning = sorted(f"{who}:{paid}:{share}" for who, paid, share in parts)
            stated_code = builder.currencies.code(row["currency"])
            entry_id = builder.entry_id("row", kind, date, stated_code, fold_for_id(note), *meaning)
        kept_ids.add(entry_id)
        heading = RowHeading(entry_id, date, code, note, _unguarded(row["category"]))
        builder.add(kind, heading, parts, _original(row, amounts, builder))
    return builder.finish()


def _original(row: dict[str, str], amounts: Amounts, builder: Builder) -> Original | None:
    if not row["original"] or not row["rate"]:
        return None
    currency = builder.currencies.usual(builder.currencies.code(row["original currency"]))
    return original_of(amounts.value(row["original"]), currency, row["rate"])


def _member_columns(table: CellTable, builder: Builder) -> dict[str, list[int | None]]:
    """For each member's id, their Paid and their Share column."""
    people: dict[str, list[int | None]] = {}
    table.source.place = table.header_line
    for index, label in enumerate(table.header):
        if match := _MEMBER_LABEL.fullmatch(label):
            sides = people.setdefault(builder.roster.named(match[2]), [None, None])
            side = match[1].lower() != "paid"
            if sides[side] is not None:
                raise LedgerError(f"Two columns are called {excerpt(label)}. Rename or remove one.")
            sides[side] = index
    table.source.place = 0
    return people


def _parts(
    cells: list[str], people: dict[str, list[int | None]], amounts: Amounts
) -> list[FinePart]:
    parts = []
    for member, (paid_column, share_column) in people.items():
        paid, share = cell_at(cells, paid_column), cell_at(cells, share_column)
        if paid or share:
            parts.append((member, amounts.fine(paid or "0"), amounts.fine(share or "0")))
    if not parts:
        raise LedgerError("Nobody paid or has a share. Fill in the row, or remove it.")
    involved = [part for part in parts if part[1] or part[2]]
    return sorted(involved, key=lambda part: not part[1]) or parts


def _check_sums(parts: list[FinePart], total: int | None) -> None:
    paid, shares = sum(part[1] for part in parts), sum(part[2] for part in parts)
    for name, amount in (("shares add up to", shares), ("total is", total)):
        if amount not in (None, paid):
            raise LedgerError(
                f"The Paid cells add up to {fine_text(paid)} but the {name} "
                f"{fine_text(amount or 0)}. Make them agree."
            )
