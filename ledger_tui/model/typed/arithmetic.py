"""Typed numbers and sums: `12,50`, `90/3+4`, `120+10%`.

They are worked out in exact fractions. A sum with a number such as `1,380` has two readings, and
each kind of field decides between them.
"""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import has_breaks, visible
from ledger_tui.model.written_numbers import is_ambiguous, plain_characters, values_of

_MAX_LENGTH = 200
_OPERATORS = str.maketrans("×÷⁄", "*//")
_TIMES = re.compile(r"(?<![^\W\d])[xX](?=\s*[0-9(.,])")
_FRACTION_SIGN = re.compile(r"([0-9]*) ?([¼-¾⅐-⅞])")
_DASH_FOR_CENTS = re.compile(r"(?<=[0-9])([.,٫:])--?(?!-|\s*[0-9(.,])")
_TOKEN = re.compile(r"[1-9][0-9]{0,2}(?:[ '][0-9]{3}(?![0-9]))+(?:[.,٫][0-9]*)?|[0-9.,٫]+|\S")
# Only the Indian 12,34,567 has groups of two digits. Elsewhere one is a slip, as in 12.50.100.
_GROUP_OF_TWO = re.compile(r"[.,][0-9]{2}[.,]")
_INDIAN = re.compile(r"[0-9]{1,3}(?:,[0-9]{2})+,[0-9]{3}(?:\.[0-9]*)?")
# Two numbers this large are seldom multiplied together: one of them is more likely a rate.
_LARGE_FACTOR = 100

CURRENCY_MARK = "¤"
"""Stands where a currency's sign was, so that `12€500` is not read as `12 500`."""


class Readings(NamedTuple):
    """What a text comes to. The two values are equal unless it has a `doubtful` number."""

    as_decimal: Fraction
    as_thousands: Fraction
    doubtful: tuple[str, ...]
    """Its numbers that are like `1,380`."""
    may_round: bool
    """It multiplies, divides or takes a percentage, so its digits were not typed one by one."""
    may_be_rate: bool
    """A doubtful number multiplies or divides another that is large, or that has decimals."""

    def refusal(self, field: str) -> LedgerError:
        """The error that gives both readings, each in a spelling that has only one."""
        number = self.doubtful[0]
        thousands, decimal = re.sub("[.,]", "", number), Decimal(number.replace(",", "."))
        return LedgerError(
            f"{number} has two readings. Did you mean {thousands} or {number_text(decimal)}?", field
        )


class Unreadable(Exception):
    """The text is no number and no arithmetic."""


def number_text(number: Decimal) -> str:
    """The number written so that it has one reading: 1.38 for 1.380, and 1.3750 for 1.375."""
    text = f"{number:f}"
    if not is_ambiguous(values_of(text)):
        return text
    return text.rstrip("0").rstrip(".") if text.endswith("0") else f"{text}0"


def plain_spelling(text: str, field: str) -> str:
    """The text with ASCII digits and operators, and nothing invisible."""
    if has_breaks(text):
        raise LedgerError(f"{excerpt(text)} has a line break or a tab. Give one number.", field)
    text = _FRACTION_SIGN.sub(
        lambda found: f"(0{found[1]}+{unicodedata.normalize('NFKC', found[2])})", visible(text)
    )
    if len(text) > _MAX_LENGTH:
        raise Unreadable
    text = plain_characters(text).translate(_OPERATORS)
    return _DASH_FOR_CENTS.sub(lambda dash: f"{dash[1].replace(':', ',')}0", _TIMES.sub("*", text))


def readings_of(spelling: str, field: str) -> Readings:
    """Work out a `plain_spelling`, or raise Unreadable."""
    tokens = [token for token in _TOKEN.findall(spelling) if token != CURRENCY_MARK]
    decimal, thousands = _Expression(tokens, thousands=False), _Expression(tokens, thousands=True)
    try:
        values = decimal.value(), thousands.value()
    except ZeroDivisionError:
        raise LedgerError("That divides by zero.", field) from None
    may_round = not {"*", "/", "%"}.isdisjoint(tokens)
    return Readings(*values, tuple(thousands.doubtful), may_round, thousands.may_be_rate)


def _values(token: str) -> list[Fraction]:
    """What a number can mean, the smaller first."""
    digits = re.sub("[ ']", "", token)
    # A mark at the end of 1,234. is the decimal one.
    values = values_of(re.sub(r"(?<=[0-9][.,])$", "0", digits))
    if not values or re.search("[.,]{2}", digits):
        raise Unreadable
    if _GROUP_OF_TWO.search(digits) and not _INDIAN.fullmatch(digits):
        raise Unreadable
    return sorted(set(map(Fraction, values.values())))


def _is_conversion(one: Fraction, other: Fraction) -> bool:
    """Whether it looks like a price times a rate, as in 12.99*150.250, rather than 3*1,500."""
    small = min(abs(one), abs(other))
    return small >= _LARGE_FACTOR or (small > 2 and small.denominator > 2)


class _Expression:
    """The four operations, brackets and a till's percent key, by recursive descent."""

    def __init__(self, tokens: list[str], *, thousands: bool) -> None:
        self._ahead = tokens[::-1]
        self._thousands = thousands
        self.doubtful: list[str] = []
        self.may_be_rate = False

    def value(self) -> Fraction:
        value = self._sum()
        if self._ahead:
            raise Unreadable
        return value

    def _take(self, *symbols: str) -> str:
        return self._ahead.pop() if self._ahead and self._ahead[-1] in symbols else ""

    def _sum(self) -> Fraction:
        value, is_percentage = self._product()
        if is_percentage:  # Of nothing.
            raise Unreadable
        while operator := self._take("+", "-"):
            term, is_percentage = self._product()
            if is_percentage:
                term *= value
            value += term if operator == "+" else -term
        return value

    def _product(self) -> tuple[Fraction, bool]:
        """Its value, and whether it is a percentage alone."""
        doubtful_before = len(self.doubtful)
        value, is_percentage = self._percentage()
        while operator := self._take("*", "/"):
            factor, _ = self._percentage()
            if len(self.doubtful) > doubtful_before and _is_conversion(value, factor):
                self.may_be_rate = True
            value, is_percentage = value * factor if operator == "*" else value / factor, False
        return value, is_percentage

    def _percentage(self) -> tuple[Fraction, bool]:
        value = self._factor()
        return (value / 100, True) if self._take("%") else (value, False)

    def _factor(self) -> Fraction:
        if sign := self._take("+", "-"):
            return self._factor() if sign == "+" else -self._factor()
        if self._take("("):
            value = self._sum()
            if not self._take(")"):
                raise Unreadable
            return value
        if not self._ahead:
            raise Unreadable
        values = _values(token := self._ahead.pop())
        if len(values) == 1 or self._ahead[-1:] == ["%"]:
            return values[0]
        self.doubtful.append(token)
        return values[1] if self._thousands else values[0]
