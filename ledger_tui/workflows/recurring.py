"""Setting up, changing and resuming a recurring bill."""

import datetime
from collections.abc import Collection

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.period import Aspect
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.wording.date_words import full_date


def last_day(until: str | None, first: datetime.date, rule: Rule | None) -> datetime.date | None:
    """The end date of a rule that starts on `first`. None keeps the old end, and "" removes it.

    A date with no year, such as `30 Jun`, means the next such day, so only a full date can end a
    running rule at once. A new rule may lie wholly in the past, to catch up on unrecorded bills.
    """
    if not until:
        return rule.until if rule and until is None else None
    earliest = max(first, datetime.date.today()) if rule else first
    day = parse_date(until, field="every", not_before=earliest)
    if day < first and not rule:
        raise LedgerError(f"It would end before its first date, {full_date(first)}.", "every")
    return day


def save(
    group: Group,
    bill: Draft,
    every: Every,
    until: str | None = None,
    rule: Rule | None = None,
    *,
    named: Collection[Aspect] = (),
    confirmed: bool = False,
) -> str:
    """Set up a rule from the bill's date, or change `rule` from then on, and book what is due.

    `named` has what was typed even if it is as before, which matters for a change from the past.
    Returns the history's line, or "" if nothing differs. Raises ManyBills unless `confirmed`.
    """
    end = last_day(until, bill.date, rule)
    if rule:
        return group.rules.change(rule, bill, every, end, named=named, confirmed=confirmed)
    return group.rules.add(bill, every, end, confirmed=confirmed)


def leaving_out(standing: Standing, newcomers: Collection[str]) -> list[Rule]:
    """The running rules that these new members have no part in."""
    rules = [rule for rule in standing.rules if rule.next_date]
    return [rule for rule in rules if not set(newcomers) <= set(rule.terms.members)]


def set_paused(group: Group, rule: Rule, paused: bool) -> list[str]:
    """Pause or resume a rule. One that is resumed on one of its dates books that bill at once."""
    return [group.rules.pause(rule, paused), *group.rules.book_due(only=rule.id)]
