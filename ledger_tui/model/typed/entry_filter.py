"""The one filter of the list, the summary and a statement: `food march`, `ana >100`, `..1 june`."""

import calendar
import contextlib
import datetime
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import MAX_DECIMALS, MAX_WHOLE_UNITS
from ledger_tui.model.text import fold_for_search
from ledger_tui.model.typed.typed_amounts import number_readings, parse_amount
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.written_dates import MONTH_NAMES

_MAX_WORDS = 12
_ONE = 10**MAX_DECIMALS
_MONTH_NUMBERS = {
    spelling: number
    for number, names in enumerate(MONTH_NAMES, 1)
    for spelling in (names.split()[0], names[:3])
} | {"sept": 9}
_MONTH = f"(?:{'|'.join(_MONTH_NUMBERS)})"
_DAY = r"(?:[12][0-9]|3[01]|0?[1-9])(?:st|nd|rd|th|\.)?"
_YEAR = "(?:19|20)[0-9]{2}"
_NAMED_DATE = rf"(?:{_DAY} ?{_MONTH}|{_MONTH}(?: {_DAY})?)(?:,? {_YEAR})?"
_SPACED_AMOUNT = r"[0-9]{1,3}(?: [0-9]{3})+[.,][0-9]{1,2}"
# A date or an amount may have spaces in it, and still be one term or one end of a range.
_VALUE = rf"(?:{_NAMED_DATE}|{_SPACED_AMOUNT})(?=\s|$|\.\.)"
_TERM = re.compile(rf'"[^"]+"|(?:(?:[<>]=?|\S*?\.\.)?{_VALUE})(?:\.\.(?:{_VALUE}|\S*))?|\S+')
_COMPARISON = re.compile(r"([<>]=?)(.+)")
_NUMBERED_DATE = re.compile(r"[0-9]{4}-[0-9].*|.*[0-9][/.][0-9]+[/.][0-9]{4}|today|yesterday")


class Word(NamedTuple):
    """A filter's word. It can match an entry's text, a member's name, an amount or a date."""

    text: str
    sizes: tuple[tuple[int, int], ...] = ()
    """The least and the most of each amount that it may mean, in `MAX_DECIMALS` decimals."""
    starts_a_date: bool = False
    """It is a year, or a date that is still being typed."""


@dataclass(frozen=True, slots=True)
class Filter:
    words: tuple[Word, ...] = ()
    least: int = 0
    most: int = MAX_WHOLE_UNITS * _ONE
    """The size of an entry, whatever its sign or currency, in `MAX_DECIMALS` decimals."""
    first_day: datetime.date = datetime.date.min
    last_day: datetime.date = datetime.date.max

    @property
    def bounds_the_size(self) -> bool:
        return (self.least, self.most) != (EVERYTHING.least, EVERYTHING.most)

    @property
    def end(self) -> datetime.date | None:
        return None if self.last_day == datetime.date.max else self.last_day

    @property
    def start(self) -> datetime.date | None:
        return None if self.first_day == datetime.date.min else self.first_day


EVERYTHING = Filter()


def parse_filter(text: str, standing: Standing, *, strict: bool = False) -> Filter:
    """A bound that cannot be read is an error if `strict`, and otherwise a word to look for."""
    found = EVERYTHING
    for term in _TERM.findall(re.sub(r"([<>]=?) ", r"\1", fold_for_search(text)))[:_MAX_WORDS]:
        bounded = None
        try:
            bounded = _bounded(found, term, standing)
        except LedgerError:
            if strict and not _is_date(term):
                raise
        found = bounded or replace(found, words=(*found.words, _word(term, standing)))
    return found


def _word(term: str, standing: Standing) -> Word:
    if quoted := re.fullmatch('"(.+)"', term):
        return Word(quoted[1])
    if re.fullmatch("[0-9]{4}-[-0-9]*", term):
        return Word(term, starts_a_date=True)
    if not re.search("[0-9]", term):
        return Word(term)
    # Nothing is saved, so a number with two readings, such as 1,250, may find both.
    values: set[Fraction] = set()
    with contextlib.suppress(LedgerError):
        values.update(number_readings(term, "filter")[:2])
    for currency in standing.in_use:
        with contextlib.suppress(LedgerError):
            values.add(Fraction(parse_amount(term, currency), currency.unit))
    slack = _ONE - 1 if term.lstrip("-").isdecimal() else 0  # 23 finds 23.40.
    sizes = sorted(int(abs(value) * _ONE) for value in values if abs(value) < MAX_WHOLE_UNITS)
    return Word(term, tuple((n, n + slack) for n in sizes), bool(re.fullmatch(_YEAR, term)))


def _bounded(found: Filter, term: str, standing: Standing) -> Filter | None:
    """The filter narrowed by a term, or None if the term is a word."""
    today = datetime.date.today()
    if comparison := _COMPARISON.fullmatch(term):
        return _narrowed(found, comparison[1], comparison[2], standing, today)
    low, dots, high = term.partition("..")
    if not dots:
        if not _is_date(term) or _is_a_name(term, standing):
            return None
        low = high = term
    elif term[0] == '"' or not (re.search("[0-9]", term) or _is_date(low) or _is_date(high)):
        return None
    if high:
        found = _narrowed(found, "<=", high, standing, today)
    # In nov..feb, November is the one before that February.
    latest = _days(high, today)[1] if dots and _is_date(high) else today
    return _narrowed(found, ">=", low, standing, latest) if low else found


def _is_a_name(term: str, standing: Standing) -> bool:
    """`may` is the member May, and `mar` the start of Maria. `may 2026` is always the month."""
    names = [word for name in standing.by_name for word in fold_for_search(name).split()]
    return term in names or (len(term) == 3 and any(name.startswith(term) for name in names))


def _is_date(text: str) -> bool:
    return bool(re.fullmatch(_NAMED_DATE, text) or _NUMBERED_DATE.fullmatch(text))


def _narrowed(
    found: Filter, operator: str, value: str, standing: Standing, latest: datetime.date
) -> Filter:
    excluded = 0 if "=" in operator else 1
    if _is_date(value):
        first, last = (day.toordinal() for day in _days(value, latest))
        if operator[0] == ">":
            day = min(last + 1 if excluded else first, datetime.date.max.toordinal())
            return replace(found, first_day=max(found.first_day, datetime.date.fromordinal(day)))
        day = max(first - 1 if excluded else last, 1)
        return replace(found, last_day=min(found.last_day, datetime.date.fromordinal(day)))
    currency = standing.currency
    size = abs(parse_amount(value, currency)) * _ONE // currency.unit
    if operator[0] == ">":
        return replace(found, least=max(found.least, size + excluded))
    return replace(found, most=min(found.most, size - excluded))


def _days(text: str, latest: datetime.date) -> tuple[datetime.date, datetime.date]:
    """The first and last day of a month, or one day twice. With no year, it is up to `latest`."""
    if numbered := re.fullmatch("([1-9][0-9]{3})-(0[1-9]|1[0-2])", text):
        year, month = int(numbered[1]), int(numbered[2])
    elif named := re.fullmatch(f"({_MONTH})(?:,? ({_YEAR}))?", text):
        month = _MONTH_NUMBERS[named[1]]
        year = int(named[2] or max(latest.year - (month > latest.month), 1))
    elif latest == datetime.date.today() or _NUMBERED_DATE.fullmatch(text):
        return (parse_date(text),) * 2
    else:
        return (parse_date(text, not_after=latest),) * 2
    first = datetime.date(year, month, 1)
    return first, first.replace(day=calendar.monthrange(year, month)[1])
