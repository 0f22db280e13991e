"""Where a group stands at one moment: its members, currencies and balances."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ledger_tui.model.entry import Debt
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency, currency_named
from ledger_tui.model.text import fold


@dataclass(frozen=True)
class Standing:
    revision: int
    """Grows with every change, undo and redo."""
    currency: Currency
    members: Mapping[str, Member]
    """By id, in the order of joining, with those who left."""
    currencies: Mapping[str, Currency]
    entry_counts: Mapping[str, int]
    sheets: Mapping[str, Mapping[str, int]]
    """For each currency code, the balances that are not zero."""

    @property
    def entry_count(self) -> int:
        return sum(self.entry_counts.values())

    @cached_property
    def in_use(self) -> list[Currency]:
        """The currencies that have entries, the group's own first; with no entries, just that."""
        codes = [code for code, count in self.entry_counts.items() if count]
        codes.sort(key=lambda code: (code != self.currency.code, code))
        return [self.currencies[code] for code in codes] or [self.currency]

    @cached_property
    def current(self) -> list[Member]:
        return [member for member in self.members.values() if not member.left]

    @cached_property
    def listed(self) -> list[Member]:
        """Current members, and anyone who left but has a balance: that is never hidden."""
        return [m for m in self.members.values() if not m.left or self.is_unsettled(m.id)]

    @cached_property
    def by_name(self) -> dict[str, Member]:
        return {fold(member.name): member for member in self.members.values()}

    def name(self, member: str) -> str:
        # A list may read a row a moment before the app notices the member who came with it.
        return self.members[member].name if member in self.members else "…"

    def balances(self, currency: Currency) -> Mapping[str, int]:
        return self.sheets.get(currency.code, {})

    def balance(self, member: str, currency: Currency) -> int:
        return self.balances(currency).get(member, 0)

    def balances_without(self, debt: Debt, currency: Currency) -> dict[str, int]:
        """Where the two sides of a debt would stand if it were forgiven."""
        return {
            debt.debtor: self.balance(debt.debtor, currency) + debt.amount,
            debt.creditor: self.balance(debt.creditor, currency) - debt.amount,
        }

    def others_unsettled(self, currency: Currency) -> list[Currency]:
        return [each for each in self.in_use if each != currency and self.balances(each)]

    def is_unsettled(self, member: str) -> bool:
        return any(member in sheet for sheet in self.sheets.values())

    def find(self, name: str) -> Member | None:
        return self.by_name.get(fold(name))

    def member_named(self, name: str, field: str = "name") -> Member:
        if member := self.find(name):
            return member
        close = difflib.get_close_matches(fold(name), self.by_name, n=1)
        guess = f" Did you mean {self.by_name[close[0]].name}?" if close else ""
        raise LedgerError(f"{excerpt(name)} is not a member.{guess}", field)

    def currency_named(self, code: str) -> Currency:
        """The currency as this group counts it. No code means the group's own."""
        code = code.strip().upper()
        if not code:
            return self.currency
        currency = self.currencies.get(code) or currency_named(code)
        return self.currencies.get(currency.code, currency)
