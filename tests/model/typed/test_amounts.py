from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency, currency_named
from ledger_tui.model.typed.typed_amounts import (
    amount_and_code,
    amount_text,
    parse_amount,
    parse_weight,
)

EUR, JPY, KWD, IDR, INR, TND, IQD, USD = map(
    currency_named, ("EUR", "JPY", "KWD", "IDR", "INR", "TND", "IQD", "USD")
)


@pytest.mark.parametrize(
    ("text", "currency", "amount"),
    [
        ("12.5", EUR, 1250),
        ("12,50", EUR, 1250),
        ("1.234,56", EUR, 123456),
        ("1,234.56", EUR, 123456),
        ("1 234,56", EUR, 123456),
        ("1,234,567", EUR, 123456700),
        ("€12", EUR, 1200),
        ("12 eur", EUR, 1200),
        (".5", EUR, 50),
        ("90/3+4", EUR, 3400),
        ("2*(3+0.5)", EUR, 700),
        ("10/3", EUR, 333),
        ("-19.99", EUR, -1999),
        ("1,500", JPY, 1500),
        ("1.500", KWD, 1500),
        ("999999999999.99", EUR, 99999999999999),
        ("120+10%", EUR, 13200),
        ("100+20-10%", EUR, 10800),
        ("9.99*15%", EUR, 150),
        ("200+8.875%", USD, 21775),
        ("1,500*1.1", JPY, 1650),
        ("3x4.50", EUR, 1350),
        ("3 × €4.50", EUR, 1350),
        ("1½", EUR, 150),
        ("12,-", EUR, 1200),
        ("€ 1.200,– + 3", EUR, 120300),
        ("12.--", EUR, 1200),
        ("12.-5", EUR, 700),
        ("1'234.50\n", EUR, 123450),
        ("\u200e١٢٫٥", EUR, 1250),
        ("1500円", JPY, 1500),
        ("￥１，５００", JPY, 1500),
        ("3*1,500", JPY, 4500),
        ("Rp 50.000", IDR, 5000000),
        ("Rp.1.250.000,-", IDR, 125000000),
        ("Rs.50", INR, 5000),
        ("₹1,23,456", INR, 12345600),
        ("$.50", USD, 50),
        ("USD$ 5", USD, 500),
        ("1,500", TND, 1500),
        ("£5", Currency("", 2), 500),
        ("5 point", Currency("POINT", 0), 5),
    ],
)
def test_amounts_are_read_as_people_type_them(text, currency, amount):
    assert parse_amount(text, currency) == amount


@pytest.mark.parametrize(
    ("text", "currency", "reason"),
    [
        ("", EUR, "needed"),
        ("1.2345", EUR, "at most 2 decimals"),
        ("1,234", EUR, "more than 2 decimals. Did you mean 1234"),
        ("12.500", EUR, "12500 or 12.5"),
        ("1.5", JPY, "no decimals"),
        ("1/0", EUR, "zero"),
        ("$5", EUR, "not EUR"),
        ("1e3", EUR, "not an amount"),
        ("2**8", EUR, "not an amount"),
        ("__import__('os')", EUR, "not an amount"),
        ("1000000000000", EUR, "limit"),
        ("120\n350", EUR, "line break"),
        ("120\t350", EUR, "tab"),
        ("120\u2028350", EUR, "line break"),
        ("1200 350", EUR, "not an amount"),
        ("12€500", EUR, "not an amount"),
        ("10²", EUR, "not an amount"),
        ("50¢", USD, "not an amount"),
        ("10%", EUR, "not an amount"),
        ("40 CHF", EUR, "CHF is not EUR"),
        ("40*1.075", EUR, "1075 or 1.0750"),
        ("1000*1.080", JPY, "1080 or 1.08"),
        ("12.99*150.250", JPY, "150250 or 150.25"),
        ("1,500", KWD, "1500 or 1.5"),
        ("25.000", IQD, "25000 or 25"),
    ],
)
def test_what_cannot_be_read_exactly_is_refused(text, currency, reason):
    with pytest.raises(LedgerError, match=reason) as refusal:
        parse_amount(text, currency)
    assert refusal.value.field == "amount"


@given(st.integers(-(10**12) + 1, 10**12 - 1), st.sampled_from([0, 2, 3, 4]))
def test_what_is_shown_reads_back_the_same(amount, decimals):
    currency = Currency("", decimals)
    assert parse_amount(currency.plain(amount), currency) == amount
    assert parse_amount(currency.format(amount), currency) == amount


@given(st.text("0123456789.,+-*/() €e'%x½\n", max_size=14))
def test_any_text_is_an_integer_or_our_own_error(text):
    try:
        amount = parse_amount(text, EUR)
    except LedgerError as error:
        assert error.field == "amount"
    else:
        assert type(amount) is int


def test_a_currency_code_can_be_typed_with_the_amount():
    assert amount_and_code("40 chf") == ("40", "CHF")
    assert amount_and_code("40 abc") == ("40 abc", "")
    assert amount_and_code("12chf500") == ("12chf500", "")


@given(st.integers(-(10**7), 10**7), st.sampled_from([EUR, KWD, IQD, IDR, Currency("IDR", 3)]))
def test_an_amount_put_into_a_field_reads_back_the_same(amount, currency):
    assert parse_amount(amount_text(amount, currency), currency) == amount


@pytest.mark.parametrize(("text", "weight"), [("0", "0"), ("0,5", "0.5"), ("3/2", "1.5")])
def test_a_usual_share(text, weight):
    assert parse_weight(text) == Decimal(weight)


@pytest.mark.parametrize("text", ["", "-1", "1,500", "2 EUR", "nan", "1" * 16])
def test_what_is_no_usual_share(text):
    with pytest.raises(LedgerError) as refusal:
        parse_weight(text)
    assert refusal.value.field == "weight"
