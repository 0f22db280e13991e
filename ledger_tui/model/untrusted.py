"""Checks for values that may come from another machine. Each raises ValueError or TypeError."""

import re
from decimal import Decimal
from typing import TypeVar

from ledger_tui.model.limits import MAX_DECIMALS
from ledger_tui.model.money import Currency

T = TypeVar("T")
_CODE = re.compile("[A-Z0-9]{0,10}")
# An exponent would let a few characters stand for a number too large to work with.
_NUMBER = re.compile(r"[0-9]{1,15}(\.[0-9]{1,60})?")


def of_type(kind: type[T], value: object) -> T:
    if type(value) is not kind:
        raise TypeError(kind)
    return value


def require(condition: object) -> None:
    if not condition:
        raise ValueError


def number_from(text: str) -> Decimal:
    """A decimal that is zero or more."""
    require(_NUMBER.fullmatch(text))
    return Decimal(text)


def currency_from(code: object, decimals: object) -> Currency:
    currency = Currency(of_type(str, code), of_type(int, decimals))
    require(_CODE.fullmatch(currency.code) and 0 <= currency.decimals <= MAX_DECIMALS)
    return currency
