"""The part of a form that reads and saves its entry: a loan, a payment, an expense or a game."""

from collections.abc import Callable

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


class EntryEditor:
    def __init__(self, form: Form, kind: Kind, saved: Saved, old: Entry | None) -> None:
        self._form, self._saved, self.kind, self.old = form, saved, kind, old
        form.set_title(f"{'Edit' if old else 'New'} {_NOUNS.get(kind, kind)}")
        standing = form.group.standing
        # A new entry starts in the currency on show, if the user could have chosen another.
        chosen = form.currency if standing.in_use[1:] or kind is Kind.PAYMENT else standing.currency
        code = (chosen.code or "XXX") if chosen != standing.currency else ""
        blank = TypedEntry(kind, [], [], {"currency": code})
        self.before = TypedEntry.of(old, standing) if old else blank
        self.fields, self.names = EntryFields(form, self.before.fields), Names(form)

    def start_as_repeat(self) -> None:
        """Keep what was filled in from the old entry, but save it as a new one, for today."""
        old, self.old = self.old, None
        self._form.set_title(f"Repeat {_NOUNS.get(self.kind, self.kind)}")
        self.fields.put("date", "")
        if old and old.currency != self._form.group.standing.currency:
            self.fields.put("rate", "")  # It led to a currency that is no longer the group's.

    def read(self, typed: Callable[[], TypedEntry | TypedGame]) -> Draft:
        """Ask about each unknown name. One who joins may change what is `typed`, as a sharer."""
        try:
            return typed().draft(self._form.group.standing, self.names.is_joining)
        except UnknownName as unknown:
            if not isinstance(self._form.controls[unknown.field], Field | FieldTable):
                raise
            self.names.accept(unknown.field, unknown.name)
            return self.read(typed)

    def check(self, typed: Callable[[], TypedEntry | TypedGame]) -> Draft:
        """All that the form itself asks before saving."""
        draft = self.read(typed)
        if not self.old:
            self.fields.offer_last_rate(draft.terms)
        return draft

    def save(self, typed: Callable[[], TypedEntry | TypedGame]) -> None:
        self.check(typed)
        form, may_join = self._form, self.names.is_joining
        try:
            done = recording.save(form.group, typed(), self.old, may_join=may_join, ask=form.ask)
        except ConflictError as error:
            raise ConflictError(f"{error} Press Esc to see how things now stand.") from None
        form.action_close()
        self._saved(done)
