"""The field that says who paid a bill: one name, or several with amounts."""

from ledger_tui.group import Group
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_names import People, people_from, people_text
from ledger_tui.ui.drawing.ink import WARNING, inked
from ledger_tui.ui.forms.entry_editor import EntryEditor
from ledger_tui.ui.forms.expense.bill_preview import preview
from ledger_tui.ui.forms.form import Remark
from ledger_tui.ui.forms.people import completed_name
from ledger_tui.ui.widgets.fields import Field


class Payers(Field):
    def __init__(self, group: Group, entry: EntryEditor, before: People) -> None:
        self._group, self._entry, self._names, self._before = group, entry, entry.names, before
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

    def read(self) -> Remark:
        """Who the one payer is; or what each of several paid, or by how much that misses."""
        typed, payers = people_from(self.value, self._names.standing), self.people
        if not typed:
            return "one name, or: Ana=30, Ben"
        if len(typed) == 1 and not typed[0][1]:
            return self._names.read("payers", typed[0][0])
        # What was paid does not depend on the split, which may be half typed.
        anyone, entry = [(payers[0][0], "")], self._entry
        alone = TypedEntry(entry.kind, payers, anyone, entry.fields.texts())
        try:
            paid = preview(self._group, alone, None).paid
        except LedgerError as error:
            return inked(str(error), WARNING) if error.field == "payers" else people_text(payers)
        return ", ".join(f"{name} {amount}" for name, amount in paid.items())

    def accept(self) -> None:
        for name, _ in self.required():
            self._names.accept("payers", name)

    def _completed(self, text: str) -> str:
        if self._names.standing.find(text):
            return completed_name(text, self._names.standing)
        earlier, comma, last = text.rpartition(", ")
        return earlier + comma + self._names.completed(last)
