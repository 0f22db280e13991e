"""What the families of questions share: showing a record, and numbering the answers."""

import sqlite3
from collections.abc import Mapping
from dataclasses import replace

from ledger_tui.model.books.change import AS_IT_STANDS, Action, Change
from ledger_tui.model.books.question import Answer, Exhibit
from ledger_tui.model.wording.question_words import origin
from ledger_tui.storage.tables import change_log, versions

Outcomes = list[tuple[str, Action | None]]
"""Each answer's words and what it does. An answer with no action means "leave it as it is"."""


def recorded_by(sql: sqlite3.Connection, key: str, *, first: bool = True) -> Change | None:
    """The change that created a key. Without `first`, the one that gave it its present value."""
    stored = list(versions.select(sql, "key = ?", key))
    history = sorted(versions.candidates(sql, stored), key=lambda each: each.rank)
    shown = {each.change for each in stored if each.role == "shown"}
    values = [each.value for each in history if each.change in shown]
    found = [each for each in history if (not each.replaces if first else each.value in values)]
    return change_log.by_number(sql, [found[0].change])[found[0].change] if found else None


def exhibit(title: str, change: Change | None, details: Mapping[str, str]) -> Exhibit:
    return Exhibit(title, {**origin(change), **details})


def answers_to(question: str, topic: str, outcomes: Outcomes) -> list[Answer]:
    """Each answer records its number, so two copies that answer differently will find out."""
    answers = []
    for number, (text, action) in enumerate(outcomes, 1):
        given = {question: number if action else AS_IT_STANDS}
        action = action or Action("")
        summary, answered = f"Answered for {topic}: {text}", {**given, **action.answered}
        answers.append(Answer(text, replace(action, summary=summary, answered=answered)))
    return answers
