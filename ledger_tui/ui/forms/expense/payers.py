"""The field that says who paid a bill: one name, or several with amounts."""

from collections.abc import Callable, Container

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_names import People, people_from, people_text
from ledger_tui.ui.forms.people import completed_name
from ledger_tui.ui.widgets.fields import Field


class Payers(Field):
    def __init__(
        self, before: People, standing: Callable[[], Standing], joining: Container[str]
    ) -> None:
        """`joining` holds the folded names of newcomers, which are not completed to members'."""
        self._before, self._standing, self._joining = before, standing, joining
        super().__init__(people_text(before), completer=self._completed, joiner=", ")

    @property
    def people(self) -> People:
        """Each payer's full name, and the amount typed beside it."""
        if self.value == people_text(self._before):
            return self._before
        typed = people_from(self.value, self._standing())
        return [(self._full_name(name), value) for name, value in typed]

    def required(self) -> People:
        if not (people := self.people):
            raise LedgerError("Who paid? A name is needed.", "payers")
        return people

    def _full_name(self, text: str) -> str:
        return text if fold(text) in self._joining else completed_name(text, self._standing())

    def _completed(self, text: str) -> str:
        if self._standing().find(text):
            return completed_name(text, self._standing())
        earlier, comma, last = text.rpartition(", ")
        return earlier + comma + self._full_name(last)
