"""The settle screen: paying the plan (Query), changing its terms, and leaving (RemoveNode).

A `PlanSearch` finds the plan as it stands, and a `PlanPreview` one on other terms. `SettlePanels`
draws whichever is on show. This file says what the keys do.
"""

import datetime
from collections.abc import Mapping
from decimal import Decimal

from textual.app import ComposeResult

from ledger_tui.model.diagram.scene import Highlight
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import PlanOptions, Proposal
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.text import counted
from ledger_tui.ui.drawing.report_pages import lines_page
from ledger_tui.ui.forms.export_forms import CopyForm, ExportForm
from ledger_tui.ui.forms.plan_forms import LinePaymentForm, RatesForm, TreasurerForm, UpToForm
from ledger_tui.ui.frame.base_screens import View
from ledger_tui.ui.frame.dialogs import PageDialog
from ledger_tui.ui.screens.farewell import see_off
from ledger_tui.ui.screens.settle.pay_screen import PayScreen
from ledger_tui.ui.screens.settle.plan_search import LONGER_SECONDS, PlanPreview, PlanSearch
from ledger_tui.ui.screens.settle.settle_keys import KEYS
from ledger_tui.ui.screens.settle.settle_panels import SettlePanels
from ledger_tui.ui.screens.settle.why import why_page, why_title
from ledger_tui.workflows import leaving, settling
from ledger_tui.workflows.proposing import PlanTerms

_TICK_SECONDS = 0.1


class SettleScreen(View):
    BINDINGS = KEYS

    def __init__(self, leaver: str | None = None) -> None:
        """With `leaver`, it opens on that member's ways to leave."""
        super().__init__()
        self._leaver, self._opened_in = leaver, self.currency
        self.panels = SettlePanels(self.new_job())
        self.lines, self.leaving = self.panels.lines, self.panels.leaving
        self.preview: PlanPreview | None = None
        self._search: PlanSearch | None = None
        self._why_no_search = "There is no plan yet."
        self._departure = leaving.Departure()
        self._search_job, self._offers_job = self.new_job(), self.new_job()
        self._preview_job = self.new_job(self._preview_failed)

    def body(self) -> ComposeResult:
        yield self.panels

    def on_mount(self) -> None:
        self.set_interval(_TICK_SECONDS, lambda: self._search.tick() if self._search else None)
        if self._leaver:
            owed_in = leaving.currencies_to_settle(self.group.standing, self._leaver)
            if owed_in and self.currency not in owed_in:
                self.host.session.show_currency(owed_in[0])
        self.set_focus(self.leaving.choices if self._leaver else self.lines)

    # What is on show

    @property
    def search(self) -> PlanSearch:
        if self._search is None:
            raise LedgerError(self._why_no_search)
        return self._search

    @property
    def shown(self) -> PlanPreview | PlanSearch:
        return self.preview or self.search

    @property
    def terms(self) -> PlanTerms:
        standing, currency = self.group.standing, self.currency
        terms = self.preview.terms if self.preview else PlanTerms(standing, currency)
        return terms.carried_to(standing, currency)

    def _highlighted(self) -> tuple[Settlement, Line] | None:
        plan, line = self.shown.plan, self.lines.current
        return (plan, line) if plan and line and line.amount else None

    def show_group(self) -> None:
        group, currency, old = self.group, self.currency, self._search
        self._search = None
        for job in (self._search_job, self._offers_job, self._preview_job):
            job.cancel()
        try:
            self._show_terms(self.terms)
            search = PlanSearch(
                group, currency, self._search_job, self._offers_job, self.host.redraw
            )
        except LedgerError as error:
            self._why_no_search = str(error)
            self.lines.show_unread()
            raise
        if old and old.live and not (old.agreed or search.agreed):
            search.live = settling.still_good(old.live, group.standing, currency)
        self._search = search
        self.leaving.show_members(group.standing, currency, self._leaver)

    @property
    def way_out(self) -> Highlight | None:
        """The way to leave that is being looked at."""
        choice = self.leaving.choices.current if self.focused is self.leaving.choices else None
        return Highlight.of_lines(choice.lines) if choice and choice.lines else None

    def _lit(self) -> Highlight:
        if self.focused is self.lines and (found := self._highlighted()):
            return Highlight(frozenset(found[1].pair))
        if self.focused is self.leaving.leavers and (member := self.leaving.leavers.current):
            return Highlight(frozenset([self.group.standing.node_of(member.id)]))
        return self.way_out or Highlight()

    def show_state(self) -> None:
        panels = self.panels
        panels.show(self._search, self.preview, self.focused)
        if self.focused not in panels.tab_order:
            self.set_focus(self.lines)
        self.lines.hints = self.hints("plan")
        self.lines.label_border()
        if self._search is None:
            return
        self._search.ask_about(self.leaving.wanted())
        if panels.why.display:
            panels.why.show_line(self._highlighted(), self.shown.grounds)
        if panels.drawing.display and self.shown.plan:
            panels.draw_plan(self.shown.plan, self.shown.grounds)
            if not panels.drawing.has_focus:
                panels.drawing.light(self._lit())

    def action_next_panel(self, step: int) -> None:
        panels = self.panels.tab_order
        at = panels.index(self.focused) if self.focused in panels else 0
        self.set_focus(panels[(at + step) % len(panels)])

    def action_next_currency(self) -> None:
        self._refuse_in_preview()
        super().action_next_currency()

    def action_stop(self) -> None:
        self.shown.stop()

    def action_search_longer(self) -> None:
        plan = self.shown.plan
        if plan and plan.optimal:
            self.host.tell("This plan is proven: there is no shorter one")
        elif plan and plan.agreed_on:
            self.host.tell("This plan is agreed · P previews a new one")
        elif plan and plan.treasurer:
            self.host.tell("A treasurer's plan needs no search · v gives up the treasurer")
        else:
            self.shown.search(LONGER_SECONDS)

    async def action_why(self) -> None:
        if found := self._highlighted():
            (plan, line), grounds = found, self.shown.grounds
            title = why_title(line, plan.currency, grounds.standing)
            await self.app.push_screen(PageDialog(title, why_page(line, plan, grounds)))

    # Paying and sending the plan

    def _refuse_in_preview(self) -> None:
        if self.preview:
            raise LedgerError("This is only a preview. Press y to agree it, or Esc to drop it.")

    def _final_plan(self) -> Settlement | None:
        """The search stops, so that the screen keeps the plan that people get."""
        self._refuse_in_preview()
        self.search.stop()
        return self.search.plan

    async def action_pay(self) -> None:
        if self._final_plan() and (found := self._highlighted()):
            await self.app.push_screen(LinePaymentForm(*found))

    async def action_pay_all(self) -> None:
        if not ((plan := self._final_plan()) and plan.lines):
            return
        page = lines_page(plan.lines, plan.currency, self.group.standing.node_name)

        def record() -> None:
            self.host.tell_undoable(self.group.plans.pay(plan, plan.lines))

        verb = f"Record {counted(len(plan.lines), 'payment')}"
        await self.host.ask("Has all of this been paid?", page, verb, record)

    async def action_how_to_pay(self) -> None:
        if self._final_plan() and (found := self._highlighted()):
            await self.app.push_screen(PayScreen(*found))

    async def action_copy(self) -> None:
        await self.app.push_screen(CopyForm(self._final_plan()))

    async def action_page(self) -> None:
        await self.app.push_screen(ExportForm("html", self._final_plan()))

    # Other terms. Each key changes one of them, and only `y` books anything.

    def _show_terms(self, terms: PlanTerms | None) -> None:
        """Preview these terms, or with none go back to the plan as it stands."""
        self._preview_job.cancel()
        self.preview = None
        if terms and terms.options != PlanOptions():
            self.preview = PlanPreview(self.group, terms, self._preview_job, self.host.redraw)

    def _preview_failed(self, error: LedgerError) -> None:
        self._show_terms(None)
        self.host.redraw()
        self.host.show_error(error)

    def _require_open(self) -> None:
        # ctrl+z can bring a form back after its screen has gone.
        if self not in self.app.screen_stack:
            raise LedgerError("The plan that this was for has been closed.")

    def action_round(self, offer: Proposal | None = None) -> None:
        terms, offer = self.terms, offer or (self._search.offers.rounding if self._search else None)
        if terms.units or terms.unit:
            self._show_terms(terms.with_next_unit(offer.unit if offer else None))
        else:
            self.host.tell("There is nothing to round")

    async def action_one_currency(self) -> None:
        if self.group.standing.others_unsettled(self.group.standing.currency):
            await self.app.push_screen(RatesForm(self.terms.options.rates, self._use_rates))
        else:
            self.host.tell("Nothing is owed in another currency")

    def _use_rates(self, rates: Mapping[Currency, Decimal]) -> None:
        self._require_open()
        self._show_terms(terms := self.terms.with_rates(rates))
        self.host.session.show_currency(terms.currency)

    async def action_treasurer(self) -> None:
        if self.preview or self.group.standing.nets(self.currency):
            await self.app.push_screen(TreasurerForm(self.terms.treasurer, self._use_treasurer))
        else:
            self.host.tell("There is nothing to settle")

    def _use_treasurer(self, member: str) -> None:
        self._require_open()
        self._show_terms(self.terms.with_treasurer(member))

    async def action_up_to(self) -> None:
        await self.app.push_screen(UpToForm(self.terms.options.up_to, self._use_date))

    def _use_date(self, day: datetime.date | None) -> None:
        self._require_open()
        self._show_terms(self.terms.up_to(day))

    def action_new_plan(self) -> None:
        if self.search.agreed:
            self._show_terms(self.terms.anew())
        else:
            self.host.tell("No plan is agreed, so this one is up to date")

    def action_accept(self) -> None:
        if not self.preview:
            plan = self._final_plan()
            done = self.group.plans.agree([plan]) if plan else ""
        elif proposal := self.preview.proposal:
            done = self.group.plans.accept([proposal])
            self._show_terms(None)
            self.host.session.show_currency(proposal.plan.currency)
        else:
            self.host.tell("The preview is not ready yet")
            return
        if done:
            self.host.tell_undoable(done)
        else:
            self.host.tell("There was nothing new to agree")

    def action_back(self) -> None:
        if self.preview:
            self._show_terms(None)
            self.host.tell("Dropped the preview. Nothing was booked")
        elif self.focused is self.leaving.choices and not self._leaver:
            self.set_focus(self.leaving.leavers)
        else:
            self.action_close()

    async def action_undo(self) -> None:
        """The last thing done was to ask for the preview, so that is what goes."""
        if self.preview:
            self.action_back()
        else:
            await super().action_undo()

    # Leaving

    def action_choose(self) -> None:
        self.set_focus(self.leaving.choices)

    async def action_circle(self) -> None:
        if choice := self.leaving.choices.current:
            page = lines_page(choice.lines, self.currency, self.group.standing.node_name)
            await self.app.push_screen(PageDialog("The transfers of this circle", page))

    async def action_leave(self, whole_circle: bool) -> None:
        member, choice = self.leaving.leavers.current, self.leaving.choices.current
        if self.search.is_searching or member is None or choice is None:
            return
        group, session = self.group, self.host.session
        if following := self._departure.choose(group.standing, member.id, self.currency, choice):
            session.show_currency(following)
            self.host.tell(f"Now choose for {following.title}, to finish")
            return
        chosen = self._departure.chosen

        def gone() -> None:
            session.show_currency(self._opened_in if self._leaver else next(iter(chosen)))
            if self._leaver:
                self.action_close()
            else:
                self.set_focus(self.leaving.leavers)

        await see_off(self, member.id, chosen, whole_circle=whole_circle, then=gone)
