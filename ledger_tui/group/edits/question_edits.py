"""Listing a group's questions, showing what each answer would do, and giving one."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

from ledger_tui.group.edits.currency_edits import CurrencyEdits
from ledger_tui.group.journal import Journal
from ledger_tui.group.questions import (
    bill_questions,
    member_questions,
    pair_questions,
    plan_questions,
    rule_questions,
    twin_rule_questions,
    version_questions,
)
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.conflict import Conflict, Side
from ledger_tui.model.books.question import Answer, Move, Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import ConflictError
from ledger_tui.storage.tables import facts

# Each finder skips what an earlier one asked about, since that answer may settle it.
_FAMILIES = (
    version_questions.find,
    member_questions.find,
    rule_questions.find,
    twin_rule_questions.find,
    bill_questions.find,
    pair_questions.find,
    plan_questions.find,
)
_CHANGED = "That question has changed, or was answered elsewhere. Look again."


class QuestionEdits:
    def __init__(self, journal: Journal, currencies: CurrencyEdits) -> None:
        self._journal, self._records = journal, journal.records
        self._currencies = currencies
        self._found: tuple[Standing, datetime.date, list[Question]] | None = None

    def open(self) -> Sequence[Question]:
        with self._journal.database.reading() as sql:
            now, today, found = self._records.standing(), datetime.date.today(), self._found
            if found is None or found[0] is not now or found[1] != today:
                asked: set[str] = set()
                listed = [each for find in _FAMILIES for each in find(sql, self._records, asked)]
                found = self._found = now, today, listed
            return found[2]

    def effect(self, answer: Answer) -> list[Move]:
        """The balances that an answer would move. It is tried on the file, and rolled back."""
        now, after = self._journal.standing, self._journal.trial(self._with_bookings(answer))
        moves = []
        for code, currency in {**now.currencies, **after.currencies}.items():
            sides = [
                {
                    state.name(member): amount * currency.unit // state.currencies[code].unit
                    for member, amount in state.balances_by_code.get(code, {}).items()
                }
                for state in (now, after)
            ]
            names = dict.fromkeys(m.name for s in (now, after) for m in s.members.values())
            moves += [
                Move(name, currency, *(side.get(name, 0) for side in sides)) for name in names
            ]
        return [move for move in moves if move.before != move.after]

    def _with_bookings(self, answer: Answer) -> Action:
        """Add the bookings that fall due when an answer restarts a rule."""
        action, today = answer.action, datetime.date.today()
        keys = {key for key, _ in action.chosen}
        rules = [rule for rule in self._journal.standing.rules if facts.RULE + rule.id in keys]
        marks = {rule.id: max(today, rule.booked_to) for rule in rules}
        return replace(action, booked_to={**marks, **action.booked_to})

    def answer(self, question: Question, answer: Answer) -> str:
        with self._journal.changing():
            if question not in self.open():
                raise ConflictError(_CHANGED)
            return self._apply(answer.action)

    def choose(self, conflict: Conflict, side: Side) -> str:
        """Answer a question about conflicting versions by naming the version to keep."""
        with self._journal.changing(), self._journal.database.reading() as sql:
            if conflict not in self._records.conflicts():
                raise ConflictError(_CHANGED)
            return self._apply(version_questions.choosing(sql, self._records, conflict, side))

    def _apply(self, action: Action) -> str:
        summary = self._journal.apply(action)
        self._currencies.name_latecomers(self._records.standing())
        return summary
