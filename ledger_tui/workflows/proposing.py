"""A plan on other terms: a unit, one currency, a treasurer, a date.

The app changes one term at a time with `PlanTerms`, and the shell gives them all to `settle`.
`Solver.propose` then finds the plan. Nothing is booked until `group.plans.accept` takes that.
"""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.group.solver import Solver, in_one_currency
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import PlanOptions, Proposal
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.settling.units import round_units, usual_unit
from ledger_tui.model.wording.plan_words import plan_title
from ledger_tui.workflows.settling import OnProgress, divide_time, plan_to_pay

# A new plan that is only set beside the agreed one is not worth a long wait.
_SECONDS_TO_COMPARE = 1.0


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


class Proposed(NamedTuple):
    solver: Solver
    proposal: Proposal
    stays: bool
    """An agreed plan stands, and nobody has asked for another."""


class Outcome(NamedTuple):
    proposed: list[Proposed]
    plans: list[Settlement]
    """For each of those, the plan to show: the preview, or else the one to pay."""
    is_preview: bool
    summary: str | None
    """The history's line. It is empty if nothing was new, and None if nothing was to be agreed."""


class AgreedToAnotherDate(LedgerError):
    """A date alone does not replace an agreed plan: that takes `PlanOptions.anew`."""


def settle(
    group: Group,
    options: PlanOptions,
    seconds: float,
    *,
    accept: bool = False,
    in_full: bool = False,
    on_progress: OnProgress | None = None,
) -> Outcome:
    """Find every currency's plan. Other terms only preview, unless they are accepted or anew.

    With `in_full`, a plan gets all of its time even if the agreed one stays.
    """
    now, up_to = group.standing, options.up_to
    currencies = options.currencies(now.currency, now.in_use)
    has_terms = bool(options.unit or options.rates or options.treasurer)
    agrees = accept or (options.anew and any(map(now.agreed, now.in_use)))
    is_preview = (has_terms or bool(up_to)) and not agrees
    if accept and up_to and not options.anew:
        for agreement in filter(None, map(now.agreed, currencies)):
            if agreement.plan.up_to != up_to:
                title = plan_title(agreement.unpaid, now)
                raise AgreedToAnotherDate(f"Some of {title} is still unpaid.")

    proposed = []
    for currency, allowed in divide_time(currencies, seconds):
        solver = group.plans.solver(currency, up_to=up_to)
        stays = bool(now.agreed(currency)) and not (has_terms or options.anew or is_preview)
        limit = min(allowed, _SECONDS_TO_COMPARE) if stays and not in_full else allowed
        proposal = solver.propose(options, limit, on_progress=on_progress)
        proposed.append(Proposed(solver, proposal, stays))
    new = [each.proposal for each in proposed if not each.stays]
    summary = group.plans.accept(new) if agrees else None
    plans = [each.proposal.plan for each in proposed]
    if not is_preview:
        plans = [plan_to_pay(group.plans.agreed(plan.currency), plan) for plan in plans]
    return Outcome(proposed, plans, is_preview, summary)
