"""The panels that a large terminal has room for: the live plan, and the balances over time."""

from functools import partial

from textual.content import Content
from textual.geometry import Size

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.text import counted
from ledger_tui.ui.drawing.cells import plan_cells
from ledger_tui.ui.drawing.chart import Timeline, chart, furthest_from_zero
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, WORDS
from ledger_tui.ui.drawing.ink import clipped, muted
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.widgets.lines import Lines
from ledger_tui.ui.widgets.rows import Rows

_DAYS_READ = 120
_MOST_CHARTED = 8
_TALLEST = 2 * _MOST_CHARTED + 3


class LivePlan(Rows[Line], can_focus=False):
    def __init__(self) -> None:
        super().__init__(FIXED, WORDS, AMOUNT, id="live-plan")

    def show_plan(self, plan: Settlement | None, standing: Standing) -> None:
        """Without a plan, it is still being worked out."""
        if plan is None:
            self.border_title = "Plan"
            self.show((), lambda _: (), "Working it out…")
            return
        through = f" through {clipped(standing.name(plan.treasurer), 14)}" if plan.treasurer else ""
        self.border_title = Content(f"Plan ({counted(len(plan.lines), 'transfer')}{through})")
        where = f" in {plan.currency.title}" if standing.in_use[1:] else ""
        self.show(plan.lines, plan_cells(plan, standing.node_name), f"Nothing is owed{where}.")


class BalancesChart(Lines, can_focus=False):
    def __init__(self, job: Job) -> None:
        super().__init__(id="chart")
        self.border_title = "Balances over time"
        self._job = job
        self._timeline: Timeline | None = None
        self._shown: tuple[Standing, Currency] | None = None
        self._laid_out: dict[tuple[int, int], list[Content]] = {}

    def make_room(self, members: int, screen_height: int) -> None:
        """Two or four lines for each member, one for the dates and two for the border."""
        most = min(2 * _MOST_CHARTED, screen_height * 3 // 8)
        each = 4 if 4 * members <= most else 2
        self.styles.max_height = each * min(max(members, 1), most // each) + 3

    def read(self, group: Group, currency: Currency) -> None:
        """The last chart stays until the new one has been read."""
        self._job.start(partial(self._read, group, currency))

    def _read(self, group: Group, currency: Currency, run: Run) -> None:
        with group.reopen() as reopened:
            timeline = reopened.records.balances_over_time(currency, _DAYS_READ)
            run.report(self._show, timeline, reopened.standing, currency)

    def _show(self, timeline: Timeline, standing: Standing, currency: Currency) -> None:
        self._timeline, self._shown, self._laid_out = timeline, (standing, currency), {}
        self.styles.height = _TALLEST if timeline[1:] else 3
        self.refresh()

    def lines_in_view(self, top: int, width: int, height: int) -> list[Content]:
        if (width, height) not in self._laid_out:
            lines = self._lines(Size(width - 2, height))
            self._laid_out = {(width, height): [line.pad_left(1) for line in lines]}
        return self._laid_out[width, height]

    def _lines(self, size: Size) -> list[Content]:
        if self._timeline is None or self._shown is None:
            return []
        standing, currency = self._shown
        room = max((size.height - 1) // 2, 1)
        peaks = furthest_from_zero(self._timeline)
        if not peaks or not self._timeline[1:]:
            self.caption = Content("")
            return [muted("This shows once there are debts on more than one day.")]
        largest = set(list(peaks)[:room])
        members = [member for member in standing.members if member in largest]
        lines = chart(self._timeline, members, currency, standing.name, size)
        which = f"the {room} largest of {len(peaks):,} · " if len(peaks) > room else ""
        scale = currency.label(max(peaks.values()))
        self.caption = muted(f"{which}above the line: is owed · full height: {scale}")
        return lines
