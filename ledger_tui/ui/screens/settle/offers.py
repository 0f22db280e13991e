"""Other terms that would save transfers, looked for unasked in the background."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ledger_tui.group import Group
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.settling.proposal import PlanOptions, Proposal
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.settling.units import round_units, usual_unit
from ledger_tui.model.text import counted
from ledger_tui.model.wording.plan_words import rounding_words
from ledger_tui.ui.jobs import Job, Run

_SECONDS_EACH = 1.0


class Offers:
    """For one plan. Each offer is a sentence, and empty until it is known to help."""

    def __init__(self, plan: Settlement, changed: Callable[[], None]) -> None:
        self.plan, self._changed = plan, changed
        self.rounding = self.one_currency = ""
        self.unit: int | None = None

    def look(self, group: Group, job: Job, *, with_rounding: bool) -> None:
        standing, currency = group.standing, self.plan.currency
        nets = standing.nets(currency)
        most = usual_unit(currency, nets) if with_rounding else 0
        units = [unit for unit in round_units(currency, nets) if unit <= most]
        if units or (nets and standing.others_unsettled(currency)):
            job.start(partial(self._look, group, units))

    def _look(self, group: Group, units: list[int], run: Run) -> None:
        # Nobody asked for this, so a file that is busy is not worth a message.
        with suppress(LedgerError), group.reopen() as reopened:
            self._try_one_currency(reopened, run)
            currency, fewest = self.plan.currency, len(self.plan.lines)
            solver = reopened.plans.solver(currency)
            for unit in units:
                options = PlanOptions(currency.whole_units(unit))
                found = solver.propose(options, _SECONDS_EACH, cancelled=run.cancelled)
                if len(found.plan.lines) < fewest:
                    fewest = len(found.plan.lines)
                    run.report(self._offer_rounding, found)

    def _try_one_currency(self, group: Group, run: Run) -> None:
        """Whatever the rates, n people never need more than n - 1 transfers in one currency."""
        lines = list(self.plan.lines)
        for other in group.standing.others_unsettled(self.plan.currency):
            lines += group.plans.solver(other).plan(_SECONDS_EACH, cancelled=run.cancelled).lines
        people = {node for line in lines for node in (line.sender, line.receiver)}
        treasurer = group.standing.treasurer(group.standing.currency)
        if (most := len(people | {treasurer} - {""}) - 1) < len(lines):
            run.report(self._offer_one_currency, most, len(lines))

    def _offer_rounding(self, found: Proposal) -> None:
        size = counted(len(found.plan.lines), "transfer")
        self.rounding = f"{size} instead of {len(self.plan.lines):,} if {rounding_words(found)}"
        self.unit = found.unit
        self._changed()

    def _offer_one_currency(self, most: int, now: int) -> None:
        size = counted(most, "transfer")
        self.one_currency = f"At most {size} instead of {now:,} if all is settled in one currency"
        self._changed()
