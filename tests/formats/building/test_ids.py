"""Entry ids, by which a group knows what it has already imported."""

import json

import pytest

from ledger_tui.model.money import currency_named
from tests.formats.support import LOANS, SPLITWISE, ids, read, sample

FIRST_IDS = {
    "loans.csv": "343f887b073ddcb3b036fb9d3db535b8",
    "balances.csv": "8e0679fb81fa7414e0fc6b0129fd3c9c",
    "splitwise.csv": "b2f39bfdff45f04b7bfede4bb8f4eaf2",
    "spliit.json": "044ee1f0044d1aa7935c2b214db9edda",
    "ihatemoney.csv": "c7cd16c4227a136963c226f7920a71b8",
    "cospend.csv": "2f6f37b0290e88e60d897d4d99c2223b",
}


@pytest.mark.parametrize("name", FIRST_IDS)
def test_ids_never_change(name):
    """Groups on disk hold these ids. With others, every imported file would look new."""
    assert ids(read(sample(name)))[0] == FIRST_IDS[name]


def test_identical_rows_are_two_entries_and_a_third_is_new():
    two, three = (ids(read(LOANS + "Ana,Ben,5\n" * count)) for count in (2, 3))
    assert len(set(three)) == 3
    assert three[:2] == two


@pytest.mark.parametrize(
    "row",
    [
        "Ana,Ben,5.01,2025-01-05,tea,EUR",
        "Ben,Ana,5,2025-01-05,tea,EUR",
        "Ana,Ben,5,2025-01-06,tea,EUR",
        "Ana,Ben,5,2025-01-05,cake,EUR",
        "Ana,Ben,5,2025-01-05,tea,USD",
    ],
)
def test_a_row_that_means_something_else_has_another_id(row):
    header = "borrower,lender,amount,date,note,currency\n"
    assert ids(read(header + row)) != ids(read(header + "Ana,Ben,5,2025-01-05,tea,EUR"))


def test_the_groups_currency_does_not_change_an_id():
    table = f"{LOANS}Ana,Ben,5\n"
    assert ids(read(table, currency=currency_named("JPY"))) == ids(read(table))


def test_a_later_splitwise_export_in_another_language_with_other_members():
    earlier = read(
        f"{SPLITWISE}2025-01-05,Tea,Groceries,4.00,JPY,2.00,-2.00\n"
        "2025-01-06,Ben paid Ana,Payment,2.00,JPY,-2.00,2.00\n"
    )
    later = read(
        "Datum,Beschreibung,Kategorie,Kosten,Währung,Cai,Ben (removed),Ana\n"
        "2025-01-05,Tea,Lebensmittel,4.00,JPY,0.00,-2.00,2.00\n"
        "2025-01-06,Ben zahlte Ana,Zahlung,2.00,JPY,0.00,2.00,-2.00\n"
        "2025-01-07,Bus,Allgemein,5.00,JPY,2.50,0.00,-2.50\n"
    )
    assert ids(later)[:2] == ids(earlier)
    assert later.book.members[1].id == earlier.book.members[1].id


def test_a_later_spliit_export_leaves_earlier_entries_as_they_were():
    document = json.loads(sample("spliit.json"))
    document["expenses"][0]["amount"] = 1000
    later = read(json.dumps(document))
    del document["expenses"][3:]
    assert later.book.entries[:3] == read(json.dumps(document)).book.entries


def test_both_exports_of_i_hate_money_have_the_same_ids():
    assert ids(read(sample("ihatemoney.csv"))) == ids(read(sample("ihatemoney.json")))
