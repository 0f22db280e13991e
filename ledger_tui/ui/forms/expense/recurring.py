"""The expense form with its field that makes a bill recur, and the same form for a rule."""

import datetime
from collections.abc import Callable
from functools import partial

from textual.content import Content

from ledger_tui.group.edits.rule_edits import ManyBills
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.entries.rule import Every, Rule
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.recurrence import CHOICES, parse_recurrence, recurrence_text
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.ui.forms.expense.expense_form import ExpenseForm
from ledger_tui.ui.widgets.fields import Field


class RecurrableForm(ExpenseForm):
    """A new bill, once or recurring; or with `rule`, a recurring one from its next date."""

    def __init__(
        self, saved: Callable[[Entry], None], rule: Rule | None = None, every: Every | None = None
    ) -> None:
        super().__init__(Kind.EXPENSE, saved, rule.next_bill() if rule else None)
        self._rule = rule
        text = recurrence_text(every) if every else ""
        if rule:
            self.set_title("Change a recurring bill, from its next date")
            text = recurrence_text(rule.every, rule.until)
        self.add("every", "Recurs", Field(text, "never", self._completed_every), rare=True)

    def _completed_every(self, text: str) -> str:
        try:
            every, until = parse_recurrence(text, datetime.date.min)
        except LedgerError:
            return text
        return text if until else recurrence_text(every)

    @property
    def _recurs(self) -> bool:
        return self.text("every").strip().lower() not in ("", "never", "no")

    def read(self, key: str) -> Content | str:
        if key != "every":
            return super().read(key)
        if not self._recurs:
            return CHOICES if self.focused_key == key else ""
        every, until = parse_recurrence(self.text(key), parse_date(self.text("date")))
        if until:
            return f"{every.words} to {full_date(until)}"
        return "to end it, add: until DATE"

    def store(self, draft: Draft) -> None:
        if not self._recurs:
            if self._rule:
                raise LedgerError("Say how often. To stop it, press d in the list.", "every")
            super().store(draft)
            return
        every, until = parse_recurrence(self.text("every"), draft.date)
        group, rule = self.group, self._rule
        change = partial(group.rules.change, rule) if rule else group.rules.add
        try:
            done = change(draft, every, until)
        except ManyBills as question:
            self.confirm("date", f"{question} Enter again does so.")
            done = change(draft, every, until, confirmed=True)
        self.action_close()
        self.host.tell(done if rule else f"{done} · R lists what recurs")
