"""What is said about recurring bills."""

import datetime
from collections.abc import Sequence

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.period import Aspect, Period
from ledger_tui.model.entries.rule import MOST_UNASKED, Rule
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.sentences import Namer, listing, shortened


def rule_title(rule: Rule) -> str:
    """`rent (900.00 EUR every month)`."""
    amount = rule.terms.currency.label(rule.terms.amount)
    terms = ", ".join([f"{amount} {rule.every.words}", *coming_words(rule).values()])
    return f"{shortened(rule.note) or 'a bill'} ({terms})"


def coming_words(rule: Rule) -> dict[Period, str]:
    """`990.00 EUR from 1 Mar 2027`, for each change that is set for a later date."""
    words = {}
    for period, aspects in rule.coming.items():
        terms, who = period.terms, "another payer" if Aspect.PAYERS in aspects else "another split"
        what = terms.currency.label(terms.amount) if Aspect.AMOUNT in aspects else who
        words[period] = f"{what} from {full_date(period.since)}"
    return words


def dates_in_words(dates: Sequence[datetime.date]) -> str:
    """`1 Nov 2026 and 1 Dec 2026`, `6 dates from 1 Jan 2026 to 1 Jun 2026`."""
    if len(dates) > 3:
        return f"{len(dates):,} dates from {full_date(dates[0])} to {full_date(dates[-1])}"
    return listing([full_date(day) for day in dates])


def have_left(names: Sequence[str]) -> str:
    return f"{listing(names)} {'have' if names[1:] else 'has'} left"


def booked(rule: Rule, dates: Sequence[datetime.date], absent: Sequence[str] = ()) -> str:
    """`booked for 1 Nov 2026 and 1 Dec 2026`, or when the first will be."""
    if absent:
        return f"due on {dates_in_words(dates)}, but {have_left(absent)}"
    if dates:
        return f"booked for {dates_in_words(dates)}"
    return f"first due on {full_date(rule.next_date or rule.start)}"


def people_changed(before: Rule, after: Rule, name: Namer) -> str:
    """`, paid by Ben, for Ana and Ben`, as far as those are new."""
    aspects, terms = before.present.differences(after.present), after.terms
    payers, sharers = (
        listing([name(m) for m, _ in each]) for each in (terms.payers, terms.weights)
    )
    words = {Aspect.PAYERS: f", paid by {payers}", Aspect.SPLIT: f", for {sharers}"}
    return "".join(said for aspect, said in words.items() if aspect in aspects)


def effect_of_change(before: Rule, after: Rule, day: datetime.date, today: datetime.date) -> str:
    """`from 1 Nov 2026; corrected 1 Nov 2026 and 1 Dec 2026`: every bill that a change moves."""
    last = max(today, day, before.booked_to)
    old, new = (dict(rule.occurrences(last=last)) for rule in (before, after))
    was_booked = {each for each in old if each <= before.booked_to and each not in before.held}
    moved = {
        "corrected": [d for d in new if d in was_booked and old[d].differences(new[d])],
        "booked for": [d for d in new if d <= today and d not in was_booked],
        "took back": [d for d in old if d in was_booked and d not in new],
        "no bill for": [d for d in old if d not in was_booked and d not in new and d < day],
    }
    effects = [f"{verb} {dates_in_words(dates)}" for verb, dates in moved.items() if dates]
    return "; ".join([f"from {full_date(day)}{until_words(after)}", *effects])


def not_in_rules(names: Sequence[str], rules: Sequence[Rule]) -> str:
    """`Dan is not in rent (900.00 EUR every month).`"""
    verb = "are" if names[1:] else "is"
    return f"{listing(names)} {verb} not in the recurring {listing([*map(rule_title, rules)])}."


def still_in_rules(name: str, rules: Sequence[Rule]) -> str:
    titles, them = listing([*map(rule_title, rules)]), "they" if rules[1:] else "it"
    return f"{name} is still in {titles}. Unless changed, {them} will ask when next due."


def why_waiting(rule: Rule, standing: Standing, today: datetime.date) -> str:
    """Why a rule that is not paused books nothing when it is due; empty if it does."""
    if absent := standing.absent_from(rule):
        return have_left(absent)
    due = len(rule.due(today))
    return f"{due:,} dates are due, too many to book unasked" if due > MOST_UNASKED else ""


def rule_state(rule: Rule, standing: Standing, today: datetime.date) -> str:
    """`next 1 Jan 2027`, `paused`, `waits: Dan has left`."""
    if not rule.next_date:
        return "ended"
    state = "paused" if rule.paused else f"next {full_date(rule.next_date)}"
    if not rule.paused and (reason := why_waiting(rule, standing, today)):
        state = f"waits: {reason}"
    return ", ".join([state, *coming_words(rule).values()]) + until_words(rule)


def until_words(rule: Rule) -> str:
    return f", until {full_date(rule.until)}" if rule.until else ""
