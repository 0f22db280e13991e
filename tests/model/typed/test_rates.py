import re
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named, round_half_away
from ledger_tui.model.typed.typed_amounts import parse_rate, rate_text
from ledger_tui.model.typed.typed_entry import TypedEntry
from tests.model.support import bill, saved, standing_of


def rate(text, pair):
    return parse_rate(text, *map(currency_named, pair.split(">")))


@pytest.mark.parametrize(
    ("text", "pair", "value"),
    [
        ("1.170", "GBP>EUR", "1.17"),
        ("1,170", "GBP>EUR", "1.17"),
        ("1.170", "GBP>XXX", "1.17"),
        ("0.125", "DKK>EUR", "0.125"),
        ("150.250", "USD>JPY", "150.25"),
        ("9.250", "JPY>KRW", "9.25"),
        ("25,250", "EUR>CZK", "25.25"),
        ("1380", "USD>KRW", "1380"),
        ("1,380.50", "USD>KRW", "1380.5"),
        ("93.17/100", "USD>EUR", "0.9317"),
        ("1.00+2%", "USD>EUR", "1.02"),
        ("1.07 EUR", "CHF>EUR", "1.07"),
        ("1 EUR = 25.25 CZK", "EUR>CZK", "25.25"),
        ("100 Kč = €4", "CZK>EUR", "0.04"),
        ("eur=25 czk", "CZK>EUR", "0.04"),
        ("25 CZK/EUR", "CZK>EUR", "0.04"),
        ("25 CZK per EUR", "EUR>CZK", "25"),
        ("1 USD = $1.25", "CAD>USD", "0.8"),
    ],
)
def test_rates_are_read_as_people_type_them(text, pair, value):
    assert rate(text, pair) == Decimal(value)


def test_a_plain_rate_is_stored_with_the_digits_that_were_typed():
    assert str(rate(" 1,10 ", "CHF>EUR")) == "1.10"


@pytest.mark.parametrize(
    ("text", "pair", "reason"),
    [
        ("1,380", "USD>KRW", "1380 or 1.38"),
        ("25.400", "USD>VND", "25400 or 25.4"),
        ("17,650", "EUR>IDR", "17650 or 17.65"),
        ("95.000", "BTC>EUR", "95000 or 95"),
        ("1/1,380", "KRW>USD", "1380 or 1.38"),
        ("1 USD = 1,380 KRW", "KRW>USD", "1380 or 1.38"),
        ("1,380", "USD>XXX", "1380 or 1.38"),
        ("0", "USD>EUR", "more than zero"),
        ("0 USD = 1 EUR", "USD>EUR", "more than zero"),
        ("1\n07", "USD>EUR", "line break"),
        ("25.25 CZK", "CZK>EUR", "not a rate"),
        ("1 = 25.25", "CZK>EUR", "not a rate"),
        ("$1 = $1.25", "CAD>USD", "not a rate"),
        ("1 USD = 25.25 CZK", "CZK>EUR", "not a rate"),
        ("1/1" + "0" * 40, "CZK>EUR", "close to zero"),
    ],
)
def test_a_rate_is_never_guessed(text, pair, reason):
    with pytest.raises(LedgerError, match=reason) as refusal:
        rate(text, pair)
    assert refusal.value.field == "rate"


@pytest.mark.parametrize("text", ["1/25.25", "1 EUR = 25.25 CZK", "25.25 CZK = 1 EUR"])
def test_an_inverted_rate_reopens_as_it_was_meant(text):
    standing = standing_of()
    entry = bill(standing, "101 CZK", rate=text)
    assert (entry.total, entry.currency.code) == (400, "EUR")
    assert TypedEntry.of(entry, standing).fields["rate"] == "1/25.25"


def test_a_stored_rate_that_looks_like_thousands_reopens():
    assert rate(rate_text(Decimal("1.375")), "USD>KRW") == Decimal("1.375")


def test_half_a_cent_at_an_endless_rate_is_rounded_like_any_other():
    assert bill(standing_of(), "0.14 DKK", rate="1/28").total == 1


@given(st.integers(10**6, 10**7), st.integers(1, 10**6), st.integers(1, 10**6))
def test_any_quotient_gives_the_exact_cents_and_saves_again_unchanged(cents, got, paid):
    standing = standing_of()
    entry = bill(standing, f"{cents}/100", currency="CZK", rate=f"{got}/{paid}")
    assert entry.total == round_half_away(Fraction(cents * got, paid))
    assert re.fullmatch(r"[0-9]{1,40}(\.[0-9]{1,60})?", f"{entry.terms.rate:f}")
    again = saved(TypedEntry.of(entry, standing), standing)
    assert (again.terms, again.parts) == (entry.terms, entry.parts)
