"""The settle screen's background work: the plan, the offers, the ways to leave, and previews."""

import contextlib
import time
from collections.abc import Callable, Sequence
from functools import partial

from ledger_tui.group import Group
from ledger_tui.group.solver import Solver
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import DEFAULT_TIME_LIMIT
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import Settlement, WaysOut
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.workflows import settling
from ledger_tui.workflows.offers import Offers, offers_for
from ledger_tui.workflows.proposing import PlanTerms
from ledger_tui.workflows.reasons import Grounds, grounds_of

LONGER_SECONDS = 60.0
# Most plans are final by then, and a first guess that is gone in a blink would only mislead.
_QUIET_SECONDS = 0.25
_GLANCE_SECONDS, _CLOSE_LOOK_SECONDS = 0.3, 5.0
_PREVIEW_SECONDS = 3.0


class PlanSearch:
    """For one currency until the group changes. `changed` is called on the app's own task."""

    def __init__(
        self, group: Group, currency: Currency, job: Job, side_job: Job, changed: Callable[[], None]
    ) -> None:
        self._group, self._job, self._side_job, self._changed = group, job, side_job, changed
        self.solver = group.plans.solver(currency)
        self.grounds = grounds_of(group, self.solver)
        self.greedy_count = self.solver.greedy_count()
        self.agreed = group.plans.agreed(currency)
        self.live: Settlement | None = None
        """What clears today's balances."""
        self.ways: dict[str, WaysOut] = {}
        self._asked: Sequence[str] = ()
        self._seconds_given: dict[str, float] = {}
        # A treasurer's lines need no search, which could only raise their bound.
        has_treasurer = self.solver.standing.treasurer(currency)
        self._search(_QUIET_SECONDS / 2 if has_treasurer else DEFAULT_TIME_LIMIT)

    @property
    def plan(self) -> Settlement | None:
        """What people should pay."""
        return settling.plan_to_pay(self.agreed, self.live) if self.live else self.agreed

    def search(self, seconds: float) -> None:
        self.solver = self._group.plans.solver(self.solver.currency)
        self._search(seconds)

    @property
    def progress(self) -> float | None:
        """How much of its time a search has used, once it has run long enough to show."""
        elapsed = time.monotonic() - self._began
        if not self.is_searching or elapsed < _QUIET_SECONDS:
            return None
        return min(elapsed / self._seconds, 1)

    def tick(self) -> None:
        if self.progress is not None:
            self.live = self._best or self.live
            self._changed()

    def stop(self) -> None:
        """Settle for the plan on show."""
        if self.is_searching and self.live:
            self._job.cancel()
            self._finished(self.live)

    def _search(self, seconds: float) -> None:
        self._side_job.cancel()
        self.is_searching, self.offers = True, Offers()
        self._best: Settlement | None = None
        self._began, self._seconds = time.monotonic(), seconds
        self._job.start(partial(self._find_plan, self.solver, seconds))

    def _find_plan(self, solver: Solver, seconds: float, run: Run) -> None:
        improved = partial(run.report, setattr, self, "_best")
        plan = solver.plan(seconds, cancelled=run.cancelled, on_progress=improved)
        run.report(self._finished, plan)

    def _finished(self, plan: Settlement) -> None:
        if self.live is None or len(plan.lines) <= len(self.live.lines):
            self.live = plan
        self.is_searching = False
        self.ways, self._asked, self._seconds_given = {}, (), {}
        self._side_job.start(partial(self._find_offers, self.agreed or self.live))
        self._changed()

    def _find_offers(self, plan: Settlement, run: Run) -> None:
        # Nobody asked for this, so a file that is busy is not worth a message.
        with contextlib.suppress(LedgerError), self._group.reopen() as reopened:
            for offers in offers_for(reopened, plan, run.cancelled):
                run.report(setattr, self, "offers", offers)
                run.report(self._changed)

    def ask_about(self, members: Sequence[str]) -> None:
        """Find the ways out for these members. The first is highlighted, and gets more time."""
        if self.is_searching or self.live is None or members == self._asked or not members:
            return
        self._asked = members
        solver, plan, given = self.solver, self.live, self._seconds_given
        steps = [*((each, _GLANCE_SECONDS) for each in members), (members[0], _CLOSE_LOOK_SECONDS)]

        def find_ways(run: Run) -> None:
            spent = dict(given)
            for member, seconds in steps:
                if spent.get(member, 0) < seconds and not run.cancelled():
                    ways = solver.choices(member, plan, seconds, run.cancelled)
                    spent[member] = _CLOSE_LOOK_SECONDS if ways.optimal else seconds
                    run.report(self._found_ways, ways, spent[member])

        self._job.start(find_ways)

    def _found_ways(self, ways: WaysOut, seconds: float) -> None:
        self.ways[ways.member], self._seconds_given[ways.member] = ways, seconds
        self._changed()


class PlanPreview:
    """A plan on other terms, not yet booked. It lasts until those or the group change."""

    def __init__(
        self, group: Group, terms: PlanTerms, job: Job, changed: Callable[[], None]
    ) -> None:
        self._group, self.terms, self._job, self._changed = group, terms, job, changed
        self.solver = group.plans.solver(terms.currency, up_to=terms.options.up_to)
        self.grounds = Grounds(self.solver.standing, (), {})
        self.proposal: Proposal | None = None
        self.search(_PREVIEW_SECONDS)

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
