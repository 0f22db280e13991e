"""The plan on the main screen: the search that follows every change, and the list of its lines."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from heapq import nlargest
from typing import TYPE_CHECKING, NamedTuple

from rich.cells import cell_len
from textual.content import Content

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.text import counted
from ledger_tui.model.wording.date_words import short_date
from ledger_tui.ui.drawing.cells import plan_cells
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, WORDS, Cell
from ledger_tui.ui.drawing.ink import WARNING, inked, prompt
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.screens.main.main_lists import LONGEST_WHOLE_NAME
from ledger_tui.ui.widgets.rows import Rows

if TYPE_CHECKING:
    from ledger_tui.group.solver import ZeroSumCount
    from ledger_tui.model.diagram.scene import Scene

# The settle screen searches longer.
_SEARCH_SECONDS = 2.0
# The margins of a row, and the gaps between its columns.
_ROW_BESIDES = 4


class Outlook(NamedTuple):
    standing: Standing
    live: Settlement
    """Query's, for today's balances."""
    to_pay: Settlement
    """The same, unless a plan is agreed."""


def find_outlook(
    group: Group,
    currency: Currency,
    count: Callable[..., ZeroSumCount],
    counted: Callable[[ZeroSumCount], None],
    planned: Callable[[Outlook], None],
    staged: Callable[[Scene], None] | None,
    run: Run,
) -> None:
    """Each finding goes to its callback as it is made. A better plan may follow the first.

    Without `staged`, no scene is made.
    """
    run.report(counted, count(cancelled=run.cancelled))
    if run.cancelled():
        return
    from ledger_tui.workflows import explaining, reasons, settling  # The count need not wait.

    with group.reopen() as reopened:
        solver, agreed = reopened.plans.solver(currency), reopened.plans.agreed(currency)
        grounds = reasons.grounds_of(reopened, solver) if staged else None

    def report(plan: Settlement) -> None:
        run.report(planned, Outlook(solver.standing, plan, settling.plan_to_pay(agreed, plan)))

    report(best := solver.plan(_SEARCH_SECONDS, cancelled=run.cancelled, on_progress=report))
    # Laying out a large scene competes with the keys, so the plans on the way are not drawn.
    if staged and grounds and not run.cancelled():
        to_pay = settling.plan_to_pay(agreed, best)
        run.report(staged, explaining.scene_of(to_pay, grounds))


class PlanPanel(Rows[Line], can_focus=False):
    def __init__(self) -> None:
        super().__init__(FIXED, WORDS, AMOUNT, id="live-plan")
        self._plan: Settlement | None = None
        self.is_beside_the_past = False
        """The members show an earlier day's balances, which this plan does not settle."""
        self.show_unknown()

    def width_needed(self, standing: Standing, currency: Currency) -> int:
        """It is not taken from the lines, so that a new plan moves no panel."""
        largest = max(map(abs, standing.nets(currency).values()), default=0)
        widths = (cell_len(standing.node_name(node)) for node in standing.nodes)
        names = sum(min(width, LONGEST_WHOLE_NAME) for width in nlargest(2, widths))
        return names + len(f" pays {currency.format(largest)}") + _ROW_BESIDES + 1

    def show_unknown(self) -> None:
        self._plan, self.border_title, self.caption = None, "Plan", Content("")
        self.show_nothing("Working it out…")

    def show_plan(self, plan: Settlement, standing: Standing) -> None:
        self._plan, labelled = plan, plan_cells(plan, standing.node_name)

        @cache
        def width_for_circles() -> int:
            columns = zip(*map(labelled, plan.lines[: self.app.size.height]), strict=True)
            return sum(max(cell.cell_length for cell in each) for each in columns) + _ROW_BESIDES

        def cells(line: Line) -> list[Cell]:
            """The circles are named only where that cuts no name short."""
            circle, *rest = labelled(line)
            return [circle if width_for_circles() <= self.size.width else Content(""), *rest]

        where = f" in {plan.currency.title}" if standing.in_use[1:] else ""
        self.show(plan.lines, cells, f"Nothing is owed{where}.")
        self.on_resize()

    def on_resize(self) -> None:
        if (plan := self._plan) is None:
            return
        live = "Today's plan" if self.is_beside_the_past else "Plan"
        title = f"Agreed {short_date(plan.agreed_on).strip()}" if plan.agreed_on else live
        size = (
            f"{len(plan.lines):,} to pay"
            if plan.agreed_on
            else counted(len(plan.lines), "transfer")
        )
        whole = f"{title} ({size})"
        fits = plan.lines and cell_len(whole) + _ROW_BESIDES <= self.size.width
        self.border_title = whole if fits else title
        if plan.left_out:
            self.caption = inked("More waits for later", WARNING)
        else:
            self.caption = prompt("`s` shows all" if len(plan.lines) > self.size.height else "")
