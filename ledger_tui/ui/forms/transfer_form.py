"""The form for an entry between two people: a loan, a payment or a forgiven debt."""

from functools import partial

from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.ui.forms.entry_editor import EntryEditor, Saved
from ledger_tui.ui.forms.form import Form, Remark
from ledger_tui.ui.widgets.fields import Field

_LABELS = {
    Kind.LOAN: ("Lender", "Borrower"),
    Kind.PAYMENT: ("From", "To"),
    Kind.FORGIVEN: ("Debtor", "Creditor"),
}
_SIDES = ("payers", "sharers")


class TransferForm(Form):
    def __init__(self, kind: Kind, saved: Saved, old: Entry | None = None) -> None:
        super().__init__()
        self._entry = entry = EntryEditor(self, kind, saved, old)
        self.start_as_repeat = entry.start_as_repeat
        people = (entry.before.payers, entry.before.sharers)
        for key, label, named in zip(_SIDES, _LABELS[kind], people, strict=True):
            field = Field(named[0][0] if named else "", completer=entry.names.completed)
            self.add(key, label, field, partial(self._who, key), accept=partial(self._accept, key))
        entry.fields.add("amount", remark=self._refuse_a_refund)
        entry.fields.add("note")
        entry.fields.add("date", "currency", "rate", rare=True)

    def _who(self, key: str) -> Remark:
        return self._entry.names.read(key, self.text(key))

    def _accept(self, key: str) -> None:
        if key == "sharers" and fold(self.text("payers")) == fold(self.text(key)):
            raise LedgerError("It takes two different people.", key)
        self._entry.names.accept(key, self.text(key))

    def _refuse_a_refund(self) -> str:
        if self._entry.fields.amount() <= 0:
            raise LedgerError("The amount must be more than zero.", "amount")
        return ""

    def _typed(self) -> TypedEntry:
        giver, taker = ([(self.text(key), "")] for key in _SIDES)
        return TypedEntry(self._entry.kind, giver, taker, self._entry.fields.texts())

    async def save(self) -> None:
        self._entry.save(self._typed)
