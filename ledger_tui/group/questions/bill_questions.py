"""Questions about one bill: its rule changed after it was edited, or it charges a leaver."""

import datetime
import sqlite3
from collections.abc import Iterator

from ledger_tui.group.questions.exhibits import Outcomes, answers_to, exhibit, recorded_by
from ledger_tui.model.books.change import AS_IT_STANDS, Action
from ledger_tui.model.books.question import FATE, Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.entries.period import Aspect, Period
from ledger_tui.model.member import derived_id
from ledger_tui.model.text import sentence_case
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.question_words import entry_details, whose
from ledger_tui.model.wording.sentences import describe
from ledger_tui.storage import Records
from ledger_tui.storage.tables import bookings, clocks, doubts, facts, member_facts, versions
from ledger_tui.storage.tables.doubts import Doubt, DoubtKind


def find(sql: sqlite3.Connection, records: Records, asked: set[str]) -> Iterator[Question]:
    for doubt in sorted(doubts.unanswered(sql)):
        if doubt.kind is DoubtKind.OUTDATED and doubt.other.rpartition("/")[0] not in asked:
            asked.add(doubt.one)
            yield _outdated(sql, records, doubt)
    now = records.standing()
    for leaver in (each for each in now.listed if each.left):
        for bill in _typed_unaware_of_leaving(sql, records, leaver.id):
            question = derived_id("left", leaver.id, bill.id)
            if bill.id not in asked and not doubts.standing_answers(sql, [question]):
                asked.add(bill.id)
                yield _charges_a_leaver(sql, now, question, bill, leaver.id)


def _outdated(sql: sqlite3.Connection, records: Records, doubt: Doubt) -> Question:
    now, (rule_id, _, text) = records.standing(), doubt.other.rpartition("/")
    day = datetime.date.fromisoformat(text)
    rule = next((each for each in now.rules if each.id == rule_id), None)
    theirs, bill = records.entry(doubt.one), rule.bill_on(day) if rule else None
    changed = recorded_by(sql, facts.ENTRY + doubt.one, first=False)
    (title,) = whose([changed], "version")
    marks = {rule_id: day} if rule and day > rule.booked_to else {}
    released = [(doubt.one, bookings.amendment_of(sql, rule_id, doubt.one))]
    outcomes: Outcomes = [
        (f"Keep {title}: {describe(theirs, now.name) if theirs else 'deleted'}", None),
        (
            f"Follow the rule: {describe(bill, now.name) if bill else 'no bill'}",
            Action("", released=released, booked_to=marks),
        ),
    ]
    for mixed in _mixtures(theirs, bill) if theirs and bill else ():
        action = Action("", added=[mixed], answered={doubt.question: AS_IT_STANDS})
        outcomes.append((f"Some of each: {describe(mixed, now.name)}", action))
    noted = rule or theirs
    topic = f"the {(noted and noted.note) or 'recurring bill'} of {full_date(day)}"
    return Question(
        doubt.question,
        f"{sentence_case(topic)} comes from a rule that has changed since. Which is right?",
        f"{sentence_case(title)} counts until someone answers.",
        [
            exhibit(title, changed, entry_details(theirs, now) if theirs else {FATE: "deleted"}),
            exhibit(
                "the rule's bill",
                recorded_by(sql, facts.RULE + rule_id, first=False),
                entry_details(bill, now) if bill else {FATE: "no bill"},
            ),
        ],
        answers_to(doubt.question, topic, outcomes),
        frozenset([doubt.one]),
    )


def _mixtures(theirs: Entry, bill: Entry) -> Iterator[Entry]:
    """The edited bill with one aspect taken from the rule, such as the rule's new amount."""
    ours, rules = Period.of(theirs), Period.of(bill)
    differing = ours.differences(rules)
    for aspect in (Aspect.AMOUNT, Aspect.PAYERS, Aspect.SPLIT):
        if aspect in differing and len(differing) > 1:
            yield ours.taking([aspect], rules).in_place_of(theirs)


def _typed_unaware_of_leaving(
    sql: sqlite3.Connection, records: Records, leaver: str
) -> list[Entry]:
    """The bills that charge a member after they left, from copies that did not know."""
    left = recorded_by(sql, facts.member_key(leaver, "left"), first=False)
    if left is None:
        return []
    (clock,) = clocks.by_number(sql, [left.number]).values()
    keys = [
        version.key.removeprefix(facts.ENTRY)
        for change in clocks.unaware_of(sql, clock, clocks.all_strands(sql))
        for version in versions.select(sql, "change = ? AND +replaces = ''", change)
    ]
    since, _ = member_facts.absences(sql)[leaver]
    return [
        bill
        for bill in records.entries_by_id(keys)
        if bill.kind is Kind.EXPENSE and bill.date > since and not doubts.booking_of(sql, bill.id)
        if any(part.member == leaver and part.share and not part.paid for part in bill.parts)
        if len(bill.as_typed().weights) > 1
    ]


def _charges_a_leaver(
    sql: sqlite3.Connection, now: Standing, question: str, bill: Entry, leaver: str
) -> Question:
    name, topic = now.name(leaver), f"“{describe(bill, now.name)}”"
    outcomes: Outcomes = [(f"{name} does share it", None)]
    if without := Period.of(bill).without([leaver]):
        outcomes.insert(
            0, ("Share it among the others", Action("", added=[without.in_place_of(bill)]))
        )
    return Question(
        question,
        f"{topic} was typed on a copy that did not know that {name} had left. Who shares it?",
        f"{name}'s share counts until someone answers.",
        [exhibit("the bill", recorded_by(sql, facts.ENTRY + bill.id), entry_details(bill, now))],
        answers_to(question, topic, outcomes),
        frozenset([bill.id]),
    )
