"""A plan on other terms, worked out in the background and not yet booked."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property, partial

from ledger_tui.group.solver import Solver
from ledger_tui.model.settling.proposal import PlanOptions, Proposal, convert
from ledger_tui.model.settling.units import round_units, usual_unit
from ledger_tui.ui.jobs import Job, Run

_SECONDS = 3.0


class Preview:
    """For one set of terms until the group changes. `changed` is called on the app's own task."""

    def __init__(
        self, solver: Solver, options: PlanOptions, job: Job, changed: Callable[[], None]
    ) -> None:
        self.solver, self.options, self._job, self._changed = solver, options, job, changed
        self.proposal: Proposal | None = None
        self.is_searching = self._is_stopped = False

    @cached_property
    def _nets(self) -> dict[str, int]:
        """After any conversion, and before any rounding."""
        standing, currency = self.solver.standing, self.solver.currency
        nets = Counter(standing.nets(currency))
        for foreign, rate in self.options.rates.items():
            after = convert(standing.balances(foreign), foreign, rate, currency).after
            nets.update(standing.by_node(after))
        return {node: net for node, net in nets.items() if net}

    @cached_property
    def units(self) -> list[int]:
        return round_units(self.solver.currency, self._nets)

    @property
    def unit(self) -> int | None:
        return self.options.unit_in(self.solver.currency) if self.options.unit else None

    def next_unit(self, offered: int | None) -> int | None:
        """From the offered or usual unit upwards, then the smaller ones, and then None."""
        first = offered or usual_unit(self.solver.currency, self._nets)
        turns = sorted(self.units, key=lambda unit: unit < first)
        following = turns[turns.index(self.unit) + 1 :] if self.unit in turns else turns
        return next(iter(following), None)

    def search(self, seconds: float = _SECONDS) -> None:
        self.is_searching, self._is_stopped = True, False
        self._job.start(partial(self._propose, seconds))

    def stop(self) -> None:
        """Settle for the best plan so far."""
        self._is_stopped = True

    def _propose(self, seconds: float, run: Run) -> None:
        found = self.solver.propose(
            self.options, seconds, cancelled=lambda: run.cancelled() or self._is_stopped
        )
        run.report(self._found, found)

    def _found(self, found: Proposal) -> None:
        if self.proposal is None or len(found.plan.lines) <= len(self.proposal.plan.lines):
            self.proposal = found
        self.is_searching = False
        self._changed()
