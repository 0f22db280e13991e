"""Questions about two versions of one thing, which two copies changed unaware of each other."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ledger_tui.group.questions.exhibits import exhibit
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.conflict import Conflict, Side, Subject
from ledger_tui.model.books.question import Answer, Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.entries.period import Period
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.rule_merging import all_changes
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import sentence_case
from ledger_tui.model.wording.question_words import (
    conflict_title,
    side_details,
    side_words,
    whose,
)
from ledger_tui.model.wording.sentences import describe
from ledger_tui.storage import Records
from ledger_tui.storage.tables import facts, rivals, versions

# Choosing for one of these also chooses for all that the same changes did.
_LEADING = (Subject.ANSWER, Subject.SETTING, Subject.PLAN)
_MERGEABLE = (Kind.EXPENSE, Kind.LOAN, Kind.PAYMENT)


def find(sql: sqlite3.Connection, records: Records, asked: set[str]) -> Iterator[Question]:
    conflicts, now, covered = records.conflicts(), records.standing(), set[str]()
    asked.update(each.about for each in conflicts)
    for conflict in sorted(conflicts, key=lambda each: each.subject not in _LEADING):
        if conflict.key in covered:
            continue
        covered.update(each.key for each in _linked(conflict, conflicts))
        titles = whose([side.origin for side in conflict.sides], "version")
        answers = [
            Answer(
                f"Keep {title}: {side_words(conflict, side, now)}",
                choosing(sql, records, conflict, side),
            )
            for title, side in zip(titles, conflict.sides, strict=True)
        ]
        title = conflict_title(conflict, now)
        if both := _merged_entry(sql, now, conflict):
            words = describe(both, now.name)
            action = Action(f"Chose for {title}: {words}", added=[both])
            answers.append(Answer(f"Make both changes: {words}", action))
        for text, merged in _merged_rules(sql, conflict):
            summary, marks = f"Chose for {title}: all the changes", [(conflict.key, 0)]
            answers.append(Answer(text, Action(summary, rules={merged.id: merged}, chosen=marks)))
        what = "answered a question" if conflict.subject is Subject.ANSWER else f"changed {title}"
        yield Question(
            conflict.id,
            f"Two copies {what} differently. Which is right?",
            "What both answers did counts until someone chooses."
            if conflict.subject is Subject.ANSWER
            else f"{sentence_case(titles[0])} counts until someone answers.",
            [
                exhibit(each, side.origin, side_details(conflict, side, now))
                for each, side in zip(titles, conflict.sides, strict=True)
            ],
            answers,
            frozenset([conflict.about]),
        )


def _linked(conflict: Conflict, conflicts: Sequence[Conflict]) -> list[Conflict]:
    if conflict.is_part_of_a_plan:
        conflicts = [each for each in conflicts if each.is_part_of_a_plan]
    elif conflict.subject not in _LEADING:
        return [conflict]
    changes = {side.change.number for side in conflict.sides}
    return [c for c in conflicts if changes.issuperset(side.change.number for side in c.sides)]


def choosing(sql: sqlite3.Connection, records: Records, conflict: Conflict, side: Side) -> Action:
    """Keep one side of a conflict, with the changes that belong to it, and revert the others."""
    now, winner = records.standing(), side.change.number
    linked = _linked(conflict, records.conflicts())
    chosen = [(c.key, winner) for c in linked if any(s.change.number == winner for s in c.sides)]
    overruled: dict[str, int] = {}
    if conflict.subject in _LEADING or conflict.is_part_of_a_plan:
        won = {each.key for each in versions.select(sql, "change = ?", winner)}
        for loser in (each.change.number for each in conflict.sides if each is not side):
            for each in versions.select(sql, "change = ? AND +role = 'shown'", loser):
                is_own = not conflict.is_part_of_a_plan or _is_adjustment(records, each.key)
                if is_own and each.key not in {*won, *dict(chosen)}:
                    overruled[each.key] = loser
    summary = f"Chose for {conflict_title(conflict, now)}: {side_words(conflict, side, now)}"
    return Action(summary, chosen=chosen, overruled=[*overruled.items()])


def _is_adjustment(records: Records, key: str) -> bool:
    entry = key.startswith(facts.ENTRY) and records.entry(key.removeprefix(facts.ENTRY))
    return bool(entry and entry.kind.is_adjustment)


def _merged_entry(sql: sqlite3.Connection, now: Standing, conflict: Conflict) -> Entry | None:
    """Both edits of an entry together, such as a new amount and a new split."""
    changes = [side.change.number for side in conflict.sides]
    found = rivals.since_parting(sql, conflict.key, changes)
    entries = [now.restated(each) for each in found if isinstance(each, Entry)]
    if len(entries) != 1 + len(changes) or any(each.kind not in _MERGEABLE for each in entries):
        return None
    base, *sides = map(Period.of, entries)
    merged = base
    for side in sides:
        merged = merged.taking(base.differences(side), side)
        merged = merged if side.start == base.start else replace(merged, start=side.start)
    is_new = all(merged.differences(side) or merged.start != side.start for side in sides)
    with suppress(LedgerError):  # Together they may make a loan from someone to themselves.
        return merged.in_place_of(entries[-1]) if is_new else None
    return None


def _merged_rules(sql: sqlite3.Connection, conflict: Conflict) -> list[tuple[str, Rule]]:
    """Both edits of a rule together, such as a higher rent and a new flatmate."""
    changes = [side.change.number for side in conflict.sides]
    found = rivals.since_parting(sql, conflict.key, changes)
    if conflict.subject is not Subject.RULE or len(found) != 1 + len(changes):
        return []
    base, *sides = (facts.read(conflict.key, str(each)) for each in found)
    one, other = all_changes(base, sides[::-1]), all_changes(base, sides)
    merges = {one: "earlier"} | ({} if one and other and one.books_as(other) else {other: "later"})
    text = f"Make {'all the' if sides[2:] else 'both'} changes, each from its own date"
    return [
        (f"{text}; where they clash, the {which} one" if len(merges) > 1 else text, rule)
        for rule, which in merges.items()
        if rule and not any(map(rule.books_as, sides))
    ]
