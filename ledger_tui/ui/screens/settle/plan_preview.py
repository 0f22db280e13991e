"""A plan on other terms, worked out in the background and not yet booked."""

from collections.abc import Callable
from functools import partial

from ledger_tui.group import Group
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.workflows.proposing import PlanTerms
from ledger_tui.workflows.reasons import Grounds, grounds_of

_SECONDS = 3.0


class PlanPreview:
    """For one set of terms until the group changes. `changed` is called on the app's own task."""

    def __init__(
        self, group: Group, terms: PlanTerms, job: Job, changed: Callable[[], None]
    ) -> None:
        self._group, self.terms, self._job, self._changed = group, terms, job, changed
        self.solver = group.plans.solver(terms.currency)
        self.grounds = Grounds(self.solver.standing, (), {})
        self.proposal: Proposal | None = None
        self.search(_SECONDS)

    @property
    def plan(self) -> Settlement | None:
        return self.proposal.plan if self.proposal else None

    def search(self, seconds: float) -> None:
        self.is_searching, self._is_stopped = True, False
        self._job.start(partial(self._propose, seconds))

    def stop(self) -> None:
        """Settle for the best plan so far."""
        self._is_stopped = True

    def _propose(self, seconds: float, run: Run) -> None:
        found = self.solver.propose(
            self.terms.options, seconds, cancelled=lambda: run.cancelled() or self._is_stopped
        )
        run.report(self._found, found)

    def _found(self, found: Proposal) -> None:
        if self.plan is None or len(found.plan.lines) <= len(self.plan.lines):
            self.proposal, self.grounds = found, grounds_of(self._group, self.solver, found)
        self.is_searching = False
        self._changed()
