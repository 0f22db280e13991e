from decimal import Decimal
from fractions import Fraction

import pytest

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import NO_CURRENCY, Currency, currency_named, round_half_away

EUR, JPY = Currency("EUR", 2), Currency("JPY", 0)


@pytest.mark.parametrize(
    ("code", "decimals"),
    [
        *[("EUR", 2), ("JPY", 0), ("KWD", 3), ("XAU", 2), ("XCG", 2)],
        *[("BGN", 2), ("HRK", 2), ("DEM", 2), ("ITL", 0), ("BYR", 0)],
        *[("BTC", 6), ("ETH", 6), ("USDT", 6), ("GGP", 2)],
    ],
)
def test_current_withdrawn_and_well_known_codes_have_their_decimals(code, decimals):
    assert currency_named(f" {code.lower()} ") == Currency(code, decimals)


@pytest.mark.parametrize("slip", ["EUT", "UDS", "EURO", "EU"])
def test_a_slip_is_no_currency(slip):
    with pytest.raises(LedgerError, match=f"{slip}.* is not a currency code") as refusal:
        currency_named(slip)
    assert refusal.value.field == "currency"


def test_no_code_is_no_currency():
    assert currency_named("") == currency_named("xxx") == NO_CURRENCY
    assert (NO_CURRENCY.title, NO_CURRENCY.label(150)) == ("no currency", "1.50")


@pytest.mark.parametrize(
    ("value", "nearest"), [("0.5", 1), ("1.5", 2), ("2.5", 3), ("2.499", 2), ("0.499", 0), ("0", 0)]
)
def test_halves_round_away_from_zero(value, nearest):
    assert round_half_away(Fraction(value)) == nearest
    assert round_half_away(-Fraction(value)) == -nearest


def test_amounts_are_written_for_programs_and_for_people():
    assert (EUR.plain(-123405), EUR.format(-123405)) == ("-1234.05", "-1,234.05")
    assert (EUR.label(0), EUR.label(-1), JPY.label(1500)) == ("0.00 EUR", "-0.01 EUR", "1,500 JPY")
    assert (EUR.title, EUR.whole_units(-5)) == ("EUR", Decimal("-0.05"))


def test_a_number_that_is_too_precise_is_refused_and_not_rounded():
    assert EUR.minor_units(Decimal("-1.230")) == -123
    with pytest.raises(LedgerError, match=r"^EUR has at most 2 decimals") as refusal:
        EUR.minor_units(Decimal("1.235"), "payers")
    assert refusal.value.field == "payers"
    with pytest.raises(LedgerError, match=r"^JPY has no decimals"):
        JPY.minor_units(Fraction(1, 2))


@pytest.mark.parametrize("sign", [1, -1])
def test_the_limit_is_the_first_amount_that_is_refused(sign):
    assert EUR.minor_units(sign * Decimal("999999999999.99")) == sign * (10**14 - 1)
    with pytest.raises(LedgerError, match="limit") as refusal:
        EUR.minor_units(Decimal(sign * 10**12), "sharers")
    assert refusal.value.field == "sharers"
    with pytest.raises(LedgerError, match="limit"):
        EUR.check_size(sign * 10**15)


def test_a_currency_can_be_a_key():
    assert {EUR: 1}[currency_named("EUR")] == 1
