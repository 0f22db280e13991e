"""The live line of |V*|, |S⁰| and the length of the plan."""

from functools import partial

from textual.content import Content
from textual.widget import Widget

from ledger_tui.group.solver import Solver, ZeroSumCount
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import counted
from ledger_tui.model.wording.sentences import set_count
from ledger_tui.ui.drawing.ink import GOOD, HEADING, MUTED, WARNING, inked, muted
from ledger_tui.ui.jobs import Job, Run

# The settle screen searches longer.
_SEARCH_SECONDS = 2.0


class StatsLine(Widget):
    ALLOW_SELECT = False

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job
        self._active = 0
        self._still_open = ""
        self._count: ZeroSumCount | None = None
        self._plan: Settlement | None = None

    def forget(self, active: int, still_open: str) -> None:
        """The balances have changed: |V*| is known at once, and the rest is no longer true."""
        self._job.cancel()
        self._active, self._count, self._plan = active, None, None
        self._still_open = still_open
        self.refresh()

    def work_out(self, solver: Solver) -> None:
        self._job.start(partial(self._work, solver))

    def _work(self, solver: Solver, run: Run) -> None:
        run.report(self._counted, solver.count(run.cancelled))
        if not run.cancelled():
            planned = partial(run.report, self._planned)
            planned(solver.plan(_SEARCH_SECONDS, cancelled=run.cancelled, on_progress=planned))

    def _counted(self, count: ZeroSumCount) -> None:
        self._count = count
        self.refresh()

    def _planned(self, plan: Settlement) -> None:
        self._plan = plan
        self.refresh()

    def render(self) -> Content:
        count = self._count
        sets = "set" if count and count.value == 1 else "sets"
        for words, gap in ((f"zero-sum {sets}", 3), (f"zero-sum {sets}", 2), (sets, 2)):
            parts = [
                _figure("|V*|", f"{self._active:,}", "unsettled"),
                _figure("|S⁰|", set_count(*count) if count else "…", words),
                self._outlook(),
            ]
            line = Content(" " * gap).join(parts)
            if line.cell_length <= self.size.width:
                break
        return line.truncate(self.size.width, ellipsis=True)

    def _outlook(self) -> Content:
        plan = self._plan
        if not self._active and self._still_open:
            return inked(f"Still to settle: {self._still_open}", WARNING)
        if not self._active:
            return inked("Everyone is settled", GOOD)
        if plan is None:
            return muted("working out a plan…")
        size = (counted(len(plan.lines), "transfer"), "bold")
        if not plan.optimal:
            return Content.assemble(size, (f" (at least {plan.lower_bound:,})", MUTED))
        verb = " settles it " if len(plan.lines) == 1 else " settle it "
        return Content.assemble(size, (verb, MUTED), ("(minimum)", GOOD))


def _figure(symbol: str, value: str, words: str) -> Content:
    return Content.assemble((symbol, HEADING), " ", (value, "bold"), " ", (words, MUTED))
