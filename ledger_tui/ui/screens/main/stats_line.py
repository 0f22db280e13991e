"""The live line of |V*|, |S⁰| and the length of the plan."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from textual.content import Content
from textual.reactive import reactive
from textual.widget import Widget

from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import counted
from ledger_tui.model.wording.sentences import set_count
from ledger_tui.ui.drawing.ink import GOOD, HEADING, MUTED, WARNING, clipped, inked, muted, prompt
from ledger_tui.ui.jobs import Job, Run

if TYPE_CHECKING:
    from ledger_tui.group.solver import Solver, ZeroSumCount


# The settle screen searches longer.
_SEARCH_SECONDS = 2.0


class StatsLine(Widget):
    ALLOW_SELECT = False

    active = reactive(0)
    still_open = reactive("")
    count: reactive[ZeroSumCount | None] = reactive(None)
    plan: reactive[Settlement | None] = reactive(None, always_update=True, init=False)

    def __init__(self, job: Job, planned: Callable[[Settlement | None], None]) -> None:
        """`planned` is given each better plan, and None when the last no longer holds."""
        super().__init__()
        self._job, self._planned = job, planned
        self._treasurer = ""

    def watch_plan(self, plan: Settlement | None) -> None:
        self._planned(plan)

    def forget(self, active: int, still_open: str) -> None:
        """The balances have changed: |V*| is known at once, and the rest is no longer true."""
        self._job.cancel()
        self.active, self.still_open, self.count, self.plan = active, still_open, None, None

    def work_out(self, solver: Solver) -> None:
        standing = solver.standing
        self._treasurer = clipped(standing.name(standing.treasurer(solver.currency)), 14)
        self._job.start(partial(self._work, solver))

    def _work(self, solver: Solver, run: Run) -> None:
        run.report(setattr, self, "count", solver.count(run.cancelled))
        if not run.cancelled():
            planned = partial(run.report, setattr, self, "plan")
            planned(solver.plan(_SEARCH_SECONDS, cancelled=run.cancelled, on_progress=planned))

    async def on_click(self) -> None:
        await self.run_action("screen.structure")

    def render(self) -> Content:
        count = self.count
        sets = "set" if count and count.value == 1 else "sets"
        long = f"zero-sum {sets}"
        for words, gap, key in (
            (long, 3, "`z` shows why"),
            (long, 2, "`z` why"),
            (sets, 2, "`z` why"),
            (sets, 2, "`z`"),
        ):
            parts = [
                _figure("|V*|", f"{self.active:,}", "unsettled"),
                _figure(
                    "|S⁰|", set_count(*count, at_least=count.at_least) if count else "…", words
                ),
                self._outlook(brief=words == sets),
                *([prompt(key)] if self.active else []),
            ]
            line = Content(" " * gap).join(parts)
            if line.cell_length <= self.size.width:
                break
        return line.truncate(self.size.width, ellipsis=True)

    def _outlook(self, *, brief: bool) -> Content:
        plan = self.plan
        if not self.active and self.still_open:
            return inked(f"Still to settle: {self.still_open}", WARNING)
        if not self.active:
            return inked("Everyone is settled", GOOD)
        if plan is None:
            return muted("working out a plan…")
        size = (counted(len(plan.lines), "transfer"), "bold")
        if plan.treasurer:
            return Content.assemble(size, (f" through {self._treasurer}", MUTED))
        if not plan.optimal:
            return Content.assemble(size, (f" (at least {plan.lower_bound:,})", MUTED))
        verb = " settles it " if len(plan.lines) == 1 else " settle it "
        return Content.assemble(size, (" " if brief else verb, MUTED), ("(minimum)", GOOD))


def _figure(symbol: str, value: str, words: str) -> Content:
    return Content.assemble((symbol, HEADING), " ", (value, "bold"), " ", (words, MUTED))
