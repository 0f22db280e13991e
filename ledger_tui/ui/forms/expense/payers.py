"""The field that says who paid a bill: one name, or several with amounts."""

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_names import People, people_from, people_text
from ledger_tui.ui.forms.people import Names, completed_name
from ledger_tui.ui.widgets.fields import Field


class Payers(Field):
    def __init__(self, before: People, names: Names) -> None:
        self._before, self._names = before, names
        super().__init__(people_text(before), completer=self._completed, joiner=", ")

    @property
    def people(self) -> People:
        """Each payer's full name, and the amount typed beside it."""
        if self.value == people_text(self._before):
            return self._before
        typed = people_from(self.value, self._names.standing)
        return [(self._names.completed(name), value) for name, value in typed]

    def required(self) -> People:
        if not (people := self.people):
            raise LedgerError("Who paid? A name is needed.", "payers")
        return people

    def _completed(self, text: str) -> str:
        if self._names.standing.find(text):
            return completed_name(text, self._names.standing)
        earlier, comma, last = text.rpartition(", ")
        return earlier + comma + self._names.completed(last)
