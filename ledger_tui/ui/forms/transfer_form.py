"""The form for an entry between two people: a loan, a payment or a forgiven debt."""

from textual.content import Content

from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.ui.forms.entry_form import EntryForm, Saved
from ledger_tui.ui.widgets.fields import Field

_LABELS = {
    Kind.LOAN: ("Lender", "Borrower"),
    Kind.PAYMENT: ("From", "To"),
    Kind.FORGIVEN: ("Debtor", "Creditor"),
}
_SIDES = ("payers", "sharers")


class TransferForm(EntryForm):
    def __init__(self, kind: Kind, saved: Saved, old: Entry | None = None) -> None:
        super().__init__(kind, saved, old)
        people = (self.before.payers, self.before.sharers)
        for key, label, named in zip(_SIDES, _LABELS[kind], people, strict=True):
            self.add(
                key, label, Field(named[0][0] if named else "", completer=self.names.completed)
            )
        self.fields.add("amount", "note")
        self.fields.add("date", "currency", "rate", rare=True)

    def typed(self) -> TypedEntry:
        giver, taker = ([(self.text(key), "")] for key in _SIDES)
        return TypedEntry(self.kind, giver, taker, self.fields.texts())

    def read(self, key: str) -> Content | str:
        if key == "amount" and self.fields.amount() <= 0:
            raise LedgerError("The amount must be more than zero.", "amount")
        return self.names.read(key, self.text(key)) if key in _SIDES else self.fields.read(key)

    def accept(self, key: str) -> None:
        super().accept(key)
        if key == "sharers" and fold(self.text("payers")) == fold(self.text(key)):
            raise LedgerError("It takes two different people.", key)
        if key in _SIDES:
            self.names.accept(key, self.text(key))
