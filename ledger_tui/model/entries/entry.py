"""An entry: for each member involved, what they paid and what their share is.

Every kind has that one shape. A lender, or the sender of a payment, has paid; the other side
has the share. A balance is the sum of paid minus share, so a positive one is owed.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from functools import partial
from typing import NamedTuple, Protocol, runtime_checkable

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import new_id
from ledger_tui.model.money import Currency

# `Part.rounding` counts in this many parts of a minor unit.
ROUNDING_SCALE = 10**9


class Kind(StrEnum):
    LOAN = "loan"
    PAYMENT = "payment"
    FORGIVEN = "forgiven"
    EXPENSE = "expense"
    OPENING = "opening"
    GAME = "game"
    """A card night. Each player's cash-out is `paid`, and their buy-in is `share`."""
    CONVERSION = "conversion"
    """One side of moving balances from one currency to another."""
    ROUNDING = "rounding"
    """What each member gains or gives up so that a plan has round amounts."""

    @property
    def is_transfer(self) -> bool:
        """Whether it passes from one member to another, rather than being shared."""
        return self in (Kind.LOAN, Kind.PAYMENT, Kind.FORGIVEN)

    @property
    def is_adjustment(self) -> bool:
        """Whether accepting a plan books it, rather than anyone typing it."""
        return self in (Kind.CONVERSION, Kind.ROUNDING)


class Split(StrEnum):
    EVEN = "even"
    SHARES = "shares"
    PERCENT = "percent"
    EXACT = "exact"
    ITEMS = "items"
    """In proportion to what each person had of `Terms.items`."""


class Part(NamedTuple):
    member: str
    paid: int
    share: int
    rounding: int = 0
    """How far `share` lies above the exact fraction; it decides who gets later odd cents."""

    @property
    def net(self) -> int:
        return self.paid - self.share


new_part = partial(tuple.__new__, Part)
"""A Part from any four values: several times faster than calling the class."""


class Debt(NamedTuple):
    debtor: str
    creditor: str
    amount: int


class Item(NamedTuple):
    """A line of an itemised bill. Its members share its price evenly."""

    label: str
    members: tuple[str, ...]
    price: int


@dataclass(frozen=True, slots=True)
class Terms:
    """The money side of an entry as it was typed, in the currency that it was typed in."""

    amount: int
    currency: Currency
    payers: tuple[tuple[str, int], ...]
    split: Split
    weights: tuple[tuple[str, Decimal], ...]
    """Who it is for, each with a share, percentage or amount in whole units. 1 in an even split."""
    rate: Decimal | None = None
    """What one unit of `currency` is worth in the group's currency, if the entry is converted."""
    items: tuple[Item, ...] = ()
    """Only with `Split.ITEMS`, where `weights` names everyone who had any of them."""

    @property
    def members(self) -> list[str]:
        """Everyone named in the terms, payers first."""
        named = [member for member, _ in (*self.payers, *self.weights)]
        return list(dict.fromkeys([*named, *(m for item in self.items for m in item.members)]))

    def with_members(self, ids: Mapping[str, str]) -> "Terms":
        """A copy with member ids replaced. Two members who become one are added together."""
        payers: dict[str, int] = defaultdict(int)
        weights: dict[str, Decimal] = defaultdict(Decimal)
        for member, paid in self.payers:
            payers[ids.get(member, member)] += paid
        for member, weight in self.weights:
            weights[ids.get(member, member)] += weight
        split = self.split
        if split is Split.ITEMS:
            weights = dict.fromkeys(weights, Decimal(1))
        elif split is Split.EVEN and 1 < len(weights) < len(self.weights):
            split = Split.SHARES
        items = tuple(
            item._replace(members=tuple(dict.fromkeys(ids.get(m, m) for m in item.members)))
            for item in self.items
        )
        paying, sharing = tuple(payers.items()), tuple(weights.items())
        return Terms(self.amount, self.currency, paying, split, sharing, self.rate, items)


@dataclass(frozen=True, slots=True)
class Entry:
    kind: Kind
    date: datetime.date
    currency: Currency
    parts: tuple[Part, ...]
    note: str = ""
    category: str = ""
    terms: Terms | None = None
    """Kept only to reopen the entry as typed. Balances come from `parts` alone."""
    id: str = field(default_factory=new_id)
    # A further field needs a default and a line in entry_details.py. See also `particulars`.
    in_full: bool = False
    """Whether a payment or a forgiven debt was all that was due, as far as its copy knew."""
    basis: Decimal | None = None
    """The rate of a conversion, or the unit of a rounding."""

    @property
    def total(self) -> int:
        return sum([part.paid for part in self.parts])

    @property
    def particulars(self) -> tuple[object, ...]:
        """What a person types besides the money. Two edits that differ in it raise a question."""
        return self.kind, self.date, self.note, self.category

    @property
    def transfer(self) -> Debt | None:
        """The one debt that a plain loan, payment or forgiven debt makes."""
        if not self.kind.is_transfer or len(self.parts) != 2:
            return None
        taker, giver = sorted(self.parts, key=lambda part: part.paid)
        if giver.paid <= 0 or giver.share or taker.paid:
            return None
        return Debt(taker.member, giver.member, giver.paid)

    def check(self) -> None:
        """Refuse an entry that would unbalance the books or pass a limit."""
        if not self.parts:
            raise LedgerError("An entry needs at least one member.")
        members, paid, shares, _ = zip(*self.parts, strict=True)
        if len(set(members)) != len(members):
            raise LedgerError("A member appears twice in one entry.")
        if sum(paid) != sum(shares):
            raise LedgerError(
                f"What was paid ({self.currency.format(sum(paid))}) differs from "
                f"the sum of the shares ({self.currency.format(sum(shares))})."
            )
        self.currency.check_size(max(map(abs, (sum(paid), *paid, *shares))))

    @property
    def parties(self) -> tuple[set[str], set[str]]:
        """Who paid, and for a loan or a payment who received."""
        payers = {part.member for part in self.parts if part.paid}
        return payers, {p.member for p in self.parts if p.share and self.kind.is_transfer}

    def as_typed(self) -> Terms:
        """The terms to edit. An entry that came without any reopens with exact amounts."""
        if self.terms:
            return self.terms
        if debt := self.transfer:
            return transfer_terms(debt.creditor, debt.debtor, debt.amount, self.currency)
        return Terms(
            self.total,
            self.currency,
            tuple((part.member, part.paid) for part in self.parts if part.paid),
            Split.EXACT,
            tuple((p.member, self.currency.whole_units(p.share)) for p in self.parts if p.share),
        )

    def with_members(self, ids: Mapping[str, str]) -> "Entry":
        """A copy with member ids replaced. Two members who become one are added together."""
        if not ids:
            return self
        named = self.terms.members if self.terms else ()
        if ids.keys().isdisjoint([*named, *(part.member for part in self.parts)]):
            return self
        parts: dict[str, Part] = {}
        for member, paid, share, rounding in self.parts:
            old = parts.get(member := ids.get(member, member)) or Part(member, 0, 0)
            parts[member] = Part(
                member, old.paid + paid, old.share + share, old.rounding + rounding
            )
        terms = self.terms and self.terms.with_members(ids)
        if terms and self.terms and _portions(terms) < _portions(self.terms):
            terms = None  # An item cannot say that one person had two portions of it.
        return replace(self, parts=tuple(parts.values()), terms=terms)

    def decimals_needed(self) -> int:
        """The fewest decimals that hold every amount of this entry exactly."""
        decimals, step = self.currency.decimals, 10
        while decimals and not any(part.paid % step or part.share % step for part in self.parts):
            decimals, step = decimals - 1, step * 10
        return decimals

    def in_currency(self, currency: Currency) -> "Entry":
        """The same amounts, counted in a currency that has at least `decimals_needed()`."""
        if currency is self.currency or currency == self.currency:
            return self
        new, old = currency.unit, self.currency.unit
        parts = tuple(
            Part(member, paid * new // old, share * new // old, rounding * new // old)
            for member, paid, share, rounding in self.parts
        )
        terms = self.terms
        if terms and terms.rate is None:
            payers = tuple((member, paid * new // old) for member, paid in terms.payers)
            amount = terms.amount * new // old
            items = tuple(item._replace(price=item.price * new // old) for item in terms.items)
            terms = replace(terms, amount=amount, currency=currency, payers=payers, items=items)
        return replace(self, currency=currency, parts=parts, terms=terms)


def other_side_of(conversion_id: str) -> str:
    """A conversion is two entries, one in each currency, whose ids differ in the first letter."""
    return ("b" if conversion_id[0] == "a" else "a") + conversion_id[1:]


def _portions(terms: Terms) -> int:
    return sum(len(item.members) for item in terms.items)


def arcs_of(parts: Sequence[tuple[str, int, int, int]]) -> Iterator[tuple[str, str, int]]:
    """An entry's parts as arcs of the borrowing graph: who must pay whom how much."""
    owed = [(member, paid - share) for member, paid, share, _ in parts if paid > share]
    creditor, credit = "", 0
    for member, paid, share, _ in parts:
        due = share - paid
        while due > 0:
            if not credit:
                creditor, credit = owed.pop()
            amount = due if due < credit else credit
            yield member, creditor, amount
            due -= amount
            credit -= amount


def netted(debts: Iterable[tuple[str, str, int]]) -> list[Debt]:
    """One debt for each pair who owe each other anything."""
    pairs: dict[tuple[str, str], int] = defaultdict(int)
    for debtor, creditor, amount in debts:
        if debtor < creditor:
            pairs[debtor, creditor] += amount
        elif debtor > creditor:
            pairs[creditor, debtor] -= amount
    return [Debt(a, b, n) if n > 0 else Debt(b, a, -n) for (a, b), n in pairs.items() if n]


def parts_moving(nets: Mapping[str, int]) -> tuple[Part, ...]:
    """The parts of an entry that moves each member's balance by their net."""
    return tuple(Part(member, max(net, 0), max(-net, 0)) for member, net in nets.items() if net)


def transfer_parts(giver: str, taker: str, amount: int) -> tuple[Part, ...]:
    """The parts of a loan or a payment from `giver` to `taker`."""
    return (Part(giver, amount, 0), Part(taker, 0, amount))


def transfer_terms(giver: str, taker: str, amount: int, currency: Currency) -> Terms:
    return Terms(amount, currency, ((giver, amount),), Split.EVEN, ((taker, Decimal(1)),))


@runtime_checkable
class _Totalled(Protocol):
    """Many entries that can add themselves up faster than they can be listed."""

    def balances(self) -> dict[Currency, dict[str, int]]: ...


def balances_of(entries: Iterable[Entry]) -> dict[Currency, dict[str, int]]:
    """Each member's balance in each currency."""
    if isinstance(entries, _Totalled):
        return entries.balances()
    balances: dict[Currency, dict[str, int]] = {}
    for entry in entries:
        by_member = balances.setdefault(entry.currency, {})
        for member, paid, share, _ in entry.parts:
            by_member[member] = by_member.get(member, 0) + paid - share
    return balances
