"""A plan on other terms: in one currency, in round amounts, via a treasurer, or up to a date."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement


@dataclass(frozen=True)
class PlanOptions:
    unit: Decimal | None = None
    """Every transfer is a multiple of this many whole units."""
    rates: Mapping[Currency, Decimal] = field(default_factory=dict)
    """The currencies to convert, each with what one unit of it is worth in the group's."""
    treasurer: str | None = None
    """The member whom all transfers go through. Empty for none; None keeps the agreed plan's."""
    up_to: datetime.date | None = None
    """Bills, loans and games after this day are left out."""
    anew: bool = False
    """A new plan is wanted in place of the agreed one, even on the same terms."""

    def currencies(self, own: Currency, in_use: Sequence[Currency]) -> list[Currency]:
        """Those that get a plan."""
        wanted = [own, *in_use] if self.rates else in_use
        return [each for each in dict.fromkeys(wanted) if each not in self.rates]

    def unit_in(self, currency: Currency) -> int:
        """In minor units: the smallest amount in this currency that is a multiple of `unit`."""
        return (Fraction(self.unit) * currency.unit).numerator if self.unit else 1


class Conversion(NamedTuple):
    currency: Currency
    rate: Decimal
    before: Mapping[str, int]
    """The members' balances in `currency`."""
    after: Mapping[str, int]
    """The same in the group's currency."""


@dataclass(frozen=True)
class Proposal:
    """A plan for one currency, with what must be booked before it can be paid."""

    plan: Settlement
    nets: Mapping[str, int]
    """The nets in the plan's currency when this was worked out."""
    conversions: Sequence[Conversion] = ()
    unit: int = 1
    differences: Mapping[str, int] = field(default_factory=dict)
    """The rounded balance minus the exact one, for each node where they differ."""
    up_to: datetime.date | None = None
    replaced: Sequence[Line] = ()
    """The unpaid agreed lines, whose place this would take."""

    @property
    def books_anything(self) -> bool:
        return bool(self.conversions or self.differences)

    @property
    def largest_difference(self) -> int:
        return max(map(abs, self.differences.values()), default=0)


def convert(
    balances: Mapping[str, int], currency: Currency, rate: Decimal, into: Currency
) -> Conversion:
    """Each balance to within a minor unit. The largest remainders go up, so the sum is zero."""
    if rate <= 0:
        raise LedgerError("A rate must be more than zero.", "rate")
    factor = Fraction(rate) * into.unit / currency.unit
    split = {m: divmod(v * factor.numerator, factor.denominator) for m, v in balances.items()}
    after = {member: floor for member, (floor, _) in split.items()}
    ranked = sorted(split, key=lambda member: (-split[member][1], member))
    for member in ranked[: -sum(after.values())]:
        after[member] += 1
    into.check_size(max(map(abs, after.values()), default=0), "rate")
    return Conversion(currency, rate, dict(balances), {m: v for m, v in after.items() if v})


def through_treasurer(nets: Mapping[str, int], treasurer: str) -> tuple[Line, ...]:
    """Those who owe pay the treasurer, who then pays those who are owed."""
    owing = [Line(1, node, treasurer, -net) for node, net in nets.items() if net < 0]
    owed = [Line(1, treasurer, node, net) for node, net in nets.items() if net > 0]
    return tuple(line for line in (*owing, *owed) if line.sender != line.receiver)
