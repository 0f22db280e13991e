"""The fields that every entry has: amount, note, date, category, currency and rate."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial

from ledger_tui.model.entries.entry import Terms
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_note
from ledger_tui.model.typed.typed_amounts import (
    amount_and_code,
    parse_amount,
    parse_rate,
    rate_text,
)
from ledger_tui.model.typed.typed_currencies import currency_of
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.wording.date_words import long_date
from ledger_tui.model.wording.plan_words import rate_words
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.widgets.fields import Field


class EntryFields:
    def __init__(self, form: Form, before: Mapping[str, str]) -> None:
        self._form, self._before = form, before
        self._fields: dict[str, Field] = {}
        self._rate_offered = False
        self._offered_code = before.get("currency", "")
        """What the form itself last put in the Currency field."""
        self.other_amounts: Callable[[], list[str]] = list
        """For a form with no Amount field, the amounts whose signs may name the currency."""

    @property
    def _own(self) -> Currency:
        return self._form.group.standing.currency

    def add(
        self,
        *keys: str,
        rare: bool = False,
        field: Field | None = None,
        remark: Callable[[], str] = str,
    ) -> None:
        """`remark` is shown in place of the usual reading, whenever it has something to say."""
        for key in keys:
            hint = {"date": "today", "currency": self._own.code}.get(key, "")
            control = field or Field(placeholder=hint, joiner=" " * (key == "note"))
            text = self._before.get(key, "")
            control.put("" if key == "currency" and text == hint else text)
            self._fields[key] = control
            read, accept = partial(self._read, key, remark), partial(self._accept, key)
            self._form.add(key, key.capitalize(), control, read, accept=accept, rare=rare)
            if key == "amount" and text:
                self._form.first_key = key

    def put(self, key: str, text: str) -> None:
        self._fields[key].put(text)

    def texts(self) -> dict[str, str]:
        texts = {**self._before, **{key: field.value for key, field in self._fields.items()}}
        amount, code = amount_and_code(texts.get("amount", ""))
        if code and texts["currency"].strip().upper() in ("", code, self._offered_code):
            return texts | {"amount": amount, "currency": code}
        return {"amount": "", **texts}

    def currency(self) -> Currency:
        """The one in the Currency field, or that a sign in an amount names."""
        texts, standing = self.texts(), self._form.group.standing
        return currency_of(self.other_amounts() or [texts["amount"]], texts["currency"], standing)

    def amount(self) -> int:
        return parse_amount(self.texts()["amount"], self.currency())

    def _read(self, key: str, remark: Callable[[], str]) -> str:
        if said := remark():
            return said
        text = self._fields[key].value
        match key:
            case "amount" if text.strip() == "-":
                return "a refund: how much came back?"
            case "amount":
                if not (amount := self.amount()):
                    raise LedgerError("The amount cannot be zero.", "amount")
                return f"= {self.currency().label(amount)}{', a refund' if amount < 0 else ''}"
            case "date":
                return long_date(parse_date(text))
            case "currency":
                self._hint_at_currency()
                apart = self.currency() != self._own
                return "has its own balances" if apart and not self._fields["rate"].value else ""
            case "rate":
                return _rate_remark(text, self.currency(), self._own)
        clean_note(text, key)
        return ""

    def _hint_at_currency(self) -> None:
        """Left empty, the Currency field shows what a sign in an amount stands for."""
        currency, field = self._own, self._fields["currency"]
        with suppress(LedgerError):
            currency = currency if field.value else self.currency()
        field.placeholder = currency.code

    def _accept(self, key: str) -> None:
        """A code that was typed with the amount moves to its own field."""
        amount, code = amount_and_code(self._fields[key].value) if key == "amount" else ("", "")
        if code:
            self._fields["amount"].put(amount)
            self._fields["currency"].put(code)
            self._offered_code = code

    def offer_last_rate(self, terms: Terms) -> None:
        """Forgetting the rate would quietly start separate balances, so it is offered once."""
        if self._rate_offered or terms.rate or terms.currency == self._own:
            return
        if rate := self._form.group.records.last_rate(terms.currency):
            self._rate_offered = True
            self._fields["rate"].put(rate_text(rate))
            self._form.go_to("rate")
            offer = f"As last time. Erase it to keep {terms.currency.code} apart."
            self._form.confirm("rate", offer)


def _rate_remark(text: str, typed: Currency, own: Currency) -> str:
    if typed.code == own.code:
        return "only for another currency"
    into = own.code or "the group's money"
    if not text.strip():
        return f"{into} for 1 {typed.code}, to count it in {into}"
    return rate_words(typed, parse_rate(text, typed, own), own)
