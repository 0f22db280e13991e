"""Tables of loans and of balances."""

import pytest

from ledger_tui.model.entries.entry import Kind
from tests.formats.support import LOANS, balances, parts, read, refusal, sample, sheets, warned


def test_loans():
    reading = read(sample("loans.csv"))
    assert balances(reading) == {
        "Ana": "-938.25",
        "Björn": "1210.50",
        "Chloé": "27.75",
        "Dmitri": "-300.00",
    }
    first = reading.book.entries[0]
    assert (first.kind, first.note) == (Kind.LOAN, "Deposit, first half")
    assert (reading.warnings, reading.totals) == ([], None)


@pytest.mark.parametrize(
    "table",
    [
        "Debtor,Creditor,Amount of money\nAna,Ben,5\n",
        "AMOUNT,LENDER,BORROWER\n5,Ben,Ana\n",
        "Schuldner;Gläubiger;Betrag\nAna;Ben;5\n",
    ],
)
def test_headers_in_other_words_and_orders(table):
    assert balances(read(table)) == {"Ana": "-5.00", "Ben": "5.00"}


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("from,to,amount\nAna,Ben,5\n", "line 1: The headers “from” and “to” do not say who lent"),
        ("borrower,amount\nAna,5\n", "needs a column called “lender”"),
        ("borrower,lender,amount,amount\nAna,Ben,5,6\n", "Two columns are called"),
        (f"{LOANS}Ana,,5\n", "line 2: The lender is missing"),
        (f"{LOANS}Ana, ANA,5\n", "line 2: “Ana” is both borrower and lender"),
        (f"{LOANS}Ana,Ben,0.1234567\n", "limit of 6 decimals"),
        ("name,balance\nAna,5\nBen,-4.75\n", "add up to 0.25 instead of zero"),
        ("name,balance,currency\nAna,5,EUR\nBen,-5,USD\n", "add up to 5.00 EUR"),
        ("name,balance\nAna,5\n,-5\n", "line 3: A name is missing"),
    ],
)
def test_refusals(table, cause):
    assert cause in str(refusal(table))


def test_names_compare_without_case_and_near_misses_are_pointed_out():
    reading = read(f"{LOANS}Zoé,Ben,1\nZOÉ,ben,2\nZoe,Ben,4\n")
    assert balances(reading) == {"Zoé": "-3.00", "Zoe": "-4.00", "Ben": "7.00"}
    assert warned(reading, "Line 4: “Zoe” and “Zoé” count as two people")


def test_a_negative_loan_is_a_repayment():
    reading = read(f"{LOANS}Ana,Ben,-5\n")
    assert reading.book.entries[0].kind is Kind.PAYMENT
    assert parts(reading) == {"Ana": (500, 0), "Ben": (0, 500)}
    assert warned(reading, "negative")


def test_whatever_is_left_out_is_named():
    reading = read("borrower,lender,amount,cash\nAna,Ben,5,yes\nAna,Ben,0,\nTotal,,5,\n")
    assert len(reading.book.entries) == 1
    assert [each.worded() for each in reading.warnings] == [
        "These columns were not read: “cash”.",
        "Line 3: Left out, because the amount is zero.",
        "Line 4: Left out as a total of the other rows.",
    ]


def test_control_characters_do_not_get_in():
    book = read("borrower,lender,amount,note\nA\x1bna,Ben,5,bell\x07\u202e\n").book
    assert (book.members[0].name, book.entries[0].note) == ("Ana", "bell")


def test_unnamed_money_stays_apart_from_a_commoner_currency():
    reading = read("borrower,lender,amount,currency\nA,B,1,USD\nA,B,2,USD\nA,B,4,\n")
    assert reading.book.currency.code == ""
    assert {code: sheet["B"] for code, sheet in sheets(reading.book).items()} == {
        "USD": "3.00",
        "": "4.00",
    }


@pytest.mark.parametrize(
    ("days", "order"), [((3, 1, 1), ["c", "b", "a"]), ((2, 3, 1, 1), ["c", "d", "a", "b"])]
)
def test_entries_come_oldest_first(days, order):
    rows = "".join(
        f"2025-01-0{day},{note},A,B,1\n" for day, note in zip(days, "abcd", strict=False)
    )
    assert [entry.note for entry in read(f"date,note,{LOANS}{rows}").book.entries] == order


def test_balances_are_one_opening_entry():
    reading = read(sample("balances.csv"))
    assert [entry.kind for entry in reading.book.entries] == [Kind.OPENING]
    assert balances(reading) == {"Ana": "-1200.75", "Björn": "1000.50", "Chloé": "200.25"}


def test_a_dash_is_the_accounting_formats_zero():
    assert balances(read("name,balance\nAna,€ 5.00\nBen,€ -\nCai,€ (5.00)\n")) == {
        "Ana": "5.00",
        "Cai": "-5.00",
    }


def test_rows_of_one_name_add_up_and_the_settled_are_members():
    reading = read("player,net\nAna,5\nSum,-8\nana,3\nCai,0\nTotal,0\n")
    assert balances(reading) == {"Ana": "8.00", "Sum": "-8.00"}
    assert [member.name for member in reading.book.members] == ["Ana", "Sum", "Cai"]
