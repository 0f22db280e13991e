"""The base of the forms for a loan, a payment, an expense and a game: it saves what they hold."""

from collections.abc import Callable
from functools import partial

from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.errors import ConflictError
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import TypedGame
from ledger_tui.model.typed.typed_names import UnknownName
from ledger_tui.ui.forms.entry_fields import EntryFields
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.forms.people import Names
from ledger_tui.ui.widgets.field_table import FieldTable
from ledger_tui.ui.widgets.fields import Field
from ledger_tui.workflows import recording

Saved = Callable[[recording.Recorded], None]
_NOUNS = {Kind.FORGIVEN: "forgiven debt", Kind.OPENING: "opening balances", Kind.GAME: "card night"}


class EntryForm(Form):
    def __init__(self, kind: Kind, saved: Saved, old: Entry | None) -> None:
        super().__init__(f"{'Edit' if old else 'New'} {_NOUNS.get(kind, kind)}")
        self.kind, self.old, self._saved = kind, old, saved
        standing = self.group.standing
        # A new entry starts in the currency on show, if the user could have chosen another.
        chosen = self.currency if standing.in_use[1:] or kind is Kind.PAYMENT else standing.currency
        code = (chosen.code or "XXX") if chosen != standing.currency else ""
        blank = TypedEntry(kind, [], [], {"currency": code})
        self.before = TypedEntry.of(old, standing) if old else blank
        self.fields, self.names = EntryFields(self, self.before.fields), Names(self)

    def start_as_repeat(self) -> None:
        """Keep what was filled in from the old entry, but save it as a new one, for today."""
        old, self.old = self.old, None
        self.set_title(f"Repeat {_NOUNS.get(self.kind, self.kind)}")
        self.fields.put("date", "")
        if old and old.currency != self.group.standing.currency:
            self.fields.put("rate", "")  # It led to a currency that is no longer the group's.

    def typed(self) -> TypedEntry | TypedGame:
        raise NotImplementedError

    def on_mount(self) -> None:
        if self.before.payers and "amount" in self.controls:
            self.go_to("amount")

    def show_state(self) -> None:
        self.fields.hint_at_currency()
        super().show_state()

    def accept(self, key: str) -> None:
        super().accept(key)
        if key == "amount":
            self.fields.move_code_out_of_amount()

    def read_draft(self) -> Draft:
        try:
            return self.typed().draft(self.group.standing, self.names.is_joining)
        except UnknownName as unknown:
            if not isinstance(self.controls[unknown.field], Field | FieldTable):
                raise
            self.names.accept(unknown.field, unknown.name)
            return self.read_draft()

    async def save(self) -> None:
        draft = self.read_draft()
        if not self.old:
            self.fields.offer_last_rate(draft.terms)
        self.store(draft)

    def store(self, draft: Draft) -> None:
        may_join = self.names.is_joining
        save = partial(recording.save, self.group, self.typed(), self.old, may_join=may_join)
        try:
            recorded = self.asking(save, recording.FormerMemberAffected, "saves it")
        except ConflictError as error:
            raise ConflictError(f"{error} Press Esc to see how things now stand.") from None
        self.action_close()
        self._saved(recorded)
