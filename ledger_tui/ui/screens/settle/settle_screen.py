"""The settle screen's keys: paying the plan (Query), sending it, and leaving (RemoveNode)."""

from typing import ClassVar

from textual.binding import BindingType

from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.ui.drawing.report_pages import lines_page
from ledger_tui.ui.frame.dialogs import PageDialog
from ledger_tui.ui.screens.settle.departure import Departure, unsettled_in
from ledger_tui.ui.screens.settle.pay_screen import PayScreen
from ledger_tui.ui.screens.settle.plan_search import LONGER_SECONDS
from ledger_tui.ui.screens.settle.settle_keys import KEYS
from ledger_tui.ui.screens.settle.settle_panels import SettlePanels
from ledger_tui.ui.screens.settle.why import why_page, why_title


class SettleScreen(SettlePanels):
    BINDINGS: ClassVar[list[BindingType]] = KEYS

    def __init__(self, leaver: str | None = None) -> None:
        """With `leaver`, it opens on that member's ways to leave."""
        super().__init__(leaver)
        self._opened_in = self.currency
        self._departure: Departure | None = None

    def on_mount(self) -> None:
        if self._leaver and (owed_in := unsettled_in(self.group, self._leaver, self.currency)):
            self.host.session.show_currency(owed_in[0])
        self.set_focus(self.lower.choices if self._leaver else self.upper.lines)

    # The search

    def action_stop(self) -> None:
        (self.preview or self.search).stop()

    def action_search_longer(self) -> None:
        plan = self.plan_on_show
        if plan and plan.optimal:
            self.host.tell("This plan is proven: there is no shorter one")
        elif plan and plan.treasurer:
            self.host.tell("A treasurer's plan needs no search · v gives up the treasurer")
        elif self.preview:
            self.preview.search(LONGER_SECONDS)
        else:
            self.search.search_longer()

    # The plan

    def _line_to_pay(self) -> tuple[Settlement, Line] | None:
        self.refuse_in_preview()
        return self.highlighted()

    def action_paid(self) -> None:
        if found := self._line_to_pay():
            self.host.tell_undoable(self.group.plans.pay(found[0], [found[1]]))

    def action_all_paid(self) -> None:
        if found := self._line_to_pay():
            self.host.tell_undoable(self.group.plans.pay(found[0], found[0].lines))

    async def action_part_paid(self) -> None:
        from ledger_tui.ui.forms.part_payment import PartPaymentForm

        if found := self._line_to_pay():
            self.search.stop()
            await self.app.push_screen(PartPaymentForm(*found))

    async def action_why(self) -> None:
        if found := self.highlighted():
            (plan, line), grounds = found, self.grounds
            title = why_title(line, plan.currency, grounds.standing)
            await self.app.push_screen(PageDialog(title, why_page(line, plan, grounds)))

    # Sending it

    def _plan_to_send(self) -> Settlement | None:
        """The search stops, so that the screen keeps the plan that people get."""
        self.refuse_in_preview()
        self.search.stop()
        return self.search.plan

    async def action_how_to_pay(self) -> None:
        if self._plan_to_send() and (found := self.highlighted()):
            await self.app.push_screen(PayScreen(*found))

    async def action_copy(self) -> None:
        from ledger_tui.ui.forms.export_forms import CopyForm

        await self.app.push_screen(CopyForm(self._plan_to_send()))

    async def action_page(self) -> None:
        from ledger_tui.ui.forms.export_forms import ExportForm

        await self.app.push_screen(ExportForm("html", self._plan_to_send()))

    # Leaving

    def action_choose(self) -> None:
        self.set_focus(self.lower.choices)

    async def action_circle(self) -> None:
        if choice := self.lower.choices.current:
            solver = self.search.solver
            page = lines_page(choice.lines, solver.currency, solver.standing.node_name)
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
