"""What is said about recurring bills."""

import datetime
from collections.abc import Mapping, Sequence

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Terms
from ledger_tui.model.entries.period import Aspect, Period
from ledger_tui.model.entries.rule import MOST_UNASKED, Rule
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.sentences import Namer, listing, shortened


def rule_title(rule: Rule) -> str:
    """`rent (900.00 EUR every month)`."""
    amount = rule.terms.currency.label(rule.terms.amount)
    terms = ", ".join([f"{amount} {rule.every.words}", *change_words(rule, rule.coming)])
    return f"{shortened(rule.note) or 'a bill'} ({terms})"


def change_words(
    rule: Rule, changes: Mapping[Period, set[Aspect]], name: Namer | None = None
) -> list[str]:
    """`990.00 EUR, paid by Ben from 1 Mar 2027`. Without `name`, it names nobody."""
    words = []
    for period, aspects in changes.items():
        every = [period.every.words] * (period.every != rule.every)
        what = ", ".join(_new_terms(period.terms, aspects, name) + every) or period.every.words
        first = next(period.dates(period.since, period.through), period.since)
        words.append(f"{what} from {full_date(first)}")
    return words


def _new_terms(terms: Terms, aspects: set[Aspect], name: Namer | None) -> list[str]:
    words = {Aspect.AMOUNT: terms.currency.label(terms.amount)}
    words |= {Aspect.PAYERS: "another payer", Aspect.SPLIT: "another split"}
    if name:
        words[Aspect.PAYERS] = f"paid by {listing([name(each) for each, _ in terms.payers])}"
        words[Aspect.SPLIT] = f"for {listing([name(each) for each, _ in terms.weights])}"
    return [said for aspect, said in words.items() if aspect in aspects]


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


def people_changed(before: Period, after: Period, name: Namer) -> str:
    """`, paid by Ben, for Ana and Ben`, as far as those are new."""
    aspects = before.differences(after) - {Aspect.AMOUNT}
    return "".join(f", {said}" for said in _new_terms(after.terms, aspects, name))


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
    return "; ".join([state, *change_words(rule, rule.coming, standing.name)]) + until_words(rule)


def until_words(rule: Rule) -> str:
    return f", until {full_date(rule.until)}" if rule.until else ""
