"""Setting up, changing and resuming a recurring bill."""

import datetime
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from ledger_tui.group import Group
from ledger_tui.group.edits.rule_edits import ManyBills
from ledger_tui.model.entries.period import Aspect
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError, Unusual
from ledger_tui.model.typed.typed_dates import parse_date, parse_first_date
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import TypedGame
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.workflows.recording import (
    Ask,
    Changed,
    MayJoin,
    about_newcomers,
    questions_about,
    read,
    refuse,
)


def first_day(text: str, rule: Rule | None) -> datetime.date:
    """When a new rule, or a change to `rule`, begins. It may be further ahead than an entry."""
    return parse_first_date(text, rule.periods[0].start if rule else None)


def dated(typed: TypedEntry | TypedGame, rule: Rule | None) -> TypedEntry | TypedGame:
    """The first bill, with its date written in full."""
    date = first_day(typed.fields.get("date", ""), rule)
    return replace(typed, fields={**typed.fields, "date": date.isoformat()})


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
    typed: TypedEntry | TypedGame,
    every: Every,
    until: str | None = None,
    rule: Rule | None = None,
    *,
    named: Collection[Aspect] = (),
    may_join: MayJoin = lambda _: False,
    ask: Ask = refuse,
) -> Changed:
    """Set up a rule from the bill's date, or change `rule` from then on, and book what is due.

    `named` has what was typed even if it is as before, which matters for a change from the past.
    """
    old = rule.next_bill() if rule else None
    bill, notices = read(dated(typed, rule), group.standing, old, may_join, ask)
    end = last_day(until, bill.date, rule)
    today = datetime.date.today()
    if until and end and end < today <= parse_date(until, not_before=today):
        ask(Unusual(f"With no year, it ends on {full_date(end)}, which is past.", "every"))
    change = partial(group.rules.change, rule, named=named) if rule else group.rules.add
    try:
        summary = change(bill, every, end)
    except (ManyBills, Unusual) as doubt:
        ask(doubt)
        summary = change(bill, every, end, confirmed=True)
    notices |= questions_about(group, rule.id) if rule else {}
    return Changed(summary, notices | about_newcomers(group, bill))


def set_paused(group: Group, rule: Rule, paused: bool) -> list[str]:
    """Pause or resume a rule. One that is resumed on one of its dates books that bill at once."""
    return [group.rules.pause(rule, paused), *group.rules.book_due(only=rule.id)]
