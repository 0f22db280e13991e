"""The list of the plan's lines or a preview's, and the progress of the search for them."""

from collections.abc import Sequence

from rich.cells import cell_len
from textual.containers import Horizontal
from textual.content import Content
from textual.reactive import var
from textual.widgets import ProgressBar

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.text import counted
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.date_words import short_date
from ledger_tui.ui.drawing.cells import plan_cells, sentence
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, WORDS, Cell
from ledger_tui.ui.drawing.ink import GOOD, clipped, inked, muted, prompt
from ledger_tui.ui.screens.settle.plan_search import PlanPreview, PlanSearch
from ledger_tui.ui.widgets.bars import BORDER_BESIDES, Hint, hint_line
from ledger_tui.ui.widgets.lines import LiveText
from ledger_tui.ui.widgets.rows import Rows

_Listed = tuple[PlanSearch, PlanPreview | None, Settlement | None]


class PlanLines(Rows[Line]):
    """Its border shows the longest title, and as many keys, as fit whole."""

    listed: var[_Listed | None] = var(None, init=False)

    def __init__(self) -> None:
        super().__init__(FIXED, WORDS, AMOUNT, id="plan")
        self.titles: Sequence[str] = ("Settle up",)
        self.aside = ""
        self.hints: Sequence[Hint] = ()

    def show_plan(self, plan: Settlement, standing: Standing, if_empty: str) -> None:
        """The agreed lines that are paid come last, as items with amount zero."""
        paid = {line.pair: line.amount for line in plan.paid}
        done = [line for line in plan.all_lines if not line.amount and line.pair in paid]
        name, written = standing.node_name, plan.currency.format
        unpaid_cells = plan_cells(plan, name)

        def cells(line: Line) -> list[Cell]:
            if not line.amount:
                words = sentence(name(line.sender), "paid", name(line.receiver))
                return [inked("✓ paid", GOOD), words, muted(written(paid[line.pair]))]
            label, *rest = unpaid_cells(line)
            return [
                muted(f"{written(part)} paid") if (part := paid.get(line.pair)) else label,
                *rest,
            ]

        self.show([*plan.lines, *done], cells, if_empty)
        if self.cursor >= len(plan.lines) > 0:
            self.move_to(len(plan.lines) - 1)

    def on_resize(self) -> None:
        self.label_border()

    def label_border(self) -> None:
        room = (self.outer_size.width or self.app.size.width) - BORDER_BESIDES
        title = next((each for each in self.titles if cell_len(each) <= room), self.titles[-1])
        if title != self.border_title:
            self.border_title = Content(title)
        keys = hint_line(self.hints, room)
        with_aside = muted(f"{self.aside} · ") + keys if keys else muted(self.aside)
        self.caption = with_aside if self.aside and with_aside.cell_length <= room else keys

    def show_unread(self) -> None:
        self.titles, self.aside = ["Settle up"], ""
        self.show_nothing("The group could not be read. Any key tries again.")

    def watch_listed(self, listed: _Listed) -> None:
        search, preview, plan = listed
        solver, lines = (preview or search).solver, plan.lines if plan else ()
        standing, currency = solver.standing, solver.currency
        elsewhere = sentences.still_open(standing, currency)
        if preview:
            start, settled = "Preview", "On these terms nobody has to pay. `y` agrees them."
        else:
            day = plan and plan.agreed_on
            start = f"Agreed {short_date(day).strip()}" if day else "Settle up"
            settled = "Everyone is settled. `Esc` goes back."
            if elsewhere:
                settled = f"Nothing is owed in {currency.title}. `$` goes on to {elsewhere}."
        if plan:
            self.show_plan(plan, standing, settled)
        else:
            self.show_nothing("Working it out…")
        where = f" in {currency.title}" if elsewhere else ""
        self.titles = [start + where]
        if plan and (lines or not (elsewhere or preview)):
            size = _verdict(plan, standing)
            # Paying the direct debts would not settle a plan on other terms.
            is_plain = plan.is_plain and not (preview or search.grounds.adjustments)
            compared = _verdict(plan, standing, len(search.grounds.debts) * is_plain)
            briefest = counted(len(lines), "transfer") + " left" * plan.started
            titles = [f"{where}: {compared}", f": {compared}", f": {size}", f": {briefest}"]
            self.titles = [start + each for each in titles]
        saves = lines and not (preview or search.agreed) and search.greedy_count > len(lines)
        self.aside = f"greedy settling would take {search.greedy_count:,}" if saves else ""


def _verdict(plan: Settlement, standing: Standing, direct_debts: int = 0) -> str:
    if not (plan.treasurer and plan.lines):
        return sentences.verdict(plan, direct_debts)
    size = counted(len(plan.lines), "transfer") + " left" * plan.started
    return f"{size}, through {clipped(standing.name(plan.treasurer), 16)}"


class SearchProgress(Horizontal):
    def __init__(self) -> None:
        self._bar = ProgressBar(total=1, show_eta=False, show_percentage=False)
        self._status = LiveText()
        super().__init__(self._bar, self._status, id="progress")
        self.display = False

    def show(self, progress: float | None) -> None:
        self.display = progress is not None
        if progress is not None:
            self._bar.update(progress=progress)
            what = " for a shorter plan" if self.app.size.width >= 80 else ""
            self._status.show(prompt(f"Searching{what}. `Space` stops here."))
