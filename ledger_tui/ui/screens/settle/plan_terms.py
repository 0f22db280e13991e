"""A plan on other terms: round amounts, one currency, a treasurer.

Each key changes one of the terms, and the screen previews them together. Only `y` books anything.
"""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import PlanOptions
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.ui.frame.undoing import UndoingView
from ledger_tui.ui.screens.settle.offers import Offers
from ledger_tui.ui.screens.settle.plan_preview import Preview

_AS_IT_STANDS = PlanOptions()


class TermsView(UndoingView):
    def __init__(self) -> None:
        super().__init__()
        self.preview: Preview | None = None
        self.offers: Offers | None = None
        self.just_accepted: Settlement | None = None
        self._preview_job = self.new_job(self._preview_failed)

    @property
    def options(self) -> PlanOptions:
        return self.preview.options if self.preview else _AS_IT_STANDS

    def _preview_of(self, options: PlanOptions) -> Preview:
        currency = self.group.standing.currency if options.rates else self.currency
        return Preview(
            self.group.plans.solver(currency), options, self._preview_job, self.host.redraw
        )

    def show_terms(self, options: PlanOptions) -> None:
        """Preview these terms, or with none go back to the plan as it stands."""
        self._preview_job.cancel()
        self.preview = None
        if options != _AS_IT_STANDS:
            self.preview = self._preview_of(options)
            self.preview.search()

    def preview_again(self) -> None:
        """The group has changed. Rates are into its currency, so they do not outlast that."""
        was_in = self.preview.solver.standing.currency if self.preview else None
        self.show_terms(self.options if was_in == self.group.standing.currency else _AS_IT_STANDS)

    def _preview_failed(self, error: LedgerError) -> None:
        self.show_terms(_AS_IT_STANDS)
        self.host.redraw()
        self.host.show_error(error)

    def refuse_in_preview(self) -> None:
        if self.preview:
            raise LedgerError("This is only a preview. Press y to accept it, or Esc to drop it.")

    def _require_open(self) -> None:
        # ctrl+z can bring a form back after its screen has gone.
        if self not in self.app.screen_stack:
            raise LedgerError("The plan that this was for has been closed.")

    # The terms

    def action_round(self) -> None:
        preview = self.preview or self._preview_of(_AS_IT_STANDS)
        if not (preview.units or preview.unit):
            self.host.tell("There is nothing to round")
            return
        is_offered = self.offers and not self.options.rates
        unit = preview.next_unit(self.offers.unit if self.offers and is_offered else None)
        whole_units = preview.solver.currency.whole_units(unit) if unit else None
        self.show_terms(replace(self.options, unit=whole_units))

    async def action_one_currency(self) -> None:
        from ledger_tui.ui.forms.plan_terms_forms import RatesForm

        standing = self.group.standing
        if standing.others_unsettled(standing.currency):
            await self.app.push_screen(RatesForm(self.options.rates, self._use_rates))
        else:
            self.host.tell("Nothing is owed in another currency")

    def _use_rates(self, rates: Mapping[Currency, Decimal]) -> None:
        self._require_open()
        options, own = replace(self.options, rates=rates), self.group.standing.currency
        if rates and self.currency != own:
            options = replace(options, unit=None)  # It was chosen to suit the other currency.
            self.host.session.show_currency(own)
        self.show_terms(options)

    async def action_treasurer(self) -> None:
        from ledger_tui.ui.forms.plan_terms_forms import TreasurerForm

        if not (self.preview or self.group.standing.nets(self.currency)):
            self.host.tell("There is nothing to settle")
            return
        chosen = self.options.treasurer
        current = self._accepted_treasurer if chosen is None else chosen
        await self.app.push_screen(TreasurerForm(current, self._use_treasurer))

    @property
    def _accepted_treasurer(self) -> str:
        currency = self.preview.solver.currency if self.preview else self.currency
        return self.group.standing.treasurer(currency)

    def _use_treasurer(self, member: str) -> None:
        self._require_open()
        is_new = member != self._accepted_treasurer
        self.show_terms(replace(self.options, treasurer=member if is_new else None))

    # Accepting and dropping

    def action_accept(self) -> None:
        proposal = self.preview.proposal if self.preview else None
        if proposal is None:
            self.host.tell("The preview is not ready yet")
            return
        done = self.group.plans.accept([proposal])
        self.show_terms(_AS_IT_STANDS)
        if done:
            self.just_accepted = proposal.plan
            self.host.session.show_currency(proposal.plan.currency)
            self.host.tell_undoable(done)
        else:
            self.host.tell("There was nothing new to accept")

    def action_back(self) -> None:
        if self.preview:
            self.show_terms(_AS_IT_STANDS)
            self.host.tell("Dropped the preview. Nothing was booked")
        else:
            self.action_close()

    async def action_undo(self) -> None:
        """The last thing done was to ask for the preview, so that is what goes."""
        if self.preview:
            self.action_back()
        else:
            await super().action_undo()

    def action_next_currency(self) -> None:
        self.refuse_in_preview()
        super().action_next_currency()
