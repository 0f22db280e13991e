"""The field of the expense form that makes a bill recur."""

import datetime

from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.recurrence import CHOICES, parse_recurrence, recurrence_text
from ledger_tui.model.wording.date_words import full_date, long_date
from ledger_tui.ui.widgets.fields import Field
from ledger_tui.workflows.recurring import first_day, last_day


class RecurrenceField(Field):
    def __init__(self, rule: Rule | None, text: str) -> None:
        self.rule = rule
        text = recurrence_text(rule.every, rule.until) if rule else text
        super().__init__(text, "never", _completed)

    @property
    def recurs(self) -> bool:
        return self.value.strip().lower() not in ("", "never", "no")

    def date_remark(self, text: str) -> str:
        """For the Date field, which is read otherwise for a bill that recurs."""
        if not self.recurs:
            return ""
        first = first_day(text, self.rule)
        is_past = self.rule and first <= min(self.rule.booked_to, datetime.date.today())
        return f"corrects the bills from {full_date(first)}" if is_past else long_date(first)

    def remark(self, first_date: str) -> str:
        if not self.recurs:
            return CHOICES if self.has_focus else ""
        (every, until), first = parse_recurrence(self.value), first_day(first_date, self.rule)
        if not (end := last_day(until, first, self.rule)):
            return "to end it, add: until DATE"
        return "ends before its next bill" if end < first else f"{every.words} to {full_date(end)}"


def _completed(text: str) -> str:
    try:
        every, until = parse_recurrence(text)
    except LedgerError:
        return text
    return text if until else recurrence_text(every)
