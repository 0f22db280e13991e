"""Choosing other terms for a plan, one at a time: a unit, one currency, a treasurer, a date.

`Solver.propose` then finds the plan. Nothing is booked until `group.plans.accept` takes that.
"""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from ledger_tui.group.solver import in_one_currency
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import PlanOptions
from ledger_tui.model.settling.units import round_units, usual_unit


@dataclass(frozen=True)
class PlanTerms:
    standing: Standing
    shown: Currency
    options: PlanOptions = field(default_factory=PlanOptions)

    @property
    def currency(self) -> Currency:
        """The currency of the plan. Rates always convert into the group's own currency."""
        return self.standing.currency if self.options.rates else self.shown

    @property
    def unit(self) -> int | None:
        return self.options.unit_in(self.currency) if self.options.unit else None

    @cached_property
    def units(self) -> list[int]:
        """The units that are worth rounding to, smallest first."""
        return round_units(self.currency, self._nets)

    @cached_property
    def _nets(self) -> Mapping[str, int]:
        return in_one_currency(self.standing, self.currency, self.options.rates)[1]

    @property
    def treasurer(self) -> str:
        chosen = self.options.treasurer
        return self.standing.treasurer(self.currency) if chosen is None else chosen

    def with_next_unit(self, offered: int | None = None) -> "PlanTerms":
        """From the offered or usual unit upwards, then the smaller ones, and then no rounding."""
        usual = usual_unit(self.currency, self._nets)
        first = offered if offered and not self.options.rates else usual
        turns = sorted(self.units, key=lambda unit: unit < first)
        following = turns[turns.index(self.unit) + 1 :] if self.unit in turns else turns
        unit = self.currency.whole_units(following[0]) if following else None
        return replace(self, options=replace(self.options, unit=unit))

    def with_rates(self, rates: Mapping[Currency, Decimal]) -> "PlanTerms":
        return self._then(replace(self, options=replace(self.options, rates=rates)))

    def with_treasurer(self, member: str) -> "PlanTerms":
        """An empty `member` is nobody. Choosing the agreed plan's treasurer is no change."""
        is_new = member != self.standing.treasurer(self.currency)
        return replace(self, options=replace(self.options, treasurer=member if is_new else None))

    def up_to(self, day: datetime.date | None) -> "PlanTerms":
        return replace(self, options=replace(self.options, up_to=day))

    def anew(self) -> "PlanTerms":
        return replace(self, options=replace(self.options, anew=True))

    def carried_to(self, standing: Standing, shown: Currency) -> "PlanTerms":
        """These terms after a change to the group. They are dropped if its currency changed."""
        if standing.currency != self.standing.currency:
            return PlanTerms(standing, shown)
        return self._then(PlanTerms(standing, shown, self.options))

    def _then(self, terms: "PlanTerms") -> "PlanTerms":
        """The new terms, without the unit if the currency changed: 100 yen is not 100 euros."""
        if terms.currency == self.currency:
            return terms
        return replace(terms, options=replace(terms.options, unit=None))
