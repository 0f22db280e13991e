"""An entry as text, from a form or a command line, and how it is read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Item, Kind, Split, Terms
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.typed.arithmetic import number_text
from ledger_tui.model.typed.typed_amounts import amount_text, parse_amount, parse_rate, rate_text
from ledger_tui.model.typed.typed_currencies import currency_of
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.typed.typed_items import item_text, items_from
from ledger_tui.model.typed.typed_names import NameLookup, People
from ledger_tui.model.typed.typed_shares import (
    Weights,
    amounts_of,
    even_weights,
    typed_weights,
    usual_weights,
)


@dataclass(frozen=True)
class TypedEntry:
    kind: Kind
    payers: People
    sharers: People
    """For an expense, an empty list means every current member."""
    fields: Mapping[str, str]
    """amount, and any of note, date, category, currency and rate."""
    split: Split | None = None
    """With none given, an expense follows its items, or else its sharers' usual shares."""
    items: Sequence[str] = ()
    """Each `[LABEL:] NAME,NAME=PRICE`. They say who shares it, and an empty amount is their sum."""

    @classmethod
    def of(cls, entry: Entry, standing: Standing) -> "TypedEntry":
        """An entry as the text that would make it again."""
        terms, name = entry.as_typed(), standing.name
        currency, several = terms.currency, len(terms.payers) > 1
        fields = {"amount": amount_text(terms.amount, currency), **fields_of(entry, standing)}
        payers = [(name(m), amount_text(n, currency) if several else "") for m, n in terms.payers]
        sharers = [(name(member), _weight_text(weight, terms)) for member, weight in terms.weights]
        items = tuple(item_text(item, currency, standing) for item in terms.items)
        return cls(entry.kind, payers, sharers, fields, terms.split, items)

    def currency(self, standing: Standing) -> Currency:
        """The currency that it is typed in, which a sign in the amount may name: `£20`."""
        amount = self.fields.get("amount", "").strip()
        amounts = [amount] if amount else [item.rpartition("=")[2] for item in self.items]
        return currency_of(amounts, self.fields.get("currency", ""), standing)

    def draft(self, standing: Standing, may_join: Callable[[str], bool] = lambda _: False) -> Draft:
        """Read every field. `may_join(name)` says whether an unknown name is a new member."""
        lookup, currency = NameLookup(standing, may_join), self.currency(standing)
        payers, sharers = lookup.ids(self.payers, "payers"), lookup.ids(self.sharers, "sharers")
        items = items_from([text for text in self.items if text.strip()], currency, lookup)
        typed_amount = self.fields.get("amount", "")
        if items and not typed_amount.strip():
            amount = sum(item.price for item in items)
        else:
            amount = parse_amount(typed_amount, currency)
        paid = amounts_of(payers, amount, currency, "payers")
        if items or self.split is Split.ITEMS:
            split, weights = Split.ITEMS, self._item_weights(items)
        else:
            split, weights = self._weights(sharers, amount, currency, lookup)
        rate = rate_of(self.fields, currency, standing)
        terms = Terms(amount, currency, paid, split, weights, rate, items)
        return draft_of(self.kind, terms, self.fields, lookup)

    def _weights(
        self, sharers: People, amount: int, currency: Currency, lookup: NameLookup
    ) -> tuple[Split, Weights]:
        if self.kind is Kind.EXPENSE:
            sharers = sharers or [(member, "") for member in lookup.everyone()]
            if self.split is None and not any(value for _, value in sharers):
                return usual_weights([member for member, _ in sharers], lookup.members())
        return typed_weights(self.split or Split.EVEN, sharers, amount, currency)

    def _item_weights(self, items: Sequence[Item]) -> Weights:
        if self.kind is not Kind.EXPENSE:
            raise LedgerError("Only an expense has items.", "items")
        if not items:
            raise LedgerError("Give at least one item, like “wine: Ana,Ben=40”.", "items")
        if self.split is not Split.ITEMS and (self.split or self.sharers):
            raise LedgerError("The items say who shares the bill: give no other split.", "items")
        return even_weights(list(dict.fromkeys(m for item in items for m in item.members)))


def fields_of(entry: Entry, standing: Standing) -> dict[str, str]:
    """The text of the fields that every kind of entry has, apart from its amounts."""
    terms = entry.as_typed()
    return {
        "note": entry.note,
        "date": entry.date.isoformat(),
        "category": entry.category,
        "currency": terms.currency.code or ("XXX" if standing.currency.code else ""),
        "rate": "" if terms.rate is None else rate_text(terms.rate),
    }


def rate_of(fields: Mapping[str, str], currency: Currency, standing: Standing) -> Decimal | None:
    text = fields.get("rate", "")
    return parse_rate(text, currency, standing.currency) if text.strip() else None


def draft_of(kind: Kind, terms: Terms, fields: Mapping[str, str], lookup: NameLookup) -> Draft:
    date, newcomers = parse_date(fields.get("date", "")), tuple(lookup.newcomers.values())
    return Draft(kind, terms, date, fields.get("note", ""), fields.get("category", ""), newcomers)


def _weight_text(weight: Decimal, terms: Terms) -> str:
    if terms.split is Split.EXACT:
        return amount_text(terms.currency.minor_units(weight), terms.currency)
    if terms.split is Split.SHARES:
        return number_text(weight)
    return f"{weight:f}" if terms.split is Split.PERCENT else ""
