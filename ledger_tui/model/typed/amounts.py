"""Amounts as people type them: `12.5`, `12,50`, `1.234,56`, `€12`, `90/3+4`."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.money import Currency, is_currency_code, round_half_away
from ledger_tui.model.signs import currencies_of

_MAX_LENGTH = 200
_TOKEN = re.compile(r"[0-9.,]+(?:[ '’][0-9]{3}(?![0-9])[0-9.,]*)*|\S")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,])[0-9]{3}(?:\1[0-9]{3})*|(?:,[0-9]{2})+,[0-9]{3})")
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN_NUMBER = re.compile(r"-?(?:[0-9]{1,15}(?:[.,][0-9]{0,12})?|[.,][0-9]{1,12})")
_OPERATOR_SPELLINGS = str.maketrans("×÷−–", "*/--")


def parse_amount(text: str, currency: Currency, field: str = "amount") -> int:
    """Minor units. A product or quotient is rounded; a number that is too precise is refused."""
    if not text.strip():
        raise LedgerError("An amount is needed.", field)
    try:
        if len(text) > _MAX_LENGTH:
            raise _Unreadable
        tokens = _TOKEN.findall(_without_currency(text, currency))
        value = _Expression(tokens, currency).value()
    except _Unreadable:
        raise LedgerError(f"{excerpt(text)} is not an amount like 12.50.", field) from None
    except ZeroDivisionError:
        raise LedgerError("That divides by zero.", field) from None
    except LedgerError as error:
        raise LedgerError(str(error), field) from None
    if "*" in tokens or "/" in tokens:
        value = Fraction(round_half_away(value * currency.unit), currency.unit)
    return currency.minor_units(value, field)


def amount_and_code(text: str) -> tuple[str, str]:
    """Take the currency code out of `40 CHF`, if there is one."""
    found = re.search(r"(?<![A-Za-z])[A-Za-z]{3}(?![A-Za-z])", text)
    if found and is_currency_code(found[0].upper()):
        return text.replace(found[0], "", 1).strip(), found[0].upper()
    return text, ""


def parse_number(text: str, field: str) -> Decimal:
    """A rate, share or percentage, with a point or a comma for the decimal mark."""
    number = text.strip()
    if not _PLAIN_NUMBER.fullmatch(number):
        raise LedgerError(f"{excerpt(text)} is not a number like 2 or 0.85.", field)
    return Decimal(number.replace(",", "."))


class _Unreadable(Exception):
    pass


def _without_currency(text: str, currency: Currency) -> str:
    text = unicodedata.normalize("NFKC", text).translate(_OPERATOR_SPELLINGS)
    if currency.code:
        text = re.sub(re.escape(currency.code), " ", text, flags=re.IGNORECASE)
    for sign in sorted({char for char in text if unicodedata.category(char) == "Sc"}):
        meanings = currencies_of(sign)
        if currency.code and meanings and currency.code not in meanings:
            raise LedgerError(f"{sign} is not {currency.code}: set the entry's currency.")
        text = text.replace(sign, " ")
    return text


def _number(token: str, currency: Currency) -> Fraction:
    digits = re.sub(r"[ '’]", "", token)
    if digits == token and _TWO_READINGS.fullmatch(token):
        # Only the currency can tell a thousands mark from a decimal one here.
        if currency.decimals >= 3:
            return Fraction(token.replace(",", "."))
        thousands = re.sub("[.,]", "", token)
        if not currency.decimals:
            return Fraction(thousands)
        raise LedgerError(f"At most {currency.decimals} decimals. Did you mean {thousands}?")
    if len(re.findall("[.,]", digits)) > 1 and _GROUPED.fullmatch(digits):
        return Fraction(re.sub("[.,]", "", digits))
    whole, mark, fraction = re.split(r"([.,]?)([0-9]*)$", digits, maxsplit=1)[:3]
    if not mark:
        whole, fraction = fraction, ""
    grouped = _GROUPED.fullmatch(whole) and mark not in whole
    if not (grouped or whole.isdecimal() or (not whole and fraction)):
        raise _Unreadable
    return Fraction(f"0{re.sub('[.,]', '', whole)}.{fraction}0")


class _Expression:
    """The four operations and brackets, by recursive descent over exact fractions."""

    def __init__(self, tokens: list[str], currency: Currency) -> None:
        self._ahead = tokens[::-1]
        self._currency = currency

    def value(self) -> Fraction:
        value = self._sum()
        if self._ahead:
            raise _Unreadable
        return value

    def _take(self, *symbols: str) -> str:
        return self._ahead.pop() if self._ahead and self._ahead[-1] in symbols else ""

    def _sum(self) -> Fraction:
        value = self._product()
        while operator := self._take("+", "-"):
            value += self._product() if operator == "+" else -self._product()
        return value

    def _product(self) -> Fraction:
        value = self._factor()
        while operator := self._take("*", "/"):
            value *= self._factor() if operator == "*" else 1 / self._factor()
        return value

    def _factor(self) -> Fraction:
        if sign := self._take("+", "-"):
            return self._factor() if sign == "+" else -self._factor()
        if self._take("("):
            value = self._sum()
            if not self._take(")"):
                raise _Unreadable
            return value
        if not self._ahead or self._ahead[-1][0] not in "0123456789.,":
            raise _Unreadable
        return _number(self._ahead.pop(), self._currency)
