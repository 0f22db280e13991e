"""The settle screen: the plan (Query), paying it, and the ways to leave (RemoveNode)."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.widget import Widget

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.wording.sentences import chat_text
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.drawing.reports import lines_page, why_page
from ledger_tui.ui.frame.dialogs import PageDialog
from ledger_tui.ui.frame.undoing import UndoingView
from ledger_tui.ui.screens.settle.departure import Departure, unsettled_in
from ledger_tui.ui.screens.settle.keys import KEYS
from ledger_tui.ui.screens.settle.leaving import LeavingPanels
from ledger_tui.ui.screens.settle.plan import PlanPanels
from ledger_tui.ui.screens.settle.search import PlanSearch

_TICK_SECONDS = 0.1


class SettleScreen(UndoingView):
    BINDINGS: ClassVar[list[BindingType]] = KEYS

    def __init__(self, leaver: str | None = None) -> None:
        """With `leaver`, it opens on that member's ways to leave."""
        super().__init__()
        self.upper, self.lower = PlanPanels(), LeavingPanels()
        self._job = self.new_job()
        self._leaver = leaver
        self._opened_in = self.currency
        self._departure: Departure | None = None
        self._search: PlanSearch | None = None
        self._why_no_search = "There is no plan yet."

    @property
    def search(self) -> PlanSearch:
        if self._search is None:
            raise LedgerError(self._why_no_search)
        return self._search

    @property
    def is_on_leavers(self) -> bool:
        return self.focused is self.lower.leavers

    @property
    def is_on_choices(self) -> bool:
        return self.focused is self.lower.choices

    @property
    def is_on_plan(self) -> bool:
        return self.focused is self.upper.lines

    def body(self) -> ComposeResult:
        yield self.upper
        yield self.lower

    def on_mount(self) -> None:
        if self._leaver and (owed_in := unsettled_in(self.group, self._leaver, self.currency)):
            self.host.session.show_currency(owed_in[0])
        self.set_focus(self.lower.choices if self._leaver else self.upper.lines)
        self.set_interval(_TICK_SECONDS, self._tick)

    def _tick(self) -> None:
        if self._search:
            self._search.tick()

    def show_group(self) -> None:
        before, self._search = self._search.plan if self._search else None, None
        self._job.cancel()
        try:
            self._search = PlanSearch(self.group, self.currency, self._job, self.host.redraw)
        except LedgerError as error:
            self._why_no_search = str(error)
            self.upper.show_unread()
            raise
        self.search.start(before)
        self.upper.show_debts(self.search)
        self.lower.show_members(self.group.standing, self.currency, self._leaver)

    def show_state(self) -> None:
        self.upper.share_room()
        if self.focused is self.upper.debts and not self.upper.debts.display:
            self.set_focus(self.upper.lines)
        if self._search:
            self.upper.show_search(self.search)
            self.search.ask_about(self.lower.wanted())
            self.lower.show_answers({} if self.search.is_searching else self.search.ways)

    def before_closing(self) -> None:
        if self._search:
            self.search.remember()
        super().before_closing()

    def action_next_panel(self, step: int) -> None:
        panels: list[Widget] = [self.upper.lines, self.lower.leavers, self.lower.choices]
        panels += [self.upper.debts] if self.upper.debts.display else []
        at = panels.index(self.focused) if self.focused in panels else 0
        self.set_focus(panels[(at + step) % len(panels)])

    def action_toggle_debts(self) -> None:
        self.upper.wants_debts = not self.upper.debts.display

    # The search

    def action_stop(self) -> None:
        self.search.stop()

    def action_search_longer(self) -> None:
        if self.search.plan and self.search.plan.optimal:
            self.host.tell("This plan is proven: there is no shorter one")
        else:
            self.search.search_longer()

    # The plan

    def highlighted(self) -> tuple[Settlement, Line] | None:
        """The plan on show and its highlighted line, once there is one."""
        plan, line = self.search.plan, self.upper.lines.current
        return (plan, line) if plan and line else None

    def action_paid(self) -> None:
        if found := self.highlighted():
            self.host.tell_undoable(self.group.pay(found[0], [found[1]]))

    def action_all_paid(self) -> None:
        if found := self.highlighted():
            self.host.tell_undoable(self.group.pay(found[0], found[0].lines))

    async def action_part_paid(self) -> None:
        from ledger_tui.ui.forms.part_payment import PartPaymentForm

        if found := self.highlighted():
            self.search.stop()
            await self.app.push_screen(PartPaymentForm(*found))

    async def action_why(self) -> None:
        if found := self.highlighted():
            (plan, line), solver = found, self.search.solver
            name = solver.standing.name
            one, other = clipped(name(line.sender), 18), clipped(name(line.receiver), 18)
            title = f"Why {one} pays {other} {plan.currency.label(line.amount)}"
            await self.app.push_screen(PageDialog(title, why_page(line, solver.debts, plan, name)))

    async def action_copy(self) -> None:
        from ledger_tui.ui.forms.saving import CopyForm

        self.search.stop()
        if plan := self.search.plan:
            text = chat_text(self.group.name, plan, self.group.standing)
            await self.app.push_screen(CopyForm(text))

    # Leaving

    def action_choose(self) -> None:
        self.set_focus(self.lower.choices)

    async def action_circle(self) -> None:
        if choice := self.lower.choices.current:
            solver = self.search.solver
            page = lines_page(choice.lines, solver.currency, solver.standing.name)
            await self.app.push_screen(PageDialog("The transfers of this circle", page))

    def action_leave(self, whole_circle: bool) -> None:
        member, choice = self.lower.leavers.current, self.lower.choices.current
        if self.search.is_searching or member is None or choice is None:
            return
        if self._departure is None or not self._departure.is_for(member.id):
            began_in = self._opened_in if self._leaver else self.currency
            self._departure = Departure(self.group, member.id, began_in)
        departure = self._departure
        if following := departure.choose(self.currency, choice):
            self.host.session.show_currency(following)
            self.host.tell(f"Now choose for {following.title}, to finish")
            return
        done = departure.record(whole_circle=whole_circle)
        self.host.session.show_currency(departure.began_in)
        if self._leaver:
            self.action_close()
        else:
            self.set_focus(self.lower.leavers)
        self.host.tell_undoable(done)
