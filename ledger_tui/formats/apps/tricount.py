"""Tricount's CSV, in any language, and the JSON that downloaders save from its server."""

import html
from collections.abc import Mapping
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder, RowHeading, check_entry_count
from ledger_tui.formats.building.ids import in_id
from ledger_tui.formats.building.imported_terms import Original, original_of
from ledger_tui.formats.json_values import Record, record_of, records_of, text_of
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL, LEFT_OUT_AS_ZERO, Source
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
from ledger_tui.model.errors import LedgerError, excerpt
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
        heading = RowHeading("", dates.read(row["date"]), code, *texts)
        _add_row(builder, heading, paid, shares, is_payment, original)
    return builder.finish(code=code)


def _add_row(
    builder: Builder,
    heading: RowHeading,
    paid: ByMember,
    shares: ByMember,
    is_payment: bool,
    original: Original | None,
) -> None:
    """A row gets the same id from the CSV and from the JSON."""
    if not sum(paid.values()):
        builder.source.warn(LEFT_OUT_AS_ZERO)
        return
    meaning = (fold_for_id(heading.note), *in_id(paid), "for", *in_id(shares))
    entry_id = builder.entry_id("tricount", heading.date, heading.code, *meaning)
    builder.add_shares(heading._replace(id=entry_id), paid, shares, is_payment, original)


def matches_json(document: object) -> bool:
    return _registry(document) is not None


def _registry(document: object) -> Record | None:
    """Downloaders save the server's whole answer, or only the registry in it."""
    if isinstance(document, dict):
        document = document.get("Response", document)
    for item in document if isinstance(document, list) else [document]:
        registry = item.get("Registry", item) if isinstance(item, dict) else None
        if isinstance(registry, dict) and "all_registry_entry" in registry:
            return registry
    return None


def read_json(document: object, source: Source) -> Reading:
    registry, builder = _registry(document) or {}, Builder(source, "Tricount JSON")
    code = builder.currencies.code(text_of(registry, "currency")) or builder.currencies.default.code
    members: dict[str, str] = {}
    for record in source.numbered(records_of(registry, "memberships"), "member", until=0.1):
        _member(record, members, builder)
    records = [
        record_of(each, "RegistryEntry") for each in records_of(registry, "all_registry_entry")
    ]
    check_entry_count(len(records))
    amounts = Amounts(source, {}, where=lambda _: " (“value”)")
    dates = Dates(source, {day: 0 for record in records if (day := text_of(record, "date", ""))})

    def cost(record: Record) -> int | Fraction:
        amount = record_of(record, "amount")
        if (its_code := builder.currencies.code(text_of(amount, "currency", ""))) not in ("", code):
            raise LedgerError(f"An amount is in {its_code}, not in the group's {code}.")
        return -amounts.value(text_of(amount, "value"))

    for record in source.numbered(records, "entry", until=0.7):
        if (status := text_of(record, "status", "ACTIVE")).upper() != "ACTIVE":
            source.warn(f"Left out, because its status is {excerpt(status)}.")
            continue
        paid = {_member(record_of(record, "membership_owned"), members, builder): cost(record)}
        shares: dict[str, int | Fraction] = {}
        for allocation in records_of(record, "allocations"):
            member = _member(record_of(allocation, "membership"), members, builder)
            shares[member] = shares.get(member, 0) + cost(allocation)
        original = None
        if isinstance(local := record.get("amount_local"), dict):
            its_code = builder.currencies.code(text_of(local, "currency", ""))
            if its_code not in ("", code):
                original = original_of(
                    -amounts.value(text_of(local, "value")),
                    builder.currencies.usual(its_code),
                    text_of(record, "exchange_rate", ""),
                )
        date, title = dates.read(text_of(record, "date", "")), text_of(record, "description", "")
        heading = RowHeading("", date, code, title, _category(record))
        shares = {member: share for member, share in shares.items() if share}
        is_payment = text_of(record, "type_transaction", "").upper() == "BALANCE"
        _add_row(builder, heading, paid, shares, is_payment, original)
    return builder.finish(name=text_of(registry, "title", ""), code=code)


def _member(wrapper: Record, members: dict[str, str], builder: Builder) -> str:
    """The member in an object whose one key names the kind of membership."""
    record = record_of(wrapper, next(iter(wrapper), "RegistryMembershipNonUser"))
    key = text_of(record, "uuid", "") or text_of(record, "id", "")
    if key not in members:
        alias = record_of(record, "alias")
        name = text_of(alias, "display_name", "") or text_of(record_of(alias, "pointer"), "name")
        if not key:
            return builder.roster.named(name)
        has_left = text_of(record, "status", "ACTIVE").upper() != "ACTIVE"
        members[key] = builder.roster.add(name, has_left)
    return members[key]


def _category(record: Record) -> str:
    standard = text_of(record, "category", "").replace("_", " ").capitalize()
    return text_of(record, "category_custom", "") or standard.removeprefix("Uncategorized")
