"""How a filter was understood, and what its entries come to."""

import calendar
import datetime

from ledger_tui.model.books.selection import Totals
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.wording.date_words import full_date

# Adding a loan to a bill would mean nothing, so each kind has a total of its own.
_VERBS = {
    Kind.EXPENSE: "spent",
    Kind.LOAN: "lent",
    Kind.PAYMENT: "paid back",
    Kind.FORGIVEN: "forgiven",
    Kind.GAME: "played for",
}


def totals_text(totals: Totals) -> str:
    """`412.30 EUR and 505.00 CZK spent, 20.00 EUR lent`."""
    sums = {
        verb: [currency.label(n) for (of, currency), n in totals.items() if of is kind]
        for kind, verb in _VERBS.items()
    }
    return ", ".join(f"{' and '.join(each)} {verb}" for verb, each in sums.items() if each)


def days_text(start: datetime.date | None, end: datetime.date | None) -> str:
    """`March 2026`, `up to 1 Jun 2026`, or nothing if neither is given."""
    if not (start and end):
        return f"from {full_date(start)}" if start else f"up to {full_date(end)}" if end else ""
    if start == end:
        return full_date(end)
    if start == end.replace(day=1) and end.day == calendar.monthrange(end.year, end.month)[1]:
        return f"{start:%B} {start.year}"
    return f"{full_date(start)} to {full_date(end)}"


def up_or_down(won: int) -> str:
    return "up" if won > 0 else "down" if won else "even"


def month_text(month: str) -> str:
    """`Mar 2026` for `2026-03`."""
    day = datetime.date.fromisoformat(f"{month}-01")
    return f"{day:%b} {day.year}"
