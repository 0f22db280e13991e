"""Dates as people type them."""

import contextlib
import datetime
import re

from ledger_tui.model.errors import LedgerError, excerpt

_DAYS_AGO = {"": 0, "today": 0, "yesterday": 1}
_WITH_YEAR = ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_EITHER_ORDER = ("%d/%m/%Y", "%m/%d/%Y")


def parse_date(text: str, today: datetime.date | None = None) -> datetime.date:
    """`2026-12-21`, `21 Dec`, `yesterday`. With no year, it is the nearest such day."""
    today = today or datetime.date.today()
    typed = " ".join(text.replace(",", " ").lower().split())
    if typed in _DAYS_AGO:
        return today - datetime.timedelta(days=_DAYS_AGO[typed])
    if re.fullmatch(r"\d{1,2} [a-z]+|[a-z]+ \d{1,2}", typed):
        years = range(today.year - 1, today.year + 2)
        near = {day for year in years for day in _readings(f"{typed} {year}", _WITH_YEAR)}
        if near:
            return min(near, key=lambda day: (abs(day - today), day))
    days = _readings(typed, _WITH_YEAR + _EITHER_ORDER)
    if len(days) > 1:
        raise LedgerError(f"Write {' or '.join(sorted(map(str, days)))}.", "date")
    if not days:
        raise LedgerError(f"{excerpt(text)} is not a date like {today}.", "date")
    return days.pop()


def _readings(text: str, patterns: tuple[str, ...]) -> set[datetime.date]:
    days = set()
    for pattern in patterns:
        with contextlib.suppress(ValueError):
            days.add(datetime.datetime.strptime(text, pattern).date())
    return days
