"""Questions about rules: their bills name a leaver, are far behind or ahead, or were skipped."""

import datetime
import sqlite3
from collections.abc import Collection, Iterator
from functools import partial

from ledger_tui.group.questions.exhibits import Outcomes, answers_to, exhibit, recorded_by
from ledger_tui.model.books.change import AS_IT_STANDS, Action
from ledger_tui.model.books.question import Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.period import Period
from ledger_tui.model.entries.rule import LAST_DAY, MOST_UNASKED, Rule
from ledger_tui.model.entries.schedule import day_after
from ledger_tui.model.limits import MAX_BILLS_OF_A_RULE
from ledger_tui.model.member import derived_id
from ledger_tui.model.text import sentence_case
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.question_words import rule_details
from ledger_tui.model.wording.rule_words import dates_in_words, rule_title
from ledger_tui.model.wording.sentences import listing
from ledger_tui.storage import Records
from ledger_tui.storage.tables import bookings, facts, member_facts

_MOST_PAYERS_OFFERED, _MOST_HEIRS_OFFERED = 5, 2


def find(sql: sqlite3.Connection, records: Records, asked: set[str]) -> Iterator[Question]:
    """The questions about rules. A rule with conflicting versions waits for that answer first."""
    now, today = records.standing(), datetime.date.today()
    # Another time zone may be a day ahead.
    ahead = bookings.booked_ahead(sql, day_after(today)) if now.rules else set()
    for rule in (each for each in now.rules if each.id not in asked):
        if rule.id in ahead:
            yield _booked_ahead(sql, now, rule, today)
        elif rule.held:
            yield _names_a_leaver(sql, records, rule)
        elif len(due := rule.due(today)) > MOST_UNASKED:
            yield _far_behind(sql, records, rule, due)
        elif rule.set_aside():
            yield _skipped(sql, records, rule)


def _about(
    sql: sqlite3.Connection,
    now: Standing,
    rule: Rule,
    key: str,
    words: tuple[str, str],
    outcomes: Outcomes,
) -> Question:
    """A question about a rule. `words` are the text after its name, and what counts meanwhile."""
    title, made = rule_title(rule), recorded_by(sql, facts.RULE + rule.id, first=False)
    shown = [exhibit("the rule", made, rule_details(rule, now))]
    about, meanwhile = f"{sentence_case(title)} {words[0]}", f"{words[1]} until someone answers."
    return Question(
        key, about, meanwhile, shown, answers_to(key, title, outcomes), frozenset([rule.id])
    )


def _booked_ahead(
    sql: sqlite3.Connection, now: Standing, rule: Rule, today: datetime.date
) -> Question:
    """Ask about bills booked for future dates. The wrong clock may be this machine's."""
    about = f"is booked up to {full_date(rule.booked_to)}, which is after today. Was a clock wrong?"
    outcomes: Outcomes = [
        ("Take back the bills after today", Action("", booked_to={rule.id: today}))
    ]
    key = derived_id("ahead", rule.id, rule.booked_to)
    return _about(sql, now, rule, key, (about, "Those bills count"), outcomes)


def _skipped(sql: sqlite3.Connection, records: Records, rule: Rule) -> Question:
    """Such a change moves the next bill to its date, but people often mean a coming price rise."""
    saved, bills = records.saved_rule(rule.id), dict(rule.set_aside())
    amounts = dict.fromkeys(p.terms.currency.label(p.terms.amount) for p in bills.values())
    marks = {rule.id: max(datetime.date.today(), rule.booked_to)}
    going_on = Action("", rules={rule.id: saved.with_set_aside(booked=True)}, booked_to=marks)
    outcomes: Outcomes = [
        (f"Book {listing([*amounts])} as before", going_on),
        ("Book nothing", Action("", rules={rule.id: saved.with_set_aside(booked=False)})),
    ]
    about = f"was changed from a later date. What about {dates_in_words([*bills])}?"
    key = derived_id("skipped", rule.id, *bills)
    return _about(sql, records.standing(), rule, key, (about, "Nothing is booked then"), outcomes)


def without_members(
    now: Standing,
    saved: Rule,
    members: Collection[str],
    first: datetime.date,
    last: datetime.date = LAST_DAY,
) -> Iterator[tuple[str, Rule]]:
    """Each way for a rule to go on without some people, in words and as the changed rule."""
    gone = {key for member in members for key in now.ids_of(member)}
    periods = [each for each in saved.periods if each.through >= first and each.since <= last]
    others = [each for each in now.current if each.id not in gone][:_MOST_PAYERS_OFFERED]
    is_payer = any(key in gone for each in periods for key, _ in each.terms.payers)
    for payer in others if is_payer else [None]:
        key = payer.id if payer else ""
        if all(each.without(gone, key) for each in periods):
            paying = f"{payer.name} pays it, and the others share it" if payer else ""
            changed = saved.reworked(first, partial(Period.without, members=gone, payer=key), last)
            yield paying or "Share it among the others", changed


def _names_a_leaver(sql: sqlite3.Connection, records: Records, rule: Rule) -> Question:
    now, saved, first = records.standing(), records.saved_rule(rule.id), rule.held[0]
    away, periods = member_facts.absences(sql), dict(rule.occurrences(first, rule.held[-1]))
    absent = {
        member: None
        for day in rule.held
        for member in periods[day].terms.members
        if member in away and away[member][0] < day < away[member][1]
    }
    is_back = not any(now.members[member].left for member in absent)
    last = rule.held[-1] if is_back or not now.absent_from(rule) else LAST_DAY
    outcomes: Outcomes = [
        (text, Action("", rules={rule.id: changed}))
        for text, changed in without_members(now, saved, absent, first, last)
    ]
    gone = [key for member in absent for key in now.ids_of(member)]
    for heir in [each for each in now.current if each.id not in rule.members][
        -_MOST_HEIRS_OFFERED:
    ]:
        handed = saved.reworked(
            first, partial(Period.handed_over, members=gone, heir=heir.id), last
        )
        outcomes.append((f"{heir.name} takes their place", Action("", rules={rule.id: handed})))
    if last == LAST_DAY and rule.draft().date == first:
        outcomes.append(("Stop it", Action("", rules={rule.id: saved.stopped(first)})))
    else:
        skipped = saved.reworked(first, lambda _: None, rule.held[-1])
        outcomes.append(("Book nothing for those dates", Action("", rules={rule.id: skipped})))
    names = listing([now.name(member) for member in absent])
    released = dict.fromkeys((bookings.held_id(rule.id, day) for day in rule.held), AS_IT_STANDS)
    outcomes.append(
        (f"Charge {names} for {dates_in_words(rule.held)}", Action("", answered=released))
    )
    about = f"names {names}, who had left by {full_date(first)}. What becomes of it?"
    words = about, f"Nothing is booked for {dates_in_words(rule.held)}"
    return _about(sql, now, rule, bookings.held_id(rule.id, first), words, outcomes)


def _far_behind(
    sql: sqlite3.Connection, records: Records, rule: Rule, due: list[datetime.date]
) -> Question:
    saved, today = records.saved_rule(rule.id), datetime.date.today()
    skipped = saved.reworked(due[0], lambda _: None, today)
    outcomes: Outcomes = [
        ("Book them all", Action("", booked_to={rule.id: due[:MAX_BILLS_OF_A_RULE][-1]})),
        ("Stop it", Action("", rules={rule.id: saved.stopped(today)})),
        ("Skip them, and go on from now", Action("", rules={rule.id: skipped})),
    ]
    key = derived_id("behind", rule.id, due[0])
    words = f"is due for {dates_in_words(due)}. Is that right?", "None of them is booked"
    return _about(sql, records.standing(), rule, key, words, outcomes)
