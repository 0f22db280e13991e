"""Splitwise's CSV, whose cells are nets."""

import pytest

from ledger_tui.model.entries.entry import Kind, Split, balances_of
from tests.formats.support import (
    SPLITWISE,
    balances,
    parts,
    read,
    refusal,
    sample,
    sheets,
    warned,
)


def test_an_export_in_two_currencies_matches_its_totals():
    reading = read(sample("splitwise.csv"))
    assert sheets(reading.book) == {
        "EUR": {"Ana": "616.67", "Björn": "-53.33", "Chloé": "-563.34"},
        "SEK": {"Ana": "20.00", "Björn": "10.00", "Chloé": "-30.00"},
    }
    assert reading.totals == balances_of(reading.book.entries)
    assert (reading.book.currency.code, reading.warnings) == ("EUR", [])


def test_the_totals_are_the_files_and_not_our_sums():
    reading = read(f"{SPLITWISE}2025-01-05,Tea,General,4,EUR,2,-2\n2025-01-06,Saldo, , ,EUR,9,-9\n")
    assert [list(sheet.values()) for sheet in reading.totals.values()] == [[900, -900]]
    assert balances(reading)["Ana"] == "2.00"


def test_the_cost_is_kept_and_the_payers_are_reconstructed():
    reading = read(sample("splitwise.csv"))
    assert parts(reading, 0) == {"Ana": (168000, 56000), "Björn": (0, 56000), "Chloé": (0, 56000)}
    assert parts(reading, 2) == {"Ana": (5000, 3000), "Björn": (4000, 3000), "Chloé": (0, 3000)}
    assert reading.book.entries[1].terms.split is Split.EVEN


def test_a_payment_goes_from_whoever_has_the_positive_net():
    reading = read(sample("splitwise.csv"))
    assert reading.book.entries[3].kind is Kind.PAYMENT
    assert parts(reading, 3) == {"Björn": (50000, 0), "Ana": (0, 50000)}


@pytest.mark.parametrize(
    ("header", "payment"),
    [
        ("Datum,Beschreibung,Kategorie,Kosten,Währung", "Zahlung"),
        ("Fecha,Descripción,Categoría,Coste,Moneda", "Pago"),
        ("日付,概要,カテゴリ,費用,通貨", "支払い"),
    ],
)
def test_any_language(header, payment):
    reading = read(f"{header},Ana,Ben\n\n2025-01-05,x,{payment},4.00,EUR,4.00,-4.00\n")
    assert reading.book.entries[0].kind is Kind.PAYMENT
    assert balances(reading) == {"Ana": "4.00", "Ben": "-4.00"}


def test_an_export_between_friends_begins_with_a_note():
    reading = read(f"Note: group expenses are left out\n\n{SPLITWISE}2025-01-05,x,y,4,EUR,2,-2\n")
    assert (balances(reading)["Ana"], reading.warnings) == ("2.00", [])


def test_members_may_have_the_names_of_columns():
    reading = read(
        "Date,Description,Category,Cost,Currency,Name,Balance\n2025-01-05,x,y,4,EUR,2,-2"
    )
    assert balances(reading) == {"Name": "2.00", "Balance": "-2.00"}


def test_two_people_of_one_name_stay_two():
    reading = read(SPLITWISE.replace("Ben", "Ana") + "2025-01-05,x,y,4,EUR,2,-2\n")
    assert balances(reading) == {"Ana": "2.00", "Ana (2)": "-2.00"}


def test_an_old_export_with_a_refund_and_a_former_member():
    reading = read(
        "date,description,category,cost,currency,Ana,Ben\n\n"
        "2014-01-05,Gas,General,30.0,USD,20.0,-10.0\n\n"
        "2014-01-06,Refund,General,-8.0,USD,-4.0,4.0\n\n"
        "2014-01-07,Total balance, , ,USD,16.0,-6.0\n"
    )
    assert balances(reading) == {"Ana": "16.00", "Ben": "-6.00", "Former members": "-10.00"}
    assert parts(reading, 1) == {"Ana": (-800, -400), "Ben": (0, -400)}
    assert reading.totals == balances_of(reading.book.entries)
    assert warned(reading, "Line 3: The amounts do not add up to zero")


@pytest.mark.parametrize(
    ("row", "owed"),
    [
        ("1001.00,JPY,500.50,-500.50", "500.5"),
        ("2.250,KWD,1.125,-1.125", "1.125"),
        ("0.0002,BTC,0.0001,-0.0001", "0.000100"),
        ("9.00,HRK,4.50,-4.50", "4.50"),
    ],
)
def test_unusual_currencies_and_decimals_are_kept(row, owed):
    assert balances(read(f"{SPLITWISE}2025-01-05,x,y,{row}\n"))["Ana"] == owed


def test_an_expense_that_nobody_owes_for_keeps_its_cost():
    reading = read(f"{SPLITWISE}2025-01-05,Own ticket,General,9.01,EUR,0.00,0.00\n")
    assert (reading.book.entries[0].total, balances(reading)) == (901, {})
    assert warned(reading, "Nobody owes anything")


def test_a_sum_added_below_the_totals_is_left_out():
    reading = read(sample("splitwise.csv") + "Total,,,,,1273.34,-86.66,-1186.68\n")
    assert reading.totals == read(sample("splitwise.csv")).totals


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("2025-01-05,x,y,4,EUR,2\n", "line 2: The row has 6 of the header's 7 cells"),
        ("2025-01-05,x,y,,EUR,2,-2\n2025-01-06,x,y,4,EUR,2,-2\n", "line 2: The cost is missing"),
        ("2025-01-05,x,y,4,EUR,2,-2\n2025-01-06,x,y,4,EUR,two,-2\n", "line 3: “two” is not"),
    ],
)
def test_bad_rows(rows, cause):
    assert cause in str(refusal(SPLITWISE + rows))


def test_an_export_with_a_deleted_column_is_read_as_a_table_of_nets():
    reading = read("Date,Description,Cost,Currency,Ana,Ben\n2025-01-05,x,4,EUR,2,-2\n")
    assert parts(reading) == {"Ana": (400, 200), "Ben": (0, 200)}
    assert warned(reading, "positive is owed")
