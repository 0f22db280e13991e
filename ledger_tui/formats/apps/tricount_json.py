"""Tricount's JSON, which downloaders save from its server."""

from fractions import Fraction

from ledger_tui.formats.apps.tricount import add_row
from ledger_tui.formats.building.builder import Builder, check_entry_count
from ledger_tui.formats.building.imported_terms import original_of
from ledger_tui.formats.json_values import Record, record_of, records_of, text_of
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.cell_amounts import Amounts
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.model.books.book import Reading
from ledger_tui.model.errors import LedgerError, excerpt


def matches(document: object) -> bool:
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


def read(document: object, source: Source) -> Reading:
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
        add_row(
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
