"""Dates as people type them."""

import calendar
import datetime
import re

from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold
from ledger_tui.model.written_dates import ORDERS, calendar_date, date_fields, dates_of

_DAYS_AHEAD = {"": 0, "today": 0, "yesterday": -1, "tomorrow": 1}
_HALF_A_YEAR = datetime.timedelta(182)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_AGO = re.compile(r"([0-9]{1,4}|a) ?(day|week)s? ago")
_NUMBERED = re.compile(r"\d+([./-])\d+(?:\1\d+)?|\d{4}年\d+月\d+日")
_BETWEEN_DIGIT_AND_NAME = re.compile(r"(?<=\d)(?=[a-z]{3})|(?<=[a-z])(?=\d)|’")


def parse_date(
    text: str,
    today: datetime.date | None = None,
    field: str = "date",
    not_before: datetime.date | None = None,
    not_after: datetime.date | None = None,
) -> datetime.date:
    """`2026-12-21`, `21 Dec`, `19/12`, `yesterday`, `saturday`, `3 days ago`.

    With no year, it is the latest such day up to `not_after`, which is a month ahead unless given.
    A weekday is the latest one, today included. With `not_before`, both look ahead instead: they
    mean the day nearest to today that is no earlier than that.
    """
    today = today or datetime.date.today()
    typed = fold(text.replace(",", " "))
    if not_before and (weekday := _weekday(typed)) is not None:
        start = max(today, not_before).toordinal()
        day = start + (weekday + 1 - start) % 7
        return datetime.date.fromordinal(min(day, datetime.date.max.toordinal()))
    if (ahead := _days_ahead(typed, today)) is not None:
        return today + datetime.timedelta(days=ahead)
    first, _, rest = typed.partition(" ")
    weekday = _weekday(first)
    not_after = not_after or _a_month_after(today)
    days = _days_meant(typed if weekday is None else rest, today, not_before, not_after)
    if not days:
        raise LedgerError(f"{excerpt(text)} is not a date like {today}.", field)
    if weekday is not None:
        example, days = min(days), {day for day in days if day.weekday() == weekday}
        if not days:
            raise LedgerError(f"{example} is a {_WEEKDAYS[example.weekday()].title()}.", field)
    if len(days) > 1:
        raise LedgerError(f"Write {' or '.join(sorted(map(str, days)))}.", field)
    return days.pop()


def parse_first_date(text: str, running_since: datetime.date | None = None) -> datetime.date:
    """The date from which a rule, or a change to it, holds. With no year it is the nearest.

    A change several months away needs its year, if the rule was running on that day last time.
    """
    today = datetime.date.today()
    if running_since:
        past, coming = (parse_date(text, not_after=today + n * _HALF_A_YEAR / 2) for n in (1, 3))
        if past != coming and past >= running_since:
            raise LedgerError(f"Add the year: {past.year} or {coming.year}?", "date")
        return coming
    return parse_date(text, not_after=today + _HALF_A_YEAR)


def _a_month_after(day: datetime.date) -> datetime.date:
    return day + datetime.timedelta(calendar.monthrange(day.year, day.month)[1])


def _weekday(word: str) -> int | None:
    start = word.rstrip(".")
    found = (n for n, name in enumerate(_WEEKDAYS) if len(start) >= 3 and name.startswith(start))
    return next(found, None)


def _days_ahead(typed: str, today: datetime.date) -> int | None:
    if typed in _DAYS_AHEAD:
        return _DAYS_AHEAD[typed]
    if ago := _AGO.fullmatch(typed):
        return -int(ago[1].replace("a", "1")) * (7 if ago[2] == "week" else 1)
    which, _, word = typed.rpartition(" ")
    if (weekday := _weekday(word)) is None:
        return None
    since = (today.weekday() - weekday) % 7
    return {"": -since, "last": -(since or 7), "next": 7 - since}.get(which)


def _days_meant(
    typed: str, today: datetime.date, not_before: datetime.date | None, not_after: datetime.date
) -> set[datetime.date]:
    """Every date that the text can be read as."""
    mark = None
    if not re.search("[a-z]", typed):
        if not (numbered := _NUMBERED.fullmatch(typed.replace(". ", ".").removesuffix("."))):
            return set()
        mark = numbered[1]
    fields = date_fields(_BETWEEN_DIGIT_AND_NAME.sub(" ", typed))
    orders = ("dmy",) if mark == "." else ORDERS  # With points, the day always comes first.
    if len(fields) == 3:
        # 26-12-19 may have its year at either end.
        year_first = calendar_date(*fields) if mark == "-" else None
        return set(filter(None, (year_first, *map(dates_of(fields).get, orders))))
    # Five years are enough to hold a 29 February.
    years = {not_after.year - back for back in range(5)}
    if not_before:
        years |= {today.year + 1, *(not_before.year + ahead for ahead in range(5))}
    days = set()
    for order in orders:
        near = [day for year in years if (day := dates_of([*fields, str(year)]).get(order))]
        if not_before and (later := [day for day in near if day >= not_before]):
            days.add(min(later, key=lambda day: (abs(day - today), day)))
        elif earlier := [day for day in near if day <= not_after]:
            days.add(max(earlier))
    return days
