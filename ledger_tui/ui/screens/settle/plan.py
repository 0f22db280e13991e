"""The upper half of the settle screen: the plan, the direct debts, and the search's progress."""

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.reactive import var
from textual.widgets import ProgressBar

from ledger_tui.model.entries.entry import Debt
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.wording import sentences
from ledger_tui.ui.drawing.cells import plan_cells, sentence
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, WORDS, Cell
from ledger_tui.ui.drawing.ink import prompt
from ledger_tui.ui.screens.settle.search import LONGER_SECONDS, PlanSearch
from ledger_tui.ui.widgets.lines import LiveText
from ledger_tui.ui.widgets.rows import Rows

_WIDTH_FOR_BOTH = 120
_LONGER = f"`+` searches for {LONGER_SECONDS:.0f} s more"


class PlanPanels(Vertical):
    listed: var[tuple[PlanSearch, Settlement | None, bool] | None] = var(None, init=False)
    """The search, its plan, and whether the direct debts leave that little room."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: Rows[Line] = Rows(FIXED, WORDS, AMOUNT, id="plan")
        self.debts: Rows[Debt] = Rows(WORDS, AMOUNT, id="debts")
        self._bar = ProgressBar(total=1, show_eta=False, show_percentage=False)
        self._status = LiveText()
        self._progress = Horizontal(self._bar, self._status, id="progress")
        self._progress.display = False
        self.wants_debts: bool | None = None
        """Until the user says, the direct debts show where there is room."""
        self.share_room()

    def compose(self) -> ComposeResult:
        yield Horizontal(self.lines, self.debts)
        yield self._progress

    def share_room(self) -> None:
        is_wide = self.app.size.width >= _WIDTH_FOR_BOTH
        self.debts.display = is_wide if self.wants_debts is None else self.wants_debts

    def show_unread(self) -> None:
        self.lines.border_title, self.lines.border_subtitle = "Settle up", ""
        self.lines.show((), lambda _: (), "The group could not be read. Any key tries again.")

    def show_debts(self, search: PlanSearch) -> None:
        solver = search.solver
        name = solver.standing.name

        def cells(debt: Debt) -> list[Cell]:
            amount = Content(solver.currency.format(debt.amount))
            return [sentence(name(debt.debtor), "owes", name(debt.creditor)), amount]

        places = {member: place for place, member in enumerate(solver.standing.members)}
        debts = sorted(solver.debts, key=lambda debt: (places[debt.debtor], places[debt.creditor]))
        self.debts.show(debts, cells, "Nobody owes anybody directly.")
        self.debts.border_title = f"Direct debts ({len(debts):,})"

    def show_search(self, search: PlanSearch) -> None:
        plan, progress = search.plan, search.progress
        self.listed = (search, plan, self.debts.display and self.app.size.width < _WIDTH_FOR_BOTH)
        if progress is not None:
            status = "Searching for a shorter plan. `Space` stops at this one."
            self._bar.update(progress=progress)
        elif plan is None or plan.optimal or search.is_searching:
            status = ""
        elif plan.held:
            status = f"Kept because it is partly paid. {_LONGER} and may replace it."
        else:
            status = f"Not proven minimal. {_LONGER}."
        self._status.show(prompt(status))
        self._progress.display, self._bar.display = bool(status), progress is not None

    def watch_listed(self, listed: tuple[PlanSearch, Settlement | None, bool]) -> None:
        search, plan, cramped = listed
        solver, lines = search.solver, plan.lines if plan else ()
        cells = plan_cells(plan, solver.standing.node_name) if plan else lambda _: ()
        settled = "Everyone is settled. `Esc` goes back."
        if elsewhere := sentences.still_open(solver.standing, solver.currency):
            settled = f"Nothing is owed in {solver.currency.title}. `$` goes on to {elsewhere}."
        self.lines.show(lines, cells, settled if plan else "Working it out…")
        # Beside the direct debts there is less room, and their own title has their number.
        title = Content(
            f"Settle up{f' in {solver.currency.title}' if elsewhere and not cramped else ''}"
        )
        if plan and (lines or not elsewhere):
            title += f": {sentences.verdict(plan, 0 if cramped else len(solver.debts))}"
        self.lines.border_title = title
        saves = plan and search.greedy_count > len(lines)
        greedy = f"greedy settling would take {search.greedy_count:,}"
        self.lines.border_subtitle = greedy if saves else ""
