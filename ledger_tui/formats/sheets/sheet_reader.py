"""Telling a sheet's header from other rows, and passing the table to the reader for its shape."""

from dataclasses import replace

from ledger_tui.formats.building.ids import member_id_for
from ledger_tui.formats.sheets import balance_sheet, bill_sheet, loan_sheet, person_sheet
from ledger_tui.formats.sheets.evidence import Evidence
from ledger_tui.formats.sheets.layout import Layout, Shape
from ledger_tui.formats.sheets.layout_finding import find_layout, is_night
from ledger_tui.formats.sheets.repaid_rows import repaid_lines
from ledger_tui.formats.sheets.vocabulary import FRAGMENTS, LABELS
from ledger_tui.formats.tables.cell_amounts import is_amount, sign_of
from ledger_tui.formats.tables.labels import PLAIN_NAME, keys_without_units
from ledger_tui.formats.tables.table import CellTable
from ledger_tui.model.books.book import GuessedPeople, Reading

_READERS = {
    Shape.LOANS: loan_sheet.read,
    Shape.BILLS: bill_sheet.read,
    Shape.BALANCES: balance_sheet.read,
    Shape.NETS: person_sheet.read,
    Shape.PAID: person_sheet.read,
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
    Evidence(table, layout).check()
    assert layout.shape
    aside = layout.columns.pop("ignore", [])
    for column in layout.columns.pop("repaid", []):
        aside.append(column)
        layout.repaid_lines = lines = repaid_lines(table, column, layout.get("amount"))
        for table.source.place in (line for line, is_whole in lines.items() if not is_whole):
            raise table.source.refusal(
                f"{table.quoted(column)} does not say that all of this row was repaid, or "
                "none of it. Write yes or no."
            )
    table.use(layout.roles, aside)
    for guess in layout.guesses:
        table.source.warn_of_file(guess.cause, *guess.remedies)
    reading = _READERS[layout.shape](table, layout)
    can_ask = table.source.options.is_attended
    return replace(reading, guessed=_guessed_people(table, layout)) if can_ask else reading


def _guessed_people(table: CellTable, layout: Layout) -> GuessedPeople:
    payer = layout.get("payer")
    is_named = payer is not None and payer not in layout.asked and table.keys[payer] in PLAIN_NAME
    is_like_statement = is_named and "date" in layout and "for" not in layout.roles.values()
    return GuessedPeople(
        file_name=table.source.name,
        never_paid={member_id_for(layout.people[n]): table.names[n] for n in layout.never_paid},
        payers_or_shops=table.names[layout["payer"]] if is_like_statement else "",
    )
