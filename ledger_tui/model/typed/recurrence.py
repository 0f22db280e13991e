"""How often a bill recurs, as one line of text: `monthly`, `every 2 weeks until 30 Jun`."""

import datetime
import re

from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.wording.date_words import full_date

CHOICES = "weekly, monthly, month-end, yearly, 10 days…"
_WORDS = {
    "day": ("daily",),
    "week": ("weekly",),
    "2weeks": ("every 2 weeks", "2weeks", "two weeks", "fortnightly"),
    "month": ("monthly",),
    "month-end": ("month-end", "month end", "end of month", "at each month's end"),
    "quarter": ("quarterly", "3 months"),
    "year": ("yearly", "annually"),
}


def recurrence_text(every: Every, until: datetime.date | None = None) -> str:
    often = _WORDS.get(every, (every.words,))[0]
    return f"{often} until {full_date(until)}" if until else often


def parse_recurrence(text: str) -> tuple[Every, str]:
    """How often, and the text after `until`, if any. A word's first letters are enough."""
    often, *end = re.split(r",? until\b", fold(text), maxsplit=1)
    often, until = often.removeprefix("every "), "".join(end).strip()
    found = [
        value
        for value, words in _WORDS.items()
        if any(word.removeprefix("every ").startswith(often) for word in words)
    ]
    if found == ["month", "month-end"]:
        del found[1]
    try:
        every = Every(found[0] if len(found) == 1 else often.replace(" ", ""))
    except LedgerError:
        raise LedgerError(f"Write {CHOICES}", "every") from None
    if end and not until:
        raise LedgerError("Until which date?", "every")
    return every, until
