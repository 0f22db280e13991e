"""What is said about recurring bills."""

import datetime
from collections.abc import Sequence

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.rule import MOST_UNASKED, Rule
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.sentences import listing, shortened


def rule_title(rule: Rule) -> str:
    """`rent (900.00 EUR every month)`."""
    amount = rule.terms.currency.label(rule.terms.amount)
    return f"{shortened(rule.note) or 'a bill'} ({amount} {rule.every.words})"


def booked(rule: Rule, bills: Sequence[Entry]) -> str:
    """`booked for 1 Nov 2026 and 1 Dec 2026`, or when the first will be."""
    dates = [full_date(bill.date) for bill in bills]
    if len(dates) > 3:
        return f"booked {len(dates):,} times, from {dates[0]} to {dates[-1]}"
    return f"booked for {listing(dates)}" if dates else f"first due on {full_date(rule.start)}"


def why_waiting(rule: Rule, standing: Standing, today: datetime.date) -> str:
    """Why a rule that is not paused books nothing when it is due; empty if it does."""
    if absent := standing.absent_from(rule):
        return f"{listing(absent)} {'have' if absent[1:] else 'has'} left"
    due = len(rule.due(today))
    return f"{due:,} dates are due, too many to book unasked" if due > MOST_UNASKED else ""


def rule_state(rule: Rule, standing: Standing, today: datetime.date) -> str:
    """`next 1 Jan 2027`, `paused`, `waits: Dan has left`."""
    if rule.paused or not rule.next_date:
        return "paused" if rule.next_date else "ended"
    if reason := why_waiting(rule, standing, today):
        return f"waits: {reason}"
    until = f", until {full_date(rule.until)}" if rule.until else ""
    return f"next {full_date(rule.next_date)}{until}"
