"""The settle screen's background work: first the plan, then the ways for members to leave."""

import contextlib
import time
from collections.abc import Callable, Sequence
from functools import partial

from ledger_tui.group import Group
from ledger_tui.group.solver import DEFAULT_TIME_LIMIT, Solver
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Choices, Settlement
from ledger_tui.ui.jobs import Job, Run

LONGER_SECONDS = 60.0
# Most plans are final by then, and a first guess that is gone in a blink would only mislead.
_QUIET_SECONDS = 0.25
_GLANCE_SECONDS, _CLOSE_LOOK_SECONDS = 0.3, 5.0


class PlanSearch:
    """For one currency until the group changes. `changed` is called on the app's own task."""

    def __init__(
        self, group: Group, currency: Currency, job: Job, changed: Callable[[], None]
    ) -> None:
        self._group, self._job, self._changed = group, job, changed
        self.solver = group.plans.solver(currency)
        self.greedy_count = self.solver.greedy_count()
        self.plan: Settlement | None = None
        self.ways: dict[str, Choices] = {}
        self.is_searching = False
        self._best: Settlement | None = None
        self._began = self._seconds = 0.0
        self._asked: Sequence[str] = ()
        self._looked_closely: set[str] = set()

    def start(self, before: Settlement | None) -> None:
        """What is left of the plan `before` stays on show meanwhile, if it still settles all."""
        standing, currency = self.solver.standing, self.solver.currency
        nets, treasurer = standing.nets(currency), standing.treasurer(currency)
        if before and (before.currency, before.treasurer) == (currency, treasurer):
            carried = before.carried_to(nets)
            self.plan = carried if carried.clears(nets) else None
        # A treasurer's lines need no search, which could only raise their bound.
        self._search(_QUIET_SECONDS / 2 if treasurer else DEFAULT_TIME_LIMIT, replan=False)

    def plan_for(self, standing: Standing) -> Settlement | None:
        """The plan, unless another has been accepted, or this one's acceptance undone."""
        code = self.solver.currency.code
        is_same = standing.accepted.get(code) == self.solver.standing.accepted.get(code)
        return self.plan if is_same else None

    @property
    def is_accepted(self) -> bool:
        """Whether the plan is what is left of one that the group agreed on."""
        standing, currency = self.solver.standing, self.solver.currency
        accepted = standing.accepted.get(currency.code)
        if not (accepted and self.plan and accepted.is_only_paid_down(standing.nets(currency))):
            return False
        agreed = {(line.sender, line.receiver) for line in accepted.lines}
        return all((line.sender, line.receiver) in agreed for line in self.plan.lines)

    def search_longer(self) -> None:
        self.remember()
        self.solver = self._group.plans.solver(self.solver.currency)
        self._search(LONGER_SECONDS, replan=True)

    @property
    def progress(self) -> float | None:
        """How much of its time a search has used, once it has run long enough to show."""
        elapsed = time.monotonic() - self._began
        if not self.is_searching or elapsed < _QUIET_SECONDS:
            return None
        return min(elapsed / self._seconds, 1)

    def tick(self) -> None:
        if self.progress is not None:
            self.plan = self._best or self.plan
            self._changed()

    def remember(self) -> None:
        # A group that is read-only can still be looked at; paying a line would say why it fails.
        with contextlib.suppress(LedgerError):
            if self.plan:
                self._group.plans.remember(self.plan)

    def stop(self) -> None:
        """Settle for the plan on show."""
        if self.is_searching and self.plan:
            self._job.cancel()
            self._finished(self.plan)

    def _search(self, seconds: float, *, replan: bool) -> None:
        self.is_searching, self._best = True, None
        self._began, self._seconds = time.monotonic(), seconds
        self._job.start(partial(self._find_plan, self.solver, seconds, replan))

    def _find_plan(self, solver: Solver, seconds: float, replan: bool, run: Run) -> None:
        improved = partial(run.report, partial(setattr, self, "_best"))
        plan = solver.plan(seconds, replan=replan, cancelled=run.cancelled, on_progress=improved)
        run.report(self._finished, plan)

    def _finished(self, plan: Settlement) -> None:
        self.plan, self.is_searching = plan, False
        self.ways, self._asked, self._looked_closely = {}, (), set()
        self.remember()
        self._changed()

    def ask_about(self, members: Sequence[str]) -> None:
        """Find the ways out for these members. The first is highlighted, and gets more time."""
        if self.is_searching or self.plan is None or members == self._asked or not members:
            return
        self._asked = members
        steps = [(member, _GLANCE_SECONDS) for member in members if member not in self.ways]
        if members[0] not in self._looked_closely:
            steps.append((members[0], _CLOSE_LOOK_SECONDS))
        proven = {member for member, ways in self.ways.items() if ways.optimal}
        self._job.start(partial(self._find_ways, self.solver, self.plan, steps, proven))

    def _find_ways(
        self,
        solver: Solver,
        plan: Settlement,
        steps: Sequence[tuple[str, float]],
        proven: set[str],
        run: Run,
    ) -> None:
        for member, seconds in steps:
            if member not in proven and not run.cancelled():
                ways = solver.choices(member, plan, seconds, run.cancelled)
                if ways.optimal:
                    proven.add(member)
                run.report(self._found_ways, ways, seconds == _CLOSE_LOOK_SECONDS)

    def _found_ways(self, ways: Choices, closely: bool) -> None:
        self.ways[ways.member] = ways
        if closely:
            self._looked_closely.add(ways.member)
        self._changed()
