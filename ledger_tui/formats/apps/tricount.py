"""Tricount's CSV, in any language: for each person, what they paid and what their share is."""

import datetime
import html
from collections.abc import Mapping
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder, RowHeading
from ledger_tui.formats.building.imported_terms import Original, original_of
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL, LEFT_OUT_AS_ZERO
from ledger_tui.formats.tables.cell_amounts import Amounts, is_amount
from ledger_tui.formats.tables.cell_currencies import fine_text
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.formats.tables.labels import (
    find_columns,
    is_total_label,
    keys_of,
    label_key,
    split_unit,
)
from ledger_tui.formats.tables.table import CellTable, picker
from ledger_tui.model.books.book import Reading
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold_for_id

# The columns that are not a person's, in their order. Labels only help when columns were moved.
_LABELS = {
    "title": keys_of("title titre"),
    "amount": keys_of("amount montant"),
    "currency": keys_of("currency devise"),
    "rate": keys_of("exchangerate tauxdechange"),
    "converted": keys_of("amountindefaultcurrency montantdansladevisedutricount"),
    "type": keys_of("transactiontype typedetransaction"),
    "category": keys_of("category catégorie"),
    "payer": keys_of("paidby payépar"),
    "date": keys_of("datetime dateheure"),
}
_CONVERTED, _PAYER = (list(_LABELS).index(key) for key in ("converted", "payer"))
# In a language that is missing here, a payment becomes an expense with the same nets.
_PAYMENT_WORDS = keys_of("transf trasfer rembours reimburs überweis overboek overschrij balance")

ByMember = Mapping[str, int | Fraction]


class _Person(NamedTuple):
    name: str
    paid: int
    """The column of what they paid."""
    impacted: int
    """The column of their share, which is negative."""


def _by_labels(header: list[str]) -> tuple[dict[str, int], list[_Person]] | None:
    columns = find_columns([label_key(label) for label in header], _LABELS)
    if len(columns) < len(_LABELS):
        return None
    prefix = f"{header[columns['payer']]} "
    paid = [column for column, label in enumerate(header) if label.startswith(prefix)]
    impacted = {
        label.split(maxsplit=2)[-1]: column
        for column, label in enumerate(header)
        if label_key(label).startswith("impact")
    }
    names = [header[column].removeprefix(prefix).strip() for column in paid]
    if not names or sorted(names) != sorted(impacted):
        return None
    return columns, [_Person(n, at, impacted[n]) for n, at in zip(names, paid, strict=True)]


def _by_position(header: list[str]) -> tuple[dict[str, int], list[_Person]] | None:
    """After the payer come two runs of columns that end with the same names, then the date."""
    width = max((index for index, label in enumerate(header, 1) if label), default=0)
    count = (width - len(_LABELS)) // 2
    if count < 1 or not split_unit(header[_CONVERTED])[1]:
        return None
    people = []
    for column in range(_PAYER + 1, _PAYER + 1 + count):
        first, second = header[column], header[column + count]
        name = first.removeprefix(header[_PAYER]).strip()
        if name == first:
            pairs = zip(first.split()[::-1], second.split()[::-1], strict=False)
            shared = [word for word, _ in takewhile(lambda pair: pair[0] == pair[1], pairs)]
            name = " ".join(reversed(shared))
        if not name or not second.endswith(name):
            return None
        people.append(_Person(name, column, column + count))
    places = [*range(_PAYER + 1), _PAYER + 1 + 2 * count]
    return dict(zip(_LABELS, places, strict=True)), people


def matches(header: list[str], _below: list[str]) -> bool:
    return bool(_by_labels(header) or _by_position(header))


def read(table: CellTable) -> Reading:
    source = table.source
    builder = Builder(source, "Tricount CSV")
    columns, people = _by_labels(table.header) or _by_position(table.header) or ({}, [])
    source.place = table.header_line
    members = [builder.roster.add(html.unescape(person.name)) for person in people]
    code = builder.currencies.code(split_unit(table.header[columns["converted"]])[1])
    code = code or builder.currencies.default.code
    paid_at, owed_at = [each.paid for each in people], [each.impacted for each in people]
    money_columns = [columns["amount"], columns["converted"], *paid_at, *owed_at]
    amounts = Amounts.of(table, money_columns, table.is_as_exported)
    dates, money_cells = Dates.of(table, columns["date"]), picker(money_columns)
    for cells in table.each(until=0.7):
        row = {key: cells[column] for key, column in columns.items()}
        if sum(map(bool, cells)) == 1 and not is_amount("".join(cells)):  # The footer.
            continue
        if not row["payer"] and any(map(is_total_label, cells)):
            source.warn(LEFT_OUT_AS_TOTAL)
            continue
        amount, stated, *values = amounts.values(money_cells(cells))
        paid = {who: n for who, n in zip(members, values, strict=False) if n}
        shares = {who: -n for who, n in zip(members, values[len(members) :], strict=True) if n}
        if abs(stated) != abs(total := sum(paid.values())):
            raise LedgerError(
                f"The amount is {fine_text(stated)}, but what people paid adds up to "
                f"{fine_text(total)}. Make them agree, or export the file again."
            )
        original = None
        if (its_code := builder.currencies.code(row["currency"])) not in ("", code):
            original = original_of(amount, builder.currencies.usual(its_code), row["rate"])
        is_payment = any(word in label_key(row["type"]) for word in _PAYMENT_WORDS)
        texts = html.unescape(row["title"]), html.unescape(row["category"])
        add_row(builder, dates.read(row["date"]), code, *texts, paid, shares, is_payment, original)
    return builder.finish(code=code)


def add_row(
    builder: Builder,
    date: datetime.date | None,
    code: str,
    title: str,
    category: str,
    paid: ByMember,
    shares: ByMember,
    is_payment: bool,
    original: Original | None,
) -> None:
    """A row gets the same id from the CSV and from the JSON."""
    if not sum(paid.values()):
        builder.source.warn(LEFT_OUT_AS_ZERO)
        return
    payers, sharers = (sorted(f"{who}:{n}" for who, n in side.items()) for side in (paid, shares))
    entry_id = builder.entry_id(
        "tricount", date, code, fold_for_id(title), *payers, "for", *sharers
    )
    heading = RowHeading(entry_id, date, code, title, category)
    builder.add_shares(heading, paid, shares, is_payment, original)
