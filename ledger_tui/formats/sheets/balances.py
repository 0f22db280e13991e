"""A table of balances: name and balance, with an optional currency. Positive is owed."""

from ledger_tui.formats.building.builder import Builder
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables import labels as plain
from ledger_tui.formats.tables.currencies import fine_step
from ledger_tui.formats.tables.table import Table, find_columns, is_total_label
from ledger_tui.model.books.book import Reading
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError

LABELS = {
    "name": (
        *("name", "member", "person", "membername", "participant", "player", "playername", "who"),
        *("user", "friend", "mitglied", "mitgliedsname", "nom", "nombre", "nome", "naam"),
    ),
    # Not "debt" or "owes", whose sign is the other way round.
    "balance": (
        *("balance", "net", "netbalance", "netamount", "saldo", "solde", "bilanz", "result"),
        *("profit", "winnings", "amount", "amountofmoney"),
    ),
    "currency": plain.CURRENCY_LABELS,
}
REQUIRED = ("name", "balance")


def matches(header: list[str], _below: list[str]) -> bool:
    return set(REQUIRED) <= find_columns(plain.keys_without_units(header), LABELS).keys()


def read(table: Table) -> Reading:
    source = table.source
    builder = Builder(source, "Table of balances")
    columns = plain.columns_of(table, LABELS)
    money = plain.MoneyColumn(
        table, columns["balance"], columns.get("currency"), builder.currencies
    )
    sheets: dict[str, dict[str, int]] = {}
    sums: dict[str, int] = {}
    stated_codes: dict[str, str] = {}
    for cells in table.each(until=0.9):
        name = cells[columns["name"]]
        amount, code, stated_code = money.read(cells)
        # Somebody may be called Sum, so the label alone does not make a total.
        if sheets and amount == sums.get(code, 0) and (not name or is_total_label(name)):
            source.warn(LEFT_OUT_AS_TOTAL)
            continue
        member = builder.roster.named(name)
        sheet = sheets.setdefault(code, {})
        sheet[member] = sheet.get(member, 0) + amount
        sums[code] = sums.get(code, 0) + amount
        stated_codes[code] = stated_code
        builder.currencies.hold(code, amount)

    for code, currency in builder.currencies.final().items():
        if gap := sums[code] // fine_step(currency):
            raise LedgerError(
                f"The balances add up to {currency.label(gap)} instead of zero. "
                "Correct a balance, or add a row for whoever is missing."
            )
    for code, sheet in sheets.items():
        if parts := [(who, max(net, 0), max(-net, 0)) for who, net in sheet.items() if net]:
            meaning = sorted(f"{who}:{net}" for who, net in sheet.items() if net)
            entry_id = builder.entry_id("balances", stated_codes[code], *meaning)
            builder.add(Kind.OPENING, None, code, parts, entry_id, "Opening balances")
    return builder.finish(sheets)
