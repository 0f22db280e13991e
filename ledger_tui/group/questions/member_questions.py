"""The question about two people who got the same name on two copies."""

import itertools
import sqlite3
from collections.abc import Iterator
from dataclasses import replace

from ledger_tui.group.questions.exhibits import Outcomes, answers_to, exhibit, recorded_by
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.question import Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.limits import MAX_NAME_LENGTH
from ledger_tui.model.wording.question_words import whose
from ledger_tui.model.wording.sentences import position_and_amount
from ledger_tui.storage import Records
from ledger_tui.storage.tables import doubts, facts, member_facts, running_totals


def find(sql: sqlite3.Connection, records: Records, asked: set[str]) -> Iterator[Question]:
    now = records.standing()
    for pair in member_facts.namesakes(sql) if now.aliases else ():
        (one, other), ids = pair, [member.id for member in pair]
        if not asked.isdisjoint(ids):
            continue
        asked.update(ids)
        changes = [recorded_by(sql, facts.member_key(key, "name"), first=False) for key in ids]
        titles, question = whose(changes, one.name), doubts.pair_id(*ids)
        names = (f"{other.name[: MAX_NAME_LENGTH - 7]} ({n})" for n in itertools.count(2))
        renamed = replace(other, name=next(name for name in names if not now.find(name)))
        outcomes: Outcomes = [
            ("One person", Action("", merges=[(other.id, one.id)])),
            (f"Two people: call {titles[1]} “{renamed.name}”", Action("", [(other, renamed)])),
        ]
        yield Question(
            question,
            f"Two copies each have a {one.name}. Is that one person, or two?",
            "They count as one person until someone answers.",
            [
                exhibit(title, change, {"Balance": _own_balance(sql, now, key)})
                for title, change, key in zip(titles, changes, ids, strict=True)
            ],
            answers_to(question, one.name, outcomes),
        )


def _own_balance(sql: sqlite3.Connection, now: Standing, key: str) -> str:
    balances = [
        position_and_amount(amount, replace(now.currencies[code], decimals=decimals).label)
        for code, decimals, member, amount in running_totals.balances(sql)
        if member == key and amount
    ]
    return ", ".join(balances) or "is settled"
