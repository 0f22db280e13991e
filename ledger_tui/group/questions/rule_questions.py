"""Questions about rules: an outdated bill, one that cannot be booked, and a rule set up twice."""

import datetime
import itertools
import sqlite3
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from ledger_tui.group.questions.exhibits import exhibit, numbered, recorded_by
from ledger_tui.model.books.change import AS_IT_STANDS, Action
from ledger_tui.model.books.question import Exhibit, Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries import likeness
from ledger_tui.model.entries.draft import entry_from
from ledger_tui.model.entries.period import Period
from ledger_tui.model.entries.rule import FIRST_DAY, LAST_DAY, MOST_UNASKED, Rule
from ledger_tui.model.entries.schedule import day_after
from ledger_tui.model.limits import MAX_BILLS_OF_A_RULE
from ledger_tui.model.member import derived_id
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.question_words import entry_details, rule_details, whose
from ledger_tui.model.wording.rule_words import dates_in_words, rule_title
from ledger_tui.model.wording.sentences import describe, listing
from ledger_tui.storage import Records
from ledger_tui.storage.tables import bookings, clocks, doubts, facts, member_facts
from ledger_tui.storage.tables.doubts import Doubt, DoubtKind

Choices = list[tuple[str, Action | None]]
_MOST_PAYERS_OFFERED = 6


def find(sql: sqlite3.Connection, records: Records, asked: set[str]) -> Iterator[Question]:
    """Nothing more is asked about a rule until it is known which version of it holds."""
    now = records.standing()
    rules = [rule for rule in now.rules if rule.id not in asked]
    for doubt in sorted(doubts.unanswered(sql)):
        if doubt.kind is DoubtKind.OUTDATED and doubt.other.rpartition("/")[0] not in asked:
            asked.add(doubt.one)
            yield _outdated(sql, records, doubt)
    yield from _set_up_twice(sql, records, rules)
    for rule in rules:
        if rule.held:
            yield _names_a_leaver(sql, records, rule)
        elif len(due := rule.due(datetime.date.today())) > MOST_UNASKED:
            yield _far_behind(sql, records, rule, due)


def _rule_exhibit(sql: sqlite3.Connection, now: Standing, rule: Rule) -> Exhibit:
    made = recorded_by(sql, facts.RULE + rule.id, first=False)
    return exhibit("The rule", made, rule_details(rule, now))


def _outdated(sql: sqlite3.Connection, records: Records, doubt: Doubt) -> Question:
    now, (rule_id, _, text) = records.standing(), doubt.other.rpartition("/")
    day, rule = (
        datetime.date.fromisoformat(text),
        next((r for r in now.rules if r.id == rule_id), None),
    )
    theirs, bill = records.entry(doubt.one), rule and rule.bill_on(day)
    changed = recorded_by(sql, facts.ENTRY + doubt.one, first=False)
    (title,) = whose([changed], "version")
    marks = {rule_id: day} if rule and day > rule.booked_to else {}
    follow = Action("", released=[(doubt.one, doubt.other)], booked_to=marks)
    choices: Choices = [
        (f"Keep {title}: {describe(theirs, now.name) if theirs else 'deleted'}", None),
        (f"Follow the rule: {describe(bill, now.name) if bill else 'no bill'}", follow),
    ]
    noted = rule or theirs
    topic = f"the {(noted and noted.note) or 'recurring bill'} of {full_date(day)}"
    return Question(
        doubt.question,
        f"{topic[0].upper()}{topic[1:]} comes from a rule that has changed since. Which is right?",
        f"{title[0].upper()}{title[1:]} counts until someone answers.",
        [
            exhibit(title, changed, entry_details(theirs, now) if theirs else {"Is": "deleted"}),
            exhibit(
                "The rule's bill",
                recorded_by(sql, facts.RULE + rule_id, first=False),
                entry_details(bill, now) if bill else {"Is": "no bill"},
            ),
        ],
        numbered(doubt.question, topic, choices),
        frozenset([doubt.one]),
    )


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
    choices: Choices = [
        (text, Action("", rules={rule.id: changed}))
        for text, changed in without_members(now, saved, absent, first, last)
    ]
    if last == LAST_DAY and rule.draft().date == first:
        choices.append(("Stop it", Action("", rules={rule.id: saved.stopped(first)})))
    else:
        skipped = saved.reworked(first, lambda _: None, rule.held[-1])
        choices.append(("Book nothing for those dates", Action("", rules={rule.id: skipped})))
    names = listing([now.name(member) for member in absent])
    released = dict.fromkeys((bookings.held_id(rule.id, day) for day in rule.held), AS_IT_STANDS)
    choices.append(
        (f"Charge {names} for {dates_in_words(rule.held)}", Action("", answered=released))
    )
    question, title = bookings.held_id(rule.id, first), rule_title(rule)
    return Question(
        question,
        f"{title[0].upper()}{title[1:]} names {names}, who had left by {full_date(first)}. "
        "What becomes of it?",
        f"Nothing is booked for {dates_in_words(rule.held)} until someone answers.",
        [_rule_exhibit(sql, now, rule)],
        numbered(question, title, choices),
        frozenset([rule.id]),
    )


def _far_behind(
    sql: sqlite3.Connection, records: Records, rule: Rule, due: list[datetime.date]
) -> Question:
    saved, title, today = records.saved_rule(rule.id), rule_title(rule), datetime.date.today()
    skipped = saved.reworked(due[0], lambda _: None, today)
    choices: Choices = [
        ("Book them all", Action("", booked_to={rule.id: due[:MAX_BILLS_OF_A_RULE][-1]})),
        ("Stop it", Action("", rules={rule.id: saved.stopped(today)})),
        ("Skip them, and go on from now", Action("", rules={rule.id: skipped})),
    ]
    question = derived_id("behind", rule.id, day_after(rule.booked_to))
    return Question(
        question,
        f"{title[0].upper()}{title[1:]} is due for {dates_in_words(due)}. Is that right?",
        "None of them is booked until someone answers.",
        [_rule_exhibit(sql, records.standing(), rule)],
        numbered(question, title, choices),
        frozenset([rule.id]),
    )


def _set_up_twice(
    sql: sqlite3.Connection, records: Records, rules: list[Rule]
) -> Iterator[Question]:
    now = records.standing()
    made = {r.id: c for r in rules if rules[1:] and (c := recorded_by(sql, facts.RULE + r.id))}
    clock = clocks.by_number(sql, [change.number for change in made.values()])
    in_order = sorted((r for r in rules if r.id in made), key=lambda r: (made[r.id].time, r.id))
    for pair in itertools.combinations(in_order, 2):
        changes, question = [made[rule.id] for rule in pair], doubts.pair_id(*(r.id for r in pair))
        if not clock[changes[0].number].is_unaware_of(clock[changes[1].number]):
            continue
        if not _may_be_one(*pair) or doubts.standing_answers(sql, [question]):
            continue
        titles, title = whose(changes, "rule"), rule_title(pair[0])
        choices: Choices = [
            (f"One bill: keep {whose_rule}", _dropping(records, dropped))
            for whose_rule, dropped in zip(titles, pair[::-1], strict=True)
        ]
        yield Question(
            question,
            f"{title[0].upper()}{title[1:]} may have been set up twice. Is that one bill, or two?",
            "Both book until someone answers.",
            [
                exhibit(whose_rule, change, rule_details(rule, now))
                for whose_rule, change, rule in zip(titles, changes, pair, strict=True)
            ],
            numbered(question, title, [*choices, ("Two bills: keep both", None)]),
            frozenset(rule.id for rule in pair),
        )


def _may_be_one(one: Rule, other: Rule) -> bool:
    """Their first bills are alike, and there is a time when both book."""
    spans = [(rule.periods[0].since, rule.until or LAST_DAY) for rule in (one, other)]
    if max(first for first, _ in spans) > min(last for _, last in spans):
        return False
    day = one.start
    bills = [entry_from(r.periods[0].draft(day), r.periods[0].currency, {}) for r in (one, other)]
    return likeness.may_be_one(*bills)


def _dropping(records: Records, dropped: Rule) -> Action:
    if dropped.numbering is None:
        return Action("", rules={dropped.id: None})
    # Its bills are stored, and go only if the rule stays and says that it has none.
    emptied = replace(records.saved_rule(dropped.id), until=FIRST_DAY, revised_from=FIRST_DAY)
    return Action("", rules={dropped.id: emptied})
