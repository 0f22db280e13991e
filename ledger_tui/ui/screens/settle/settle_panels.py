"""The settle screen's panels, and how they share the room. The plan is served first."""

from functools import partial

from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.widget import Widget

from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.screens.settle.changes import changes_page
from ledger_tui.ui.screens.settle.leaving_panels import LeavingPanel
from ledger_tui.ui.screens.settle.notes import fitted_notes
from ledger_tui.ui.screens.settle.plan_panels import PlanLines, SearchProgress
from ledger_tui.ui.screens.settle.plan_search import PlanPreview, PlanSearch
from ledger_tui.ui.screens.settle.why import WhyPanel
from ledger_tui.ui.widgets.diagram import Diagram
from ledger_tui.ui.widgets.lines import LiveText, Reader
from ledger_tui.workflows import explaining
from ledger_tui.workflows.reasons import Grounds

_WIDTH_FOR_DRAWING = 120
_LEAST_FOR_LISTS, _MOST_FOR_LISTS = 56, 68
# Heights, in lines. The title bar and the key bar take two, and so does a border.
_BARS = _BORDER = 2
_LEAST_FOR_NOTES = 5
_LEAST_FOR_FILLER = 10


class SettlePanels(Horizontal):
    """A column of lists. The drawing stands beside it, or in a narrow terminal under it."""

    def __init__(self, scene_job: Job) -> None:
        self.lines, self.leaving, self.why = PlanLines(), LeavingPanel(), WhyPanel()
        self.drawing, self._scene_job = Diagram(), scene_job
        self._drawn: tuple[Settlement, Grounds] | None = None
        self._progress, self._notes = SearchProgress(), LiveText("notes")
        self._changes = Reader(id="changes")
        self._proposal: Proposal | None = None
        self._lists = Vertical(
            self.lines, self._progress, self._notes, self.leaving, self._changes, self.why
        )
        super().__init__(self._lists, self.drawing)
        self.show(None, None, None)

    @property
    def tab_order(self) -> list[Widget]:
        below = self.leaving.list_on_show if self.leaving.display else self._changes
        scrolls = self.drawing.display and self.drawing.show_vertical_scrollbar
        return [self.lines, below, *[self.drawing] * scrolls]

    def show(
        self, search: PlanSearch | None, preview: PlanPreview | None, focused: Widget | None
    ) -> None:
        self._show_changes(preview)
        self.set_class(bool(preview), "previewing")
        self.leaving.display, self._changes.display = not preview, bool(preview)
        self.leaving.show_choices(focused is self.leaving.choices)
        if search:
            self.lines.listed = (search, preview, (preview or search).plan)
            self._progress.show(None if preview else search.progress)
            self.leaving.show_answers({} if search.is_searching else search.ways, search.plan)

        width, height = self.app.size
        is_wide = width >= _WIDTH_FOR_DRAWING
        across = min(max(width * 2 // 5, _LEAST_FOR_LISTS), _MOST_FOR_LISTS) if is_wide else width
        self._lists.styles.width = across
        for_notes = Size(max(across - 2, 1), max(height // 4, _LEAST_FOR_NOTES))
        self._notes.show(notes := fitted_notes(preview or search, for_notes))
        self._notes.display = bool(notes)
        taken = _BARS + len(notes.plain.splitlines()) + self._progress.display
        has_room = self._divide_height(height - taken, focused is self.leaving.list_on_show)

        has_lines = bool(search and (plan := (preview or search).plan) and plan.lines)
        self.why.display = is_wide and has_room and has_lines and not self.leaving.choices.display
        self.drawing.display = has_lines and (is_wide or has_room)
        self.set_class(not is_wide, "stacked")
        self._lists.styles.height = "auto" if has_room and not self.why.display else "1fr"
        if not self.drawing.display:
            self._lists.styles.width = width

    def draw_plan(self, plan: Settlement, grounds: Grounds) -> None:
        """It may be called after every key: a scene is built once for each plan."""
        if not (self._drawn and self._drawn[0] == plan and self._drawn[1] is grounds):
            self._drawn = plan, grounds
            self._scene_job.start(partial(self._build_scene, plan, grounds))

    def _build_scene(self, plan: Settlement, grounds: Grounds, run: Run) -> None:
        run.report(partial(self.drawing.show, explaining.scene_of(plan, grounds), plan_first=True))

    def _divide_height(self, height: int, is_leaving: bool) -> bool:
        """Returns whether the lists leave enough for one more panel."""
        for_plan = max(len(self.lines.items), 1) + _BORDER
        if self._changes.display:
            self.lines.styles.height = min(max(for_plan, 4), height // 2)
            return False
        wanted = self.leaving.lines_wanted + _BORDER
        least = height // 2 + 1 if is_leaving else 2 + _BORDER
        self.leaving.styles.height = min(wanted, max(height - for_plan, least))
        has_room = height - for_plan - wanted >= _LEAST_FOR_FILLER
        self.lines.styles.height = max(for_plan, 4) if has_room else "1fr"
        return has_room

    def _show_changes(self, preview: PlanPreview | None) -> None:
        if preview and preview.proposal:
            if preview.proposal is not self._proposal:
                self._changes.border_title = (
                    "What changes in the agreed plan"
                    if preview.proposal.replaced
                    else "What it does to each person (+ is owed, - owes)"
                )
                self._changes.show(changes_page(preview.proposal, preview.solver.standing))
        elif self._proposal:
            self._changes.show(Page())
        self._proposal = preview.proposal if preview else None
