"""Telling a sheet's header from other rows, and passing the table to the reader for its shape."""

from ledger_tui.formats.sheets import balance_sheet, bill_sheet, loan_sheet, net_sheet
from ledger_tui.formats.sheets.layout import Layout, Shape
from ledger_tui.formats.sheets.layout_finding import find_layout, is_night
from ledger_tui.formats.sheets.vocabulary import FRAGMENTS, LABELS, UNCLEAR_PAIRS
from ledger_tui.formats.tables.cell_amounts import is_amount, sign_of
from ledger_tui.formats.tables.labels import keys_without_units
from ledger_tui.formats.tables.table import CellTable
from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.findings import FormatError, GiveRole

_READERS = {
    Shape.LOANS: loan_sheet.read,
    Shape.BILLS: bill_sheet.read,
    Shape.BALANCES: balance_sheet.read,
    Shape.NETS: net_sheet.read,
}
_PEOPLE = {"payer", "lender", "name"}
_MONEY = {"amount", "balance", "buy-in"}


def roles_in(row: list[str]) -> set[str]:
    """The roles that the cells of this row would be labels for."""
    keys = {key for key in keys_without_units(list(filter(None, row))) if len(key) < 40}
    roles = {role for role, labels in LABELS.items() if not keys.isdisjoint(labels)}
    return roles | {
        role for role, parts in FRAGMENTS.items() if any(p in key for p in parts for key in keys)
    }


def matches(header: list[str], _below: list[str]) -> bool:
    """The row has labels for people and for money."""
    roles = roles_in(header)
    return bool(roles & _PEOPLE and roles & _MONEY) and sum(map(bool, header)) > 1


def may_match(header: list[str], below: list[str]) -> bool:
    """The row may head a column for each person, or for each night."""
    if sum(map(bool, header)) < 2:
        return False
    roles = roles_in(header)
    if "name" in roles and any(map(is_night, header)):
        return True
    has_nets = roles and {1, -1} <= set(map(sign_of, below))
    return bool(has_nets or "payer" in roles) and not any(map(is_amount, header))


def read(table: CellTable) -> Reading:
    layout = find_layout(table)
    table.show_roles(layout.roles)
    if layout.shape is None:
        raise _refusal(table, layout)
    ignored = layout.columns.pop("ignore", [])
    table.use(layout.roles, ignored)
    for guess in layout.guesses:
        table.source.warn_of_file(guess.cause, *guess.remedies)
    return _READERS[layout.shape](table, layout)


def _refusal(table: CellTable, layout: Layout) -> FormatError:
    """Say what is missing, and which roles would supply it."""
    source, keys = table.source, keys_without_units(table.header)
    source.place = table.header_line
    asked = {role for role, _ in source.options.columns}
    pair = next((pair for pair in UNCLEAR_PAIRS if set(pair) <= set(keys)), None)
    families = ({"payer", "for"}, {"borrower", "lender"}, {"name", "balance", "buy-in", "cash-out"})
    if sum(bool(asked & roles) for roles in families) > 1:
        cause = "These roles do not go together."
    elif pair and not asked:
        remedies = [GiveRole("For who lent", "lender"), GiveRole("For who borrowed", "borrower")]
        if pair[1] == "payee":
            shops = "If payees are shops, and payers share the bills"
            remedies.append(GiveRole(shops, "note", ("payee",)))
        cause = f"The headers “{pair[0]}” and “{pair[1]}” do not say who lent the money."
        return source.refusal(cause, *remedies)
    elif missing := _missing_role(layout, asked):
        cause = f"The table needs a column called “{missing}”."
        return source.refusal(cause, GiveRole("If it has another name", missing))
    else:
        cause = "No known header was found."
    return source.refusal(
        f"{cause} Bills need the roles payer and amount (and for, if a column says who shares); "
        "loans need borrower, lender and amount; balances need name and balance.",
        GiveRole("To say which column is which"),
    )


def _missing_role(layout: Layout, asked: set[str]) -> str | None:
    if asked & {"name", "balance", "buy-in", "cash-out"}:
        return "balance" if "name" in layout else "name"
    if "borrower" in layout or "lender" in layout:
        return next((role for role in ("lender", "borrower") if role not in layout), "amount")
    if "payer" in layout:
        return "amount"
    return "payer" if "amount" in layout and ("for" in layout or "note" in layout) else None
