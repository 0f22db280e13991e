"""The live line of |V*|, |S⁰| and the length of the plan."""

from __future__ import annotations

from typing import TYPE_CHECKING

from textual.content import Content
from textual.reactive import reactive
from textual.widget import Widget

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import counted
from ledger_tui.model.wording.sentences import set_count
from ledger_tui.ui.drawing.ink import GOOD, HEADING, MUTED, WARNING, clipped, inked, muted, prompt

if TYPE_CHECKING:
    from ledger_tui.group.solver import ZeroSumCount


class StatsLine(Widget):
    ALLOW_SELECT = False

    active = reactive(0)
    still_open = reactive("")
    owed_within_households = reactive(False)
    count: reactive[ZeroSumCount | None] = reactive(None)
    plan: reactive[Settlement | None] = reactive(None, always_update=True, init=False)

    def __init__(self) -> None:
        super().__init__()
        self._treasurer = ""

    def forget(self, active: int, still_open: str) -> None:
        """The balances have changed: |V*| is known at once, and the rest is no longer true."""
        self.active, self.still_open, self.count, self.plan = active, still_open, None, None

    def show_count(self, count: ZeroSumCount) -> None:
        self.count = count

    def show_plan(self, plan: Settlement, standing: Standing) -> None:
        self._treasurer, self.plan = clipped(standing.name(plan.treasurer), 14), plan

    async def on_click(self) -> None:
        await self.run_action("screen.structure")

    def render(self) -> Content:
        count = self.count
        sets = "set" if count and count.value == 1 else "sets"
        long = f"zero-sum {sets}"
        for people, words, gap, key in (
            ("unsettled", long, 3, "`z` shows why, and draws it"),
            ("unsettled", long, 3, "`z` shows why"),
            ("unsettled", long, 2, "`z` why"),
            ("unsettled", sets, 2, "`z` why"),
            ("unsettled", sets, 2, ""),
            ("", sets, 2, ""),
        ):
            parts = [
                _figure("|V*|", f"{self.active:,}", people),
                _figure(
                    "|S⁰|", set_count(*count, at_least=count.at_least) if count else "…", words
                ),
                self._outlook(brief=words == sets),
                *([prompt(key)] if self.active and key else []),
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
            proviso = ", except within households" * self.owed_within_households
            return inked("Everyone is settled", GOOD) + muted(proviso)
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
    return Content.assemble((symbol, HEADING), " ", (value, "bold"), " ", (words, MUTED)).rstrip()
