"""The settle screen's panels: which are on show, and keeping them in step with the group."""

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.widget import Widget

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.settling.units import usual_unit
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.screens.settle.beside import LinePanels
from ledger_tui.ui.screens.settle.changes import changes_page
from ledger_tui.ui.screens.settle.leaving_panels import LeavingPanels
from ledger_tui.ui.screens.settle.notes import fitted, notes_on_plan, notes_on_preview
from ledger_tui.ui.screens.settle.offers import Offers
from ledger_tui.ui.screens.settle.plan_panels import PlanPanels
from ledger_tui.ui.screens.settle.plan_search import PlanSearch
from ledger_tui.ui.screens.settle.plan_terms import TermsView
from ledger_tui.ui.screens.settle.why import Grounds, grounds_of
from ledger_tui.ui.widgets.lines import Reader

_TICK_SECONDS = 0.1
_ROOMY = Size(120, 34)
_LEAST_BESIDE = 51
_LEAST_FOR_NOTES = 5
# In a smaller group, one person deals with nearly everyone anyway.
_FEWEST_FOR_TREASURER = 4


class SettlePanels(TermsView):
    def __init__(self, leaver: str | None) -> None:
        super().__init__()
        self._leaver = leaver
        self.upper, self.lower, self._beside = PlanPanels(), LeavingPanels(), LinePanels()
        self._changes = Reader(id="changes")
        self._changes.border_title = "What it does to each person (+ is owed, - owes)"
        self._job, self._offers_job = self.new_job(), self.new_job()
        self._search: PlanSearch | None = None
        self._why_no_search = "There is no plan yet."
        self._booked: list[Entry] = []
        self._grounds: Grounds | None = None
        self._previewed: tuple[Proposal, Grounds] | None = None
        self._share_room()

    def body(self) -> ComposeResult:
        with Horizontal():
            yield Vertical(self.upper, self.lower, self._changes)
            yield self._beside

    def on_mount(self) -> None:
        self.set_interval(_TICK_SECONDS, self._tick)

    def _tick(self) -> None:
        if self._search:
            self._search.tick()

    def before_closing(self) -> None:
        if self._search:
            self.search.remember()
        super().before_closing()

    # What is on show

    @property
    def search(self) -> PlanSearch:
        if self._search is None:
            raise LedgerError(self._why_no_search)
        return self._search

    @property
    def plan_on_show(self) -> Settlement | None:
        if self.preview:
            return self.preview.proposal.plan if self.preview.proposal else None
        return self.search.plan

    @property
    def grounds(self) -> Grounds:
        if self._previewed:
            return self._previewed[1]
        if self._grounds is None:
            raise LedgerError(self._why_no_search)
        return self._grounds

    def highlighted(self) -> tuple[Settlement, Line] | None:
        """The plan on show and its highlighted line, once there is one."""
        plan, line = self.plan_on_show, self.upper.lines.current
        return (plan, line) if plan and line else None

    # Which keys apply, and which are worth a label

    @property
    def is_on_leavers(self) -> bool:
        return self.focused is self.lower.leavers

    @property
    def is_on_choices(self) -> bool:
        return self.focused is self.lower.choices

    @property
    def is_on_plan(self) -> bool:
        return self.focused is self.upper.lines

    @property
    def has_lines(self) -> bool:
        return bool(self.upper.lines.items)

    @property
    def can_pay(self) -> bool:
        return self.is_on_plan and not self.preview and self.has_lines

    @property
    def has_accounts(self) -> bool:
        return self.can_pay and any(member.pay_to for member in self.group.standing.listed)

    @property
    def can_round(self) -> bool:
        nets = self.group.standing.nets(self.currency)
        unit = usual_unit(self.currency, nets)
        return bool(self.preview) or any(net % unit for net in nets.values())

    @property
    def can_convert(self) -> bool:
        return bool(self.group.standing.others_unsettled(self.group.standing.currency))

    @property
    def can_have_treasurer(self) -> bool:
        standing = self.group.standing
        nets = standing.nets(self.currency)
        has_one = nets and standing.treasurer(self.currency)
        return bool(self.preview or has_one) or len(nets) >= _FEWEST_FOR_TREASURER

    # Drawing

    def show_group(self) -> None:
        group, currency = self.group, self.currency
        before = self._search.plan_for(group.standing) if self._search else None
        before = self.just_accepted or before
        self._search = self._grounds = self.offers = self.just_accepted = None
        self._job.cancel()
        self._offers_job.cancel()
        try:
            self.preview_again()
            self._booked = group.records.adjustments(currency)
            self._search = PlanSearch(group, currency, self._job, self.host.redraw)
        except LedgerError as error:
            self._why_no_search = str(error)
            self.upper.show_unread()
            raise
        self._grounds = grounds_of(self.search.solver, self._booked)
        self.search.start(before)
        self.upper.show_debts(self._grounds, currency)
        self.lower.show_members(group.standing, currency, self._leaver)

    def show_state(self) -> None:
        if search := self._search:
            self._look_for_offers(search)
            self._show_changes()
            self.upper.show_plan(search, self.preview)
            self.upper.progress.show(None if self.preview else search.progress)
            search.ask_about(self.lower.wanted())
            self.lower.show_answers({} if search.is_searching else search.ways)
        self._share_room()
        if self.focused not in self._panels():
            self.set_focus(self.upper.lines)
        self._show_notes()
        self.upper.lines.hints = self.hints("plan")
        self.upper.lines.label_border()
        if search and self._beside.display:
            self._beside.show_line(self.group, self.highlighted(), self.grounds, not self.preview)

    def _look_for_offers(self, search: PlanSearch) -> None:
        """Once the plan is found. One that is agreed or partly paid is left in peace."""
        plan = search.plan
        if plan and not search.is_searching and not (self.offers and self.offers.plan is plan):
            self._offers_job.cancel()
            self.offers = Offers(plan, self.host.redraw)
            if not plan.started:
                self.offers.look(self.group, self._offers_job, with_rounding=not search.is_accepted)

    def _show_changes(self) -> None:
        preview = self.preview
        if preview is None or (proposal := preview.proposal) is None:
            if self._previewed:
                self._changes.show(Page())
            self._previewed = None
        elif self._previewed is None or self._previewed[0] is not proposal:
            # The preview may be in the group's currency before any entry is.
            booked = self._booked if preview.solver.currency == self.currency else []
            self._previewed = proposal, grounds_of(preview.solver, booked, proposal)
            self._changes.show(changes_page(proposal, preview.solver.standing))

    def _show_notes(self) -> None:
        notes, plan = [], None
        if self.preview:
            notes, plan = list(notes_on_preview(self.preview)), self.plan_on_show
        elif self._search:
            notes, plan = list(notes_on_plan(self._search, self.offers)), self._search.plan
        has_terms = bool(plan and (plan.remarks or plan.treasurer))
        width, height = self.app.size
        width -= self._width_beside if self._beside.display else 0
        room = max(height // 4, _LEAST_FOR_NOTES)
        self.upper.notes.show(fitted(notes, max(width - 2, 1), room, has_terms=has_terms))
        self.upper.notes.display = bool(notes)

    @property
    def _width_beside(self) -> int:
        return max(self.app.size.width * 2 // 5, _LEAST_BESIDE)

    def _share_room(self) -> None:
        (width, height), previewing = self.app.size, bool(self.preview)
        roomy = width >= _ROOMY.width and height >= _ROOMY.height
        self.set_class(previewing, "previewing")
        self._beside.display, self._beside.styles.width = roomy, self._width_beside
        self.lower.display, self._changes.display = not previewing, previewing
        self.upper.share_room(roomy=roomy, previewing=previewing)

    # Moving about

    def _panels(self) -> list[Widget]:
        below = [self._changes] if self.preview else [self.lower.leavers, self.lower.choices]
        debts = [self.upper.debts] if self.upper.debts.display else []
        return [self.upper.lines, *below, *debts]

    def action_next_panel(self, step: int) -> None:
        panels = self._panels()
        at = panels.index(self.focused) if self.focused in panels else 0
        self.set_focus(panels[(at + step) % len(panels)])

    def action_toggle_debts(self) -> None:
        if not self.preview:
            self.upper.wants_debts = not self.upper.debts.display
