"""The settle screen's panels, and how they share the room."""

from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.widget import Widget

from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.screens.settle.beside import LinePanels
from ledger_tui.ui.screens.settle.changes import changes_page
from ledger_tui.ui.screens.settle.leaving_panels import LeavingPanels
from ledger_tui.ui.screens.settle.notes import fitted_notes
from ledger_tui.ui.screens.settle.plan_panels import PlanPanels
from ledger_tui.ui.screens.settle.plan_search import PlanPreview, PlanSearch
from ledger_tui.ui.widgets.lines import Reader

_ROOMY = Size(120, 34)
_LEAST_BESIDE = 51
_LEAST_FOR_NOTES = 5


class SettlePanels(Horizontal):
    def __init__(self) -> None:
        self.upper, self.lower, self.beside = PlanPanels(), LeavingPanels(), LinePanels()
        self._changes = Reader(id="changes")
        self._proposal: Proposal | None = None
        super().__init__(Vertical(self.upper, self.lower, self._changes), self.beside)
        self.show(None, None)

    @property
    def tab_order(self) -> list[Widget]:
        below = [self.lower.leavers, self.lower.choices] if self.lower.display else [self._changes]
        return [self.upper.lines, *below, *[self.upper.debts] * self.upper.debts.display]

    def show(self, search: PlanSearch | None, preview: PlanPreview | None) -> None:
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
        if search:
            self.upper.listed = (search, preview, (preview or search).plan)
            self.upper.progress.show(None if preview else search.progress)
            self.lower.show_answers({} if search.is_searching else search.ways)

        (width, height), previewing = self.app.size, bool(preview)
        roomy = width >= _ROOMY.width and height >= _ROOMY.height
        beside = max(width * 2 // 5, _LEAST_BESIDE)
        self.set_class(previewing, "previewing")
        self.beside.display, self.beside.styles.width = roomy, beside
        self.lower.display, self._changes.display = not previewing, previewing
        self.upper.share_room(roomy=roomy, previewing=previewing)
        room = Size(max(width - beside * roomy - 2, 1), max(height // 4, _LEAST_FOR_NOTES))
        self.upper.notes.show(notes := fitted_notes(preview or search, room))
        self.upper.notes.display = bool(notes)
