"""Entry ids, by which a group knows what it has already imported."""

import hashlib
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
# Digests of all the ids that release 1.0.0 gave a file.
FROM_RELEASE_1 = {
    "loans.csv": "e4a55393958d",
    "splitwise.csv": "6f4b47f34c3d",
    "cospend.csv": "6a38c313c5f0",
    "ihatemoney.json": "89e8fa1d8895",
    "spliit.json": "26471f34d32a",
    "Who,Amount,With\nAna,5,Ben\nBen,-5,Ana\n": "80359a3b0680",
    "Date,Player,Buy-in,Cash-out,Net\n3/4/2024,Ana,20,25,5\n,Ben,20,15,-5\n": "80359a3b0680",
    # It misread these. With the same ids, importing one again counts nothing twice.
    "spliit-settled.json": "3b78e4532251",
    "bills-creditor-debtor.csv": "da48bdbc49d8",
    "Date,Item,Payer,Amount,Currency,Ana,Ben\n2025-01-05,tea,Ana,30,EUR,10,20\n": "49a9d659ca70",
    "Creditor,Debtor,Amount (BGN),Expense,Time\nAna,Ben,5,tea,2025-01-05\n": "8a5657a84e22",
}


@pytest.mark.parametrize("name", FIRST_IDS)
def test_ids_never_change(name):
    """Groups on disk hold these ids. With others, every imported file would look new."""
    assert ids(read(sample(name)))[0] == FIRST_IDS[name]


@pytest.mark.parametrize(
    ("content", "digest"), FROM_RELEASE_1.items(), ids=range(len(FROM_RELEASE_1))
)
def test_every_row_has_the_id_that_release_1_gave_it(content, digest):
    text = content if "\n" in content else sample(content)
    assert hashlib.md5("".join(sorted(ids(read(text)))).encode()).hexdigest()[:12] == digest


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
