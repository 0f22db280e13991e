"""Other terms that would save transfers, looked for without being asked."""

from collections.abc import Iterator
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.group.steady_plans import Cancelled
from ledger_tui.model.settling.proposal import PlanOptions, Proposal
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.settling.units import round_units, usual_unit

_SECONDS_EACH = 1.0


class Offers(NamedTuple):
    one_currency: tuple[int, int] | None = None
    """How many transfers it would take at most in one currency, and how many it takes now."""
    rounding: Proposal | None = None


def offers_for(group: Group, plan: Settlement, cancelled: Cancelled = None) -> Iterator[Offers]:
    """Yield ever better offers. There are none for a plan that is agreed or partly paid."""
    standing, currency, offers = group.standing, plan.currency, Offers()
    if plan.started or plan.agreed_on or not (nets := standing.nets(currency)):
        return
    lines = list(plan.lines)
    for other in standing.others_unsettled(currency):
        lines += group.plans.solver(other).plan(_SECONDS_EACH, cancelled=cancelled).lines
    people = {node for line in lines for node in (line.sender, line.receiver)}
    # Whatever the rates, n people never need more than n - 1 transfers in one currency.
    if (most := len(people | {standing.treasurer(standing.currency)} - {""}) - 1) < len(lines):
        yield (offers := Offers((most, len(lines))))

    units = [unit for unit in round_units(currency, nets) if unit <= usual_unit(currency, nets)]
    if not units:
        return
    solver, fewest = group.plans.solver(currency), len(plan.lines)
    for unit in units:
        options = PlanOptions(currency.whole_units(unit))
        found = solver.propose(options, _SECONDS_EACH, cancelled=cancelled)
        if len(found.plan.lines) < fewest:
            fewest = len(found.plan.lines)
            yield offers._replace(rounding=found)
