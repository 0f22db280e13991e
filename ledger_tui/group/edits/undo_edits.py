"""Undo and redo, and how far this copy's owner has read the history."""

from contextlib import suppress

from ledger_tui.group.journal import Journal
from ledger_tui.group.questions import pair_questions, twin_rule_questions
from ledger_tui.model.books.change import Change
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.storage.tables import change_log


class UndoEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

    def undo(self, expected: Change | None = None) -> Change:
        """Take back this copy's last change; with `expected`, only if that is still the last."""
        with self._journal.changing(), self._journal.database.writing() as sql:
            change = _expect(self._records.log.next_undo(), expected, "undo")
            pairs = pair_questions.open_pairs(sql, self._records)
            rules = list(twin_rule_questions.twin_rules(sql, self._journal.standing))
            change_log.undo(sql, change, self._journal.author)
            answer = pair_questions.answer_by_undoing(pairs, self._records)
            if answer := answer or twin_rule_questions.answer_by_undoing(rules, self._records):
                self._journal.apply(answer)
        return change

    def redo(self, expected: Change | None = None) -> Change:
        with self._journal.changing(), self._journal.database.writing() as sql:
            change = _expect(self._records.log.next_redo(), expected, "redo")
            change_log.redo(sql, change, self._journal.author)
        return change

    def remark_on_undo(self) -> str:
        """After an undo or a redo, a sentence to say if another copy's version was kept."""
        step = self._records.log.latest_change()
        if not step or not self._records.log.is_overlapped(step):
            return ""
        return "Another copy made or changed the same thing, and its version was kept too."

    def look(self) -> int:
        """Mark the history as read, and return the number of the last change read before."""
        seen, newest = int(self._records.setting("looked") or 0), self._journal.standing.revision
        if newest != seen and self._records.log.has_several_authors():
            with suppress(LedgerError):  # A read-only group's history can still be read.
                self._journal.put_setting("looked", str(newest))
        return seen

    def could_surprise(self, change: Change) -> bool:
        """Whether another program made this change, or the latest, since the group was opened."""
        latest = self._records.log.latest_own_change() or change
        return any(
            each.number > self._journal.opened_at and each.author.program != self._journal.program
            for each in (change, latest)
        )


def _expect(found: Change | None, expected: Change | None, verb: str) -> Change:
    if expected and found != expected:
        raise ConflictError(f"The group was changed elsewhere just now. Look before you {verb}.")
    if found is None:
        raise LedgerError(f"There is nothing to {verb}.")
    return found
