"""The filter of a list of entries: words, `>100`, `20..50`, and `2026-01..2026-03-15`."""

import calendar
import datetime
import re
from dataclasses import dataclass, replace

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import MAX_DECIMALS, MAX_WHOLE_UNITS
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_amounts import parse_amount
from ledger_tui.model.typed.typed_dates import parse_date

_MAX_WORDS = 12
_COMPARISON = re.compile(r"([<>]=?)(.+)")
_MONTH = re.compile(r"([1-9][0-9]{3})-(0[1-9]|1[0-2])")
_LOOKS_LIKE_A_DATE = re.compile(r"[0-9]{4}-[0-9]|.*[0-9][/.][0-9]+[/.][0-9]{4}$|today|yesterday")


@dataclass(frozen=True, slots=True)
class Filter:
    words: tuple[str, ...] = ()
    """Folded. Each must be in the entry's text, or in the name of someone in it."""
    least: int = 0
    most: int = MAX_WHOLE_UNITS * 10**MAX_DECIMALS
    """The size of an entry, whatever its sign or currency, in `MAX_DECIMALS` decimals."""
    first_day: datetime.date = datetime.date.min
    last_day: datetime.date = datetime.date.max


def parse_filter(text: str, currency: Currency, *, strict: bool = False) -> Filter:
    """A bound that cannot be read is an error if `strict`, and otherwise a word to look for."""
    found = Filter()
    for word in re.sub(r"([<>]=?) ", r"\1", fold(text)).split()[:_MAX_WORDS]:
        try:
            narrowed = found
            for operator, value in _bounds(word):
                narrowed = _narrowed(narrowed, operator, value, currency)
        except LedgerError:
            if strict:
                raise
            narrowed = found
        found = replace(found, words=(*found.words, word)) if narrowed is found else narrowed
    return found


def _bounds(word: str) -> list[tuple[str, str]]:
    if comparison := _COMPARISON.fullmatch(word):
        return [(comparison[1], comparison[2])]
    low, dots, high = word.partition("..")
    if not dots or not re.search("[0-9]", word):
        return []
    return [(operator, value) for operator, value in ((">=", low), ("<=", high)) if value]


def _narrowed(found: Filter, operator: str, value: str, currency: Currency) -> Filter:
    excluded = 0 if "=" in operator else 1
    if _LOOKS_LIKE_A_DATE.match(value):
        first, last = (day.toordinal() for day in _days(value))
        if operator[0] == ">":
            day = min(last + 1 if excluded else first, datetime.date.max.toordinal())
            return replace(found, first_day=max(found.first_day, datetime.date.fromordinal(day)))
        day = max(first - 1 if excluded else last, 1)
        return replace(found, last_day=min(found.last_day, datetime.date.fromordinal(day)))
    size = abs(parse_amount(value, currency)) * 10 ** (MAX_DECIMALS - currency.decimals)
    if operator[0] == ">":
        return replace(found, least=max(found.least, size + excluded))
    return replace(found, most=min(found.most, size - excluded))


def _days(text: str) -> tuple[datetime.date, datetime.date]:
    """The first and last day of a month, or one day twice."""
    if month := _MONTH.fullmatch(text):
        first = datetime.date(int(month[1]), int(month[2]), 1)
        return first, first.replace(day=calendar.monthrange(first.year, first.month)[1])
    day = parse_date(text)
    return day, day
