"""An entry before it is saved, and the rules that turn it into one."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ledger_tui.model.entries.entry import Entry, Item, Kind, Terms
from ledger_tui.model.entries.split import parts_for
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_note


@dataclass(frozen=True, slots=True)
class Draft:
    kind: Kind
    terms: Terms
    date: datetime.date = field(default_factory=datetime.date.today)
    note: str = ""
    category: str = ""
    newcomers: tuple[Member, ...] = ()
    """People in `terms` who join the group with this entry."""

    @classmethod
    def of(cls, entry: Entry) -> "Draft":
        """The draft that would leave an entry as it is."""
        return cls(entry.kind, entry.as_typed(), entry.date, entry.note, entry.category)

    def booked_in(self, group_currency: Currency) -> Currency:
        """The currency whose balances this entry moves."""
        if self.terms.rate is None:
            return self.terms.currency
        if self.terms.currency.code == group_currency.code:
            raise LedgerError("A rate is only for an entry in another currency.", "rate")
        return group_currency


def entry_from(
    draft: Draft, group_currency: Currency, rounded: Mapping[str, int], old: Entry | None = None
) -> Entry:
    """The entry for a draft, or for an edit of `old`. `rounded` is as for `apportion`."""
    note, category = clean_note(draft.note), clean_note(draft.category, "category")
    terms = draft.terms
    if old and _same_money(terms, old.as_typed()):
        kept = terms if terms.items != old.as_typed().items else old.terms
        return replace(
            old, kind=draft.kind, date=draft.date, note=note, category=category, terms=kept
        )

    currency = draft.booked_in(group_currency)
    if draft.kind.is_transfer:
        _check_transfer(terms)
    if old and old.currency == currency:
        # The odd cents of the entry that is being replaced no longer count.
        earlier = {part.member: part.rounding for part in old.parts}
        rounded = {m: rounded.get(m, 0) - earlier.get(m, 0) for m, _ in terms.weights}
    entry = Entry(
        draft.kind, draft.date, currency, parts_for(terms, currency, rounded), note, category
    )
    if entry.as_typed() != terms:
        entry = replace(entry, terms=terms)
    entry.check()
    return replace(entry, id=old.id) if old else entry


def _same_money(one: Terms, other: Terms) -> bool:
    """Whether the terms differ only in order or in item labels, so that no cent may move."""

    def ordered(terms: Terms) -> Terms:
        weights = tuple(sorted(each for each in terms.weights if each[1]))
        items = tuple(sorted(Item("", tuple(sorted(who)), price) for _, who, price in terms.items))
        return replace(terms, payers=tuple(sorted(terms.payers)), weights=weights, items=items)

    return ordered(one) == ordered(other)


def _check_transfer(terms: Terms) -> None:
    if terms.amount <= 0:
        raise LedgerError("The amount must be more than zero.", "amount")
    if {member for member, _ in terms.payers} & {member for member, _ in terms.weights}:
        raise LedgerError("It takes two different people.", "sharers")
