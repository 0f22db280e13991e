"""A field, a cell and a chat message mean the same by any text that they accept."""

import contextlib
import datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.formats.picks.message_amounts import amounts_in
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from ledger_tui.model.typed.typed_amounts import parse_amount
from ledger_tui.model.typed.typed_dates import parse_date
from tests.formats.support import read, refusal

GBP, JPY, KWD = map(currency_named, ("GBP", "JPY", "KWD"))


def table(amount="1", date="2026-01-13"):
    return f"borrower;lender;amount;date\nAna;Ben;{amount};{date}\n"


def typed(text, currency):
    return currency.whole_units(parse_amount(text, currency))


def in_a_cell(text, **options):
    [entry] = read(table(text), **options).book.entries
    return entry.currency.whole_units(entry.total)


def in_a_message(text):
    [figure] = amounts_in(f"tea {text}", 2026, "", None).figures
    return figure.readings


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12,50", "12.5"),
        ("1.200,-", "1200"),
        ("1'234.380", "1234.38"),
        ("12,34,567", "1234567"),
        ("1\u202f234,56", "1234.56"),
        ("１２．５", "12.5"),
        ("١٢٫-", "12"),
        ("١٬٢٣٤٫٥", "1234.5"),
    ],
)
def test_a_number_has_one_value_everywhere(text, value):
    assert typed(text, KWD) == in_a_cell(text) == Decimal(value)
    assert in_a_message(text) == (Decimal(value),)


@given(st.text("0123456789" * 2 + ".,'", min_size=1, max_size=9))
def test_a_typed_number_is_one_of_the_values_that_a_cell_may_have(text):
    in_cells = set()
    for mark in ".,":
        with contextlib.suppress(LedgerError, ValueError):
            in_cells.add(in_a_cell(text, decimal=mark))
    for currency in (GBP, JPY, KWD):
        with contextlib.suppress(LedgerError):
            value = typed(text, currency)
            assert not value or value in in_cells


def test_arabic_marks_have_one_meaning_each():
    assert (in_a_cell("٤٬٣٨٠"), in_a_cell("٤٫٣٨٠")) == (4380, Decimal("4.38"))
    assert (typed("٤٬٣٨٠", KWD), typed("٤٫٣٨٠", KWD)) == (4380, Decimal("4.38"))


def test_a_raised_digit_is_no_part_of_a_number():
    assert "not an amount" in str(refusal(table("10²")))


def test_a_dash_for_the_cents_is_not_overruled_by_another_cell():
    assert "different decimal marks" in str(refusal(table("1.200,-") + "Ben;Ana;2.50;\n"))


@pytest.mark.parametrize("text", ["GBP.50", "12.50.100", "1..", "(12.50)", "(١٢٫٥)"])
def test_a_field_asks_again_where_a_cell_follows_custom(text):
    with pytest.raises(LedgerError):
        parse_amount(text, GBP)


def test_a_currency_has_the_same_names_everywhere():
    assert typed("5 pounds", GBP) == in_a_cell("5 pounds") == 5
    assert read(table("5 pounds")).book.currency == GBP
    assert amounts_in("tea 5 pounds", 2026, "", None).figures[0].codes[0] == "GBP"


@pytest.mark.parametrize(
    ("text", "day"),
    [("3. März 2025", "2025-03-03"), ("1er août 2025", "2025-08-01"), ("13/1/69", "2069-01-13")],
)
def test_a_date_is_the_same_day_everywhere(text, day):
    [entry] = read(table(date=text)).book.entries
    assert parse_date(text) == entry.date == datetime.date.fromisoformat(day)
    assert amounts_in(text, 2026, "", None) is None
