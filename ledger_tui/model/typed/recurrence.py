"""How often a bill recurs, as one line of text: `monthly`, `every 2 weeks until 30 Jun`."""

import datetime
import re
from contextlib import suppress

from ledger_tui.model.entries.rule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.wording.date_words import full_date

CHOICES = "weekly, 2 weeks, monthly, quarterly or yearly"
_FIELD = "every"
_WORDS = {
    Every.WEEK: ("weekly",),
    Every.TWO_WEEKS: ("every 2 weeks", "2 weeks", "2weeks", "two weeks", "fortnightly"),
    Every.MONTH: ("monthly",),
    Every.QUARTER: ("quarterly", "3 months"),
    Every.YEAR: ("yearly", "annually"),
}


def recurrence_text(every: Every, until: datetime.date | None = None) -> str:
    return _WORDS[every][0] + (f" until {full_date(until)}" if until else "")


def parse_recurrence(text: str, start: datetime.date) -> tuple[Every, datetime.date | None]:
    """How often, and the last day if there is one. A word's first letters are enough."""
    often, *end = re.split(r",? until\b", fold(text), maxsplit=1)
    often = often.removeprefix("every ")
    found = [
        every
        for every, words in _WORDS.items()
        if any(word.removeprefix("every ").startswith(often) for word in words)
    ]
    if len(found) != 1:
        raise LedgerError(f"Write {CHOICES}.", _FIELD)
    return found[0], _last_day(end[0].strip(), start) if end else None


def _last_day(text: str, start: datetime.date) -> datetime.date:
    if not text:
        raise LedgerError("Until which date?", _FIELD)
    day = parse_date(text, field=_FIELD)
    if day < start:
        with suppress(LedgerError):  # With no year, `30 Jun` is the one to come.
            day = parse_date(f"{text} {day.year + 1}")
    if day < start:
        raise LedgerError(f"It would end before its first date, {full_date(start)}.", _FIELD)
    return day
