"""Saying which column is which, and the view of the table from which one says it."""

import pytest

from ledger_tui.cli.remedy_flags import refusal_text
from ledger_tui.model.books.findings import TableView
from tests.formats.support import FILES, asks_for, balances, ids, read, refusal, workbook

UNKNOWN = "Trip\nKes,Mis,Palju,Kellele\nAna,a,30,Ben\nBen,b,8,Ana\n"
ROLES = (("payer", "kes"), ("amount", "Palju"), ("for", "Kellele"))


@pytest.mark.parametrize("separator", ",;\t")
def test_an_unknown_table_is_shown_and_then_read_as_told(separator):
    table = UNKNOWN.replace(",", separator)
    error = refusal(table)
    assert "The headers are “Kes”, “Mis”, “Palju”, “Kellele”" in refusal_text(error)
    assert (asks_for(error), "--column" in refusal_text(error)) == ("columns", True)
    rows = (("Ana", "a", "30", "Ben"), ("Ben", "b", "8", "Ana"))
    assert error.table == TableView(("Kes", "Mis", "Palju", "Kellele"), rows, ("",) * 4)
    reading = read(table, columns=ROLES)
    assert balances(reading) == {"Ana": "22.00", "Ben": "-22.00"}
    assert reading.table.roles == ("payer", "", "amount", "for")


def test_the_same_in_a_workbook():
    data = workbook(Trip=[line.split(",") for line in UNKNOWN.splitlines()])
    assert refusal(data).table.headers == ("Kes", "Mis", "Palju", "Kellele")
    assert balances(read(data, columns=ROLES))["Ana"] == "22.00"


@pytest.mark.parametrize("name", ["1", "Column 1"])
def test_a_table_without_a_header_keeps_its_first_row(name):
    table = "Ana,30\nBen,8\n"
    assert refusal(table).table.headers == ("Column 1", "Column 2")
    assert balances(read(table, columns=(("payer", name), ("amount", "2"))))["Ana"] == "11.00"


def test_from_and_to_are_read_once_told_who_lent():
    table = "from,to,amount\nAna,Ben,5\n"
    assert asks_for(refusal(table)) == "columns"
    assert balances(read(table, columns=(("lender", "to"), ("borrower", "from"))))["Ben"] == "5.00"


def test_the_remedy_for_payees_that_are_shops_works():
    table = "Payer,Payee,Amount\nAna,Bakery,5\nBen,Butcher,9\n"
    assert "--column note=payee" in refusal_text(refusal(table))
    assert balances(read(table, columns=(("note", "payee"),)))["Ben"] == "2.00"


def test_a_recognised_table_can_be_corrected():
    table = "Payer,Cost,Paid,Ana,Ben,Porto\nAna,99,10,x,x,x\n"
    reading = read(table, columns=(("amount", "Paid"), ("ignore", "Porto")))
    assert balances(reading) == {"Ana": "5.00", "Ben": "-5.00"}
    assert reading.table.roles == ("payer", "", "amount", "for", "for", "ignore")


@pytest.mark.parametrize(
    "path",
    [
        path
        for path in sorted(FILES.glob("*.csv"))
        if path.stem.startswith(("b", "poker-", "loans"))
    ],
    ids=lambda path: path.name,
)
def test_giving_the_shown_roles_back_changes_nothing(path):
    first = read(path.read_bytes())
    pairs = zip(first.table.roles, first.table.headers, strict=True)
    again = read(path.read_bytes(), columns=tuple((role or "ignore", at) for role, at in pairs))
    assert (again.format, again.book, again.table.roles) == (
        first.format,
        first.book,
        first.table.roles,
    )


def test_naming_the_note_of_a_table_of_loans_changes_no_id():
    table = "borrower,lender,amount,why\nAna,Ben,5,tea\n"
    assert ids(read(table, columns=(("note", "why"),))) == ids(read(table))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ((("payer", "Nobody"),), "No column is called “Nobody”."),
        ((("payer", "Kes"), ("for", "Kes")), "cannot be both payer and for"),
        ((("payer", "Kes"), ("payer", "Mis")), "Only one column can be the payer"),
        ((("payer", "Kes"),), "needs a column called “amount”"),
        ((("payer", "Kes"), ("balance", "Palju")), "do not go together"),
    ],
)
def test_roles_that_cannot_be_right(columns, cause):
    error = refusal(UNKNOWN, columns=columns)
    assert (asks_for(error), cause in refusal_text(error)) == ("columns", True)


def test_two_columns_of_one_name_are_chosen_by_number():
    table = "Payer,Amount,Amount,People\nAna,5,7,Ben\n"
    assert "--column amount=2 or --column amount=3" in refusal_text(refusal(table))
    assert balances(read(table, columns=(("amount", "3"),)))["Ana"] == "7.00"
