import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency, currency_named
from ledger_tui.model.typed.amounts import amount_and_code, parse_amount

EUR, JPY, KWD = map(currency_named, ("EUR", "JPY", "KWD"))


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
    ],
)
def test_amounts_are_read_as_people_type_them(text, currency, amount):
    assert parse_amount(text, currency) == amount


@pytest.mark.parametrize(
    ("text", "currency", "reason"),
    [
        ("", EUR, "needed"),
        ("1.2345", EUR, "at most 2 decimals"),
        ("1,234", EUR, "Did you mean 1234"),
        ("1.5", JPY, "no decimals"),
        ("1/0", EUR, "zero"),
        ("$5", EUR, "not EUR"),
        ("1e3", EUR, "not an amount"),
        ("2**8", EUR, "not an amount"),
        ("__import__('os')", EUR, "not an amount"),
        ("1000000000000", EUR, "limit"),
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


@given(st.text("0123456789.,+-*/() €e'", max_size=14))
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
