"""The question about two rules that may be one recurring bill."""

import datetime
import itertools
import sqlite3
from collections.abc import Iterator, Sequence

from ledger_tui.group.questions.exhibits import Outcomes, answers_to, exhibit, recorded_by
from ledger_tui.model.books.change import Action, Change
from ledger_tui.model.books.question import Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries import likeness
from ledger_tui.model.entries.draft import entry_from
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.rule import LAST_DAY, Rule
from ledger_tui.model.text import sentence_case
from ledger_tui.model.wording.question_words import rule_details, whose
from ledger_tui.model.wording.rule_words import rule_title
from ledger_tui.storage import Records
from ledger_tui.storage.tables import clocks, doubts, facts


def find(sql: sqlite3.Connection, records: Records, asked: set[str]) -> Iterator[Question]:
    now = records.standing()
    for pair, changes in twin_rules(sql, now):
        if not asked.isdisjoint(rule.id for rule in pair):
            continue
        question = doubts.pair_id(*(rule.id for rule in pair))
        titles, title = whose(changes, "rule"), rule_title(pair[0])
        outcomes: Outcomes = [
            (f"One bill: keep {whose_rule}", _giving_way(records.saved_rule(dropped.id), kept))
            for whose_rule, kept, dropped in zip(titles, pair, pair[::-1], strict=True)
        ]
        yield Question(
            question,
            f"{sentence_case(title)} may have been set up twice. Is that one bill, or two?",
            "Both book until someone answers.",
            [
                exhibit(whose_rule, change, rule_details(rule, now))
                for whose_rule, change, rule in zip(titles, changes, pair, strict=True)
            ],
            answers_to(question, title, [*outcomes, ("Two bills: keep both", None)]),
            frozenset(rule.id for rule in pair),
        )


Twins = tuple[Sequence[Rule], Sequence[Change]]


def twin_rules(sql: sqlite3.Connection, now: Standing) -> Iterator[Twins]:
    """Each pair, the older first, with the changes that set them up."""
    rules = now.rules if now.rules[1:] else ()
    made = {rule.id: change for rule in rules if (change := recorded_by(sql, facts.RULE + rule.id))}
    clock = clocks.by_number(sql, [change.number for change in made.values()])
    in_order = sorted((r for r in rules if r.id in made), key=lambda r: (made[r.id].time, r.id))
    for pair in itertools.combinations(in_order, 2):
        changes = [made[rule.id] for rule in pair]
        one, other = (clock[change.number] for change in changes)
        if one == other or (one.seen is None and other.seen is None):
            continue  # They came in one file, or stood side by side before format 3.
        bills = _first_bills_together(*pair)
        is_alike = bills and likeness.may_be_one_rule(*bills, were_unaware=one.is_unaware_of(other))
        if is_alike and not doubts.standing_answers(sql, [doubts.pair_id(*(r.id for r in pair))]):
            yield pair, changes


def _start_of_overlap(rule: Rule) -> datetime.date:
    """From this day on, another rule's bills would double this one's."""
    first = next((day for day, _ in rule.occurrences()), LAST_DAY)
    return datetime.date.fromordinal(max(first.toordinal() - rule.every.longest_gap // 4, 1))


def _first_bills_together(one: Rule, other: Rule) -> tuple[Entry, Entry] | None:
    since = max(map(_start_of_overlap, (one, other)))
    found = [next(rule.occurrences(since), None) for rule in (one, other)]
    bills = [entry_from(p.draft(day), p.currency, {}) for day, p in filter(None, found)]
    return (bills[0], bills[1]) if bills[1:] else None


def _giving_way(dropped: Rule, kept: Rule) -> Action:
    """End the dropped rule where the kept one begins. Its earlier bills stay."""
    return Action("", rules={dropped.id: dropped.ending_before(_start_of_overlap(kept))})


def answer_by_undoing(before: Sequence[Twins], records: Records) -> Action | None:
    """Record that an undo kept one of two rules, in case another copy undoes the other."""
    left = {rule.id for rule in records.standing().rules}
    for pair, _ in before:
        if len(kept := [rule for rule in pair if rule.id in left]) == 1:
            rules = {r.id: records.saved_rule(r.id) if r in kept else None for r in pair}
            return Action(
                f"Kept the other rule: {rule_title(kept[0])}",
                rules=rules,
                chosen=[(facts.RULE + key, 0) for key in rules],
                answered={doubts.pair_id(*rules): 1 + pair.index(kept[0])},
                automatic=True,
            )
    return None
