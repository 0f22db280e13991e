"""Amounts, rates and weights as people type them. All share the reader in `arithmetic`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import ROUND_UP, Context, Decimal
from fractions import Fraction

from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.magnitudes import is_priced_in_thousands, rough_rate
from ledger_tui.model.money import Currency, is_currency_code, round_half_away
from ledger_tui.model.typed.arithmetic import (
    CURRENCY_MARK,
    Readings,
    Unreadable,
    number_text,
    plain_spelling,
    readings_of,
)
from ledger_tui.model.typed.typed_currencies import Sign, take_signs

# These have three decimals and are written with a decimal comma, so there 1,500 is one and a half.
_DECIMAL_COMMA = ("TND", "LYD")
_LARGEST_NUMBER = 10**15
_MOST_DECIMALS = 30
# A rate such as 1/25.25 is cut to this many digits. Rounding it up keeps an exact half cent
# from falling just short, and so from being rounded the other way.
_ENDLESS = Context(prec=18, rounding=ROUND_UP)
_EXACT = Context(prec=60)
_BRACKETED = re.compile(r"\(([0-9.,٫' ]+)\)")
_PER = re.compile(r"(.*[0-9)] ?[^0-9\s./)]+\.?) ?(?:/| per ) ?([^0-9]+)")


def parse_amount(text: str, currency: Currency, field: str = "amount") -> int:
    """Minor units. A product or quotient is rounded; a number that is too precise is refused."""
    if not text.strip():
        raise LedgerError("An amount is needed.", field)
    with _refusing(text, "an amount like 12.50", field):
        spelling, signs = take_signs(plain_spelling(text, field), [currency.code])
        for sign in signs:
            if not sign.fits(currency):
                own = currency.code or "this entry's money"
                raise LedgerError(f"{sign.text} is not {own}: set the entry's currency.", field)
        readings = readings_of(spelling, field)
    # To a calculator (12.50) is 12.50, but to a bookkeeper it is -12.50.
    if bracketed := _BRACKETED.fullmatch(spelling.replace(CURRENCY_MARK, "").strip()):
        number = bracketed[1].strip()
        raise LedgerError(
            f"({number}) has two readings. Did you mean {number} or -{number}?", field
        )
    value = _amount_meant(readings, currency, field)
    if readings.may_round:
        value = Fraction(round_half_away(value * currency.unit), currency.unit)
    return currency.minor_units(value, field)


def _amount_meant(readings: Readings, currency: Currency, field: str) -> Fraction:
    if not readings.doubtful:
        return readings.as_decimal
    in_thousands = is_priced_in_thousands(currency)
    if currency.decimals < 3:
        if (in_thousands or not currency.decimals) and not readings.may_be_rate:
            return readings.as_thousands
        number = readings.doubtful[0]
        if not readings.may_round and not number.endswith("0"):
            too_fine = f"As a fraction, {number} has more than {currency.decimals} decimals."
            raise LedgerError(f"{too_fine} Did you mean {re.sub('[.,]', '', number)}?", field)
    elif not in_thousands and (currency.code in _DECIMAL_COMMA or not _has_comma(readings)):
        return readings.as_decimal
    raise readings.refusal(field)


def amount_text(amount: int, currency: Currency) -> str:
    """The amount as text for a field, which `parse_amount` reads back the same."""
    if is_priced_in_thousands(currency):
        return "-" * (amount < 0) + number_text(currency.whole_units(abs(amount)))
    return currency.plain(amount)


def amount_and_code(text: str) -> tuple[str, str]:
    """Take the currency code out of `40 CHF`, if it stands before or after all the digits."""
    for found in re.finditer(r"(?<![A-Za-z])[A-Za-z]{3,4}(?![A-Za-z])", text):
        before, after = text[: found.start()], text[found.end() :]
        is_inside = re.search("[0-9]", before) and re.match(r"\s*[0-9]", after)
        if is_currency_code(found[0].upper()) and not is_inside:
            return (before + after).strip(), found[0].upper()
    return text, ""


def parse_rate(text: str, foreign: Currency, own: Currency, field: str = "rate") -> Decimal:
    """How much of `own` one unit of `foreign` buys: `1.07`, `1/25.25`, `1 EUR = 25.25 CZK`."""
    example = f"a rate like 1.07, or 1 {foreign.code or 'XXX'} = 1.07 {own.code}".rstrip()
    with _refusing(text, example, field):
        readings = _rate_readings(plain_spelling(text, field), foreign, own, field)
    if min(readings.as_decimal, readings.as_thousands) <= 0:
        raise LedgerError("A rate must be more than zero.", field)
    if readings.as_decimal != readings.as_thousands:
        expected = rough_rate(foreign, own)
        decimal, thousands = (max(each / expected, expected / each) for each in readings[:2])
        is_unnamed = not (foreign.code and own.code)
        if thousands < 2 * decimal or (is_unnamed and _has_comma(readings)):
            raise readings.refusal(field)
    rate = stored_number(readings.as_decimal, field)
    is_plain = re.fullmatch(r"[0-9]+[.,][0-9]{1,12}", text.strip())
    return Decimal(text.replace(",", ".")) if is_plain else rate  # 1.10 keeps its zero.


def _rate_readings(spelling: str, foreign: Currency, own: Currency, field: str) -> Readings:
    if per := _PER.fullmatch(spelling):
        spelling = f"{per[1]} = 1 {per[2]}"
    sides = [take_signs(side, [foreign.code, own.code]) for side in spelling.split("=")]
    if len(sides) == 1 and _all_fit(sides[0][1], own):
        return readings_of(sides[0][0], field)
    if len(sides) != 2:
        raise Unreadable
    orders = [
        (one[0], other[0])
        for one, other in (sides, sides[::-1])
        if _all_fit(one[1], foreign) and _all_fit(other[1], own)
    ]
    if len(orders) != 1:
        raise Unreadable
    # A side that is only a currency is one unit of it.
    given, got = (
        readings_of(side if re.search("[0-9]", side) else f"1{side}", field) for side in orders[0]
    )
    if min(*given[:2], *got[:2]) <= 0:
        raise LedgerError("A rate must be more than zero.", field)
    return got._replace(
        as_decimal=got.as_decimal / given.as_decimal,
        as_thousands=got.as_thousands / given.as_thousands,
        doubtful=got.doubtful + given.doubtful,
    )


def rate_text(rate: Decimal) -> str:
    """A stored rate as short text that `parse_rate` reads back the same: `1.07`, `1/25.25`."""
    if len(rate.as_tuple().digits) > _ENDLESS.prec - 4:
        near = Fraction(rate).limit_denominator(10**8)
        if near > 0 and _as_decimal(near) == rate != near:
            if is_decimal(1 / near):
                return f"1/{number_text(_as_decimal(1 / near))}"
            return f"{near.numerator}/{near.denominator}"
    return number_text(rate)


def parse_weight(text: str) -> Decimal:
    """A member's usual share: zero or more."""
    field = "weight"
    readings = number_readings(text, field)
    if readings.as_decimal != readings.as_thousands:
        raise readings.refusal(field)
    if readings.as_decimal < 0:
        raise LedgerError("A share cannot be negative.", field)
    return stored_number(readings.as_decimal, field)


def number_readings(text: str, field: str, *, percentage: bool = False) -> Readings:
    """Read a number with no currency. In a `percentage`, a percent sign adds nothing."""
    with _refusing(text, "a number like 2 or 0.85", field):
        spelling, signs = take_signs(plain_spelling(text, field), ())
        if signs or (percentage and re.search(r"%\s*[0-9.,]", spelling)):
            raise Unreadable
        return readings_of(spelling.replace("%", "") if percentage else spelling, field)


def is_decimal(number: Fraction) -> bool:
    """Whether a decimal of a length that files can hold is exactly this number."""
    return not 10**_MOST_DECIMALS % number.denominator


def stored_number(number: Fraction, field: str) -> Decimal:
    """The number as it is kept. One with endless digits is cut short."""
    if abs(number) >= _LARGEST_NUMBER:
        raise LedgerError(f"A number must stay below {_LARGEST_NUMBER:,}.", field)
    if 0 < abs(number) * 10**_MOST_DECIMALS < 1:
        raise LedgerError("That number is too close to zero.", field)
    return _as_decimal(number)


def _as_decimal(number: Fraction) -> Decimal:
    return (_EXACT if is_decimal(number) else _ENDLESS).divide(*number.as_integer_ratio())


def _all_fit(signs: list[Sign], currency: Currency) -> bool:
    return all((currency.code or "XXX") in sign.codes for sign in signs)


def _has_comma(readings: Readings) -> bool:
    return any("," in number for number in readings.doubtful)


@contextmanager
def _refusing(text: str, example: str, field: str) -> Iterator[None]:
    try:
        yield
    except Unreadable:
        raise LedgerError(f"{excerpt(text)} is not {example}.", field) from None
