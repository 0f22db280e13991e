"""Tricount's CSV and JSON."""

import csv
import datetime
import io
import json
from decimal import Decimal

import pytest

from ledger_tui.model.entries.entry import Kind
from tests.formats.support import balances, ids, read, refusal, sample, warned

CSV, JSON = sample("tricount-en.csv"), sample("tricount.json")
ROWS = CSV.splitlines()[:-1]


@pytest.mark.parametrize("text", [CSV, JSON], ids=["csv", "json"])
def test_payments_income_and_foreign_bills(text):
    payment, income, museum, _, cabin = read(text).book.entries
    assert (payment.kind, income.total, cabin.note) == (Kind.PAYMENT, -6000, "Cabin & linen")
    terms = museum.terms
    assert (terms.currency.label(terms.amount), terms.rate) == ("48.90 GBP", Decimal("1.172345"))
    assert (museum.total, museum.date) == (5733, datetime.date(2024, 8, 7))


def test_both_files_and_both_languages_have_the_same_ids():
    assert ids(read(CSV)) == ids(read(JSON))
    assert ids(read(sample("tricount-fr.csv"))) == ids(read(CSV))[1:]


def test_headers_in_another_language_go_by_structure():
    german = CSV.replace('"Paid by"', '"Zahler"').replace("Paid by ", "Bezahlt von ")
    assert balances(read(german.replace("Impacted to ", "Betrifft "))) == balances(read(CSV))


def test_columns_that_were_moved_go_by_their_labels():
    csv.writer(file := io.StringIO()).writerows(["x", *row[::-1]] for row in csv.reader(ROWS))
    assert balances(read(file.getvalue())) == balances(read(CSV))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"-77.51"', '"-70.51"', "line 2: The shares add up to 303.01, but the amount is 310.01"),
        ('"1","310.01"', '"1","300.00"', "line 2: The amount is 300.00, but what people paid"),
    ],
)
def test_a_row_is_checked_against_its_own_amount(old, new, cause):
    assert cause in str(refusal(CSV.replace(old, new)))


def test_an_entry_that_is_not_active_is_left_out():
    document = json.loads(JSON)
    registry = document["Response"][0]["Registry"]
    registry["all_registry_entry"][0]["RegistryEntry"]["status"] = "DELETED"
    reading = read(json.dumps(registry))
    assert (len(reading.book.entries), warned(reading, "Entry 1: Left out")) == (4, True)
