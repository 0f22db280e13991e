"""Tricount: its CSV export in any language, and the JSON that downloaders save from its server."""

import datetime
import html
from collections.abc import Mapping
from fractions import Fraction
from itertools import takewhile

from ledger_tui.formats.building.builder import Builder, Heading, check_entry_count
from ledger_tui.formats.building.terms import Original, original_of
from ledger_tui.formats.json_values import Record, record_of, records_of, text_of
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL, LEFT_OUT_AS_ZERO, Source
from ledger_tui.formats.tables.amounts import Amounts
from ledger_tui.formats.tables.currencies import fine_text
from ledger_tui.formats.tables.dates import Dates
from ledger_tui.formats.tables.labels import is_total_label, keys_of, label_key, split_unit
from ledger_tui.formats.tables.table import Table
from ledger_tui.model.books.book import Reading
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold_for_id

# The columns before each person's "paid by" column. Their "impacted" columns follow, then the date.
_TITLE, _AMOUNT, _CURRENCY, _RATE, _CONVERTED, _TYPE, _CATEGORY, _PAYER, _FIRST_PERSON = range(9)
# In a language that is missing here, a payment becomes an expense with the same nets.
_PAYMENT_WORDS = keys_of("transf trasfer rembours reimburs überweis overboek overschrij balance")

ByMember = Mapping[str, int | Fraction]


def _people(header: list[str]) -> list[str]:
    """The names, if the header has the two runs of columns that end with the same ones."""
    width = max((index for index, label in enumerate(header, 1) if label), default=0)
    count = (width - _FIRST_PERSON - 1) // 2
    if count < 1 or not split_unit(header[_CONVERTED])[1]:
        return []
    paid = header[_FIRST_PERSON : _FIRST_PERSON + count]
    names = []
    for first, second in zip(paid, header[_FIRST_PERSON + count :], strict=False):
        name = first.removeprefix(header[_PAYER]).strip()
        if name == first:
            pairs = zip(first.split()[::-1], second.split()[::-1], strict=False)
            shared = [word for word, _ in takewhile(lambda pair: pair[0] == pair[1], pairs)]
            name = " ".join(reversed(shared))
        if not name or not second.endswith(name):
            return []
        names.append(html.unescape(name))
    return names


def matches(header: list[str], _below: list[str]) -> bool:
    return bool(_people(header))


def read(table: Table) -> Reading:
    source = table.source
    builder = Builder(source, "Tricount CSV")
    source.place = table.header_line
    members = [builder.roster.add(name) for name in _people(table.header)]
    code = builder.currencies.code(split_unit(table.header[_CONVERTED])[1])
    code = code or builder.currencies.default.code
    impacted, day = _FIRST_PERSON + len(members), _FIRST_PERSON + 2 * len(members)
    money_columns = [_AMOUNT, _CONVERTED, *range(_FIRST_PERSON, day)]
    amounts, dates = Amounts.of(table, money_columns, table.is_as_exported), Dates.of(table, day)
    for cells in table.each(until=0.7):
        if not any(cells[_AMOUNT:]):  # The footer.
            continue
        if not cells[_PAYER] and is_total_label(cells[_TITLE]):
            source.warn(LEFT_OUT_AS_TOTAL)
            continue
        values = amounts.values(cells[_FIRST_PERSON:day])
        paid = {who: n for who, n in zip(members, values, strict=False) if n}
        owed = zip(members, values[impacted - _FIRST_PERSON :], strict=True)
        stated, total = amounts.value(cells[_CONVERTED]), sum(paid.values())
        if abs(stated) != abs(total):
            raise LedgerError(
                f"The amount is {fine_text(stated)}, but what people paid adds up to "
                f"{fine_text(total)}. Make them agree, or export the file again."
            )
        original = None
        if (its_code := builder.currencies.code(cells[_CURRENCY])) not in ("", code):
            its_currency = builder.currencies.usual(its_code)
            original = original_of(amounts.value(cells[_AMOUNT]), its_currency, cells[_RATE])
        is_payment = any(word in label_key(cells[_TYPE]) for word in _PAYMENT_WORDS)
        texts = html.unescape(cells[_TITLE]), html.unescape(cells[_CATEGORY])
        shares = {who: -n for who, n in owed if n}
        _add(builder, dates.read(cells[day]), code, *texts, paid, shares, is_payment, original)
    return builder.finish(code=code)


def _add(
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
    """Both files give a row the same id."""
    if not sum(paid.values()):
        builder.source.warn(LEFT_OUT_AS_ZERO)
        return
    payers, sharers = (sorted(f"{who}:{n}" for who, n in side.items()) for side in (paid, shares))
    entry_id = builder.entry_id(
        "tricount", date, code, fold_for_id(title), *payers, "for", *sharers
    )
    heading = Heading(entry_id, date, code, title, category)
    builder.add_shares(heading, paid, shares, is_payment, original)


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
    days = {text_of(record, "date", ""): 0 for record in records}
    dates = Dates(source, {day: line for day, line in days.items() if day})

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
        _add(
            builder,
            dates.read(text_of(record, "date", "")),
            code,
            text_of(record, "description", ""),
            _category(record),
            paid,
            {member: share for member, share in shares.items() if share},
            text_of(record, "type_transaction", "").upper() == "BALANCE",
            original,
        )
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
