"""The form for an entry between two people: a loan, a payment or a forgiven debt."""

from collections.abc import Callable

from textual.content import Content

from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.ui.forms.entry_form import EntryForm
from ledger_tui.ui.forms.people import completed_name
from ledger_tui.ui.widgets.fields import Field

_LABELS = {
    Kind.LOAN: ("Lender", "Borrower"),
    Kind.PAYMENT: ("From", "To"),
    Kind.FORGIVEN: ("Debtor", "Creditor"),
}
_SIDES = ("payers", "sharers")


class TransferForm(EntryForm):
    def __init__(
        self, kind: Kind, saved: Callable[[Entry], None], old: Entry | None = None
    ) -> None:
        super().__init__(kind, saved, old)
        people = (self.before.payers, self.before.sharers)
        for key, label, named in zip(_SIDES, _LABELS[kind], people, strict=True):
            self.add(key, label, Field(named[0][0] if named else "", completer=self._completed))
        self.add_text("amount")
        self.add_text("note")
        for key in ("date", "currency", "rate"):
            self.add_text(key, rare=True)

    def _completed(self, text: str) -> str:
        return text if fold(text) in self.joining else completed_name(text, self.standing)

    def typed(self) -> TypedEntry:
        giver, taker = ([(self.text(key), "")] for key in _SIDES)
        return TypedEntry(self.kind, giver, taker, self.fields())

    def read(self, key: str) -> Content | str:
        return self.read_name(key, self.text(key)) if key in _SIDES else super().read(key)

    def check_amount(self, amount: int) -> None:
        if amount <= 0:
            raise LedgerError("The amount must be more than zero.", "amount")

    def accept(self, key: str) -> None:
        super().accept(key)
        if key == "sharers" and fold(self.text("payers")) == fold(self.text(key)):
            raise LedgerError("It takes two different people.", key)
        if key in _SIDES:
            self.accept_name(key, self.text(key))
