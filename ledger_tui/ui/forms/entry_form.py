"""What the forms for a loan, a payment, an expense and a game share."""

from collections.abc import Callable
from contextlib import suppress

from textual.content import Content

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_name, clean_note, fold
from ledger_tui.model.typed.typed_amounts import (
    amount_and_code,
    parse_amount,
    parse_rate,
    rate_text,
)
from ledger_tui.model.typed.typed_currencies import currency_of
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.typed.typed_entry import TypedEntry, UnknownName
from ledger_tui.model.typed.typed_game import TypedGame
from ledger_tui.model.wording.date_words import long_date
from ledger_tui.model.wording.member_words import former_member_warning
from ledger_tui.ui.drawing.ink import WARNING, clipped, inked
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.forms.people import who_is
from ledger_tui.ui.widgets.field_table import Table
from ledger_tui.ui.widgets.fields import Field


class EntryForm(Form):
    def __init__(self, kind: Kind, saved: Callable[[Entry], None], old: Entry | None) -> None:
        noun = {Kind.FORGIVEN: "forgiven debt", Kind.OPENING: "opening balances"}.get(kind, kind)
        super().__init__(f"{'Edit' if old else 'New'} {noun}")
        self.kind, self.old, self._saved = kind, old, saved
        self.joining: set[str] = set()
        """The folded names of those who become members with this entry."""
        self._rate_offered = False
        self._fields: dict[str, Field] = {}
        standing = self.standing
        # A new entry starts in the currency on show, if the user could have chosen another.
        chosen = self.currency if standing.in_use[1:] or kind is Kind.PAYMENT else standing.currency
        code = (chosen.code or "XXX") if chosen != standing.currency else ""
        blank = TypedEntry(kind, [], [], {"currency": code})
        self.before = TypedEntry.of(old, standing) if old else blank
        self._offered_code = self.before.fields.get("currency", "")
        """What the form itself last put in the Currency field."""

    @property
    def standing(self) -> Standing:
        return self.group.standing

    def typed(self) -> TypedEntry | TypedGame:
        raise NotImplementedError

    def add_text(self, key: str, *, rare: bool = False, field: Field | None = None) -> None:
        placeholder = {"date": "today", "currency": self.standing.currency.code}.get(key, "")
        joiner = " " if key == "note" else ""
        field = self._fields[key] = field or Field(placeholder=placeholder, joiner=joiner)
        text = self.before.fields.get(key, "")
        field.put("" if key == "currency" and text == placeholder else text)
        self.add(key, key.capitalize(), field, rare=rare)

    def fields(self) -> dict[str, str]:
        fields = dict(self.before.fields)
        fields.update({key: field.value for key, field in self._fields.items()})
        fields["amount"], code = amount_and_code(fields.get("amount", ""))
        stated = fields["currency"].strip().upper()
        if code and stated not in ("", code, self._offered_code):
            raise LedgerError(f"The amount says {code}, but the currency says {stated}.", "amount")
        return {**fields, "currency": code or fields["currency"]}

    def typed_currency(self) -> Currency:
        """The one in the Currency field, or that a sign in the amount names."""
        fields = self.fields()
        return currency_of([fields["amount"]], fields["currency"], self.standing)

    def on_mount(self) -> None:
        if self.old and "amount" in self.controls:
            self.go_to("amount")

    def show_state(self) -> None:
        # Left empty, the Currency field shows what a sign in the amount stands for.
        currency, field = self.standing.currency, self._fields["currency"]
        with suppress(LedgerError):
            currency = currency if field.value else self.typed_currency()
        field.placeholder = currency.code
        super().show_state()

    def read(self, key: str) -> Content | str:
        text = self.text(key)
        match key:
            case "amount":
                currency = self.typed_currency()
                amount = parse_amount(self.fields()["amount"], currency)
                self.check_amount(amount)
                return f"= {currency.label(amount)}{', a refund' if amount < 0 else ''}"
            case "date":
                return long_date(parse_date(text))
            case "currency":
                apart = self.typed_currency() != self.standing.currency
                return "has its own balances" if apart and not self.text("rate") else ""
            case "rate":
                return self._read_rate(text)
        clean_note(text, key)
        return ""

    def check_amount(self, amount: int) -> None:
        if not amount:
            raise LedgerError("The amount cannot be zero.", "amount")

    def _read_rate(self, text: str) -> str:
        own, typed = self.standing.currency, self.typed_currency()
        if typed.code == own.code:
            return "only for another currency"
        into = own.code or "the group's money"
        if not text.strip():
            return f"{into} for 1 {typed.code}, to count it in {into}"
        return f"1 {typed.code} = {rate_text(parse_rate(text, typed, own))} {into}"

    def read_name(self, key: str, text: str) -> Content:
        name = clean_name(text, key)
        if fold(name) in self.joining:
            return inked("joins the group with this entry", WARNING)
        return who_is(name, self.standing, self.currency) or inked("not a member yet", WARNING)

    def accept_name(self, key: str, text: str) -> None:
        """An unknown name may be a slip, so adding it takes a second Enter."""
        name = clean_name(text, key)
        if not self.standing.find(name) and fold(name) not in self.joining:
            self.confirm(key, f"{clipped(name)} is not a member. Enter again adds them.")
            self.admit(name)

    def admit(self, name: str) -> None:
        self.joining.add(fold(name))

    def accept(self, key: str) -> None:
        super().accept(key)
        amount, code = amount_and_code(self.text(key)) if key == "amount" else ("", "")
        if code:
            self._fields["amount"].put(amount)
            self._fields["currency"].put(code)
            self._offered_code = code

    def go_on(self) -> None:
        if isinstance(self.focused, Table) and not self.focused.is_at_end:
            self.focused.advance()
        else:
            super().go_on()

    @property
    def tab_label(self) -> str:
        return "" if self._is_in_a_cell else super().tab_label

    @property
    def _is_in_a_cell(self) -> bool:
        return isinstance(self.focused, Table) and self.focused.is_typing

    def action_tab(self) -> None:
        """Straight after typing in a table, Tab goes to its next cell."""
        if self._is_in_a_cell:
            self.go_on()
        else:
            super().action_tab()

    def read_draft(self) -> Draft:
        try:
            return self.typed().draft(self.standing, lambda name: fold(name) in self.joining)
        except UnknownName as unknown:
            if not isinstance(self.controls[unknown.field], Field | Table):
                raise
            self.accept_name(unknown.field, unknown.name)
            return self.read_draft()

    def _offer_last_rate(self, draft: Draft) -> None:
        """Forgetting the rate would quietly start separate balances, so it is offered once."""
        terms = draft.terms
        if self.old or terms.rate or terms.currency == self.standing.currency:
            return
        if not self._rate_offered and (rate := self.group.records.last_rate(terms.currency)):
            self._rate_offered = True
            self._fields["rate"].put(rate_text(rate))
            self.go_to("rate")
            self.confirm("rate", f"As last time. Erase it to keep {terms.currency.code} apart.")

    def _ask_about_former_members(self, draft: Draft) -> None:
        if any(member.left for member in self.standing.members.values()):
            entry = self.group.entries.preview(draft, self.old)
            if warning := former_member_warning(self.standing, entry, self.old):
                self.confirm("", f"{warning} Enter again saves it.")

    async def save(self) -> None:
        draft = self.read_draft()
        self._offer_last_rate(draft)
        self.store(draft)

    def store(self, draft: Draft) -> None:
        self._ask_about_former_members(draft)
        try:
            entry = (
                self.group.entries.edit(self.old, draft)
                if self.old
                else self.group.entries.record(draft)
            )
        except ConflictError as error:
            raise ConflictError(f"{error} Press Esc to see how things now stand.") from None
        self.action_close()
        self._saved(entry)
