"""The sentences under the plan: its terms, how far it is proven, and what would shorten it."""

from collections.abc import Iterator, Sequence

from textual.content import Content

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.wording.sentences import listing
from ledger_tui.ui.drawing.ink import GOOD, KEY, WARNING, clipped, inked, muted, prompt
from ledger_tui.ui.screens.settle.offers import Offers
from ledger_tui.ui.screens.settle.plan_preview import Preview
from ledger_tui.ui.screens.settle.plan_search import LONGER_SECONDS, PlanSearch

_LONGER = f"`+` searches for {LONGER_SECONDS:.0f} s more"
_STOP = "Searching for a shorter plan. `Space` stops."


def notes_on_plan(search: PlanSearch, offers: Offers | None) -> Iterator[Content]:
    if (plan := search.plan) is None:
        return
    yield from _terms(plan, search.solver.standing, search.solver.warnings)
    if not (plan.optimal or plan.treasurer or search.is_searching):
        if plan.held:
            yield prompt(f"Kept because it is partly paid. {_LONGER} and may replace it.")
        elif search.is_accepted:
            yield prompt(f"Not proven minimal. {_LONGER} and may replace it.")
        else:
            yield prompt(f"Not proven minimal. {_LONGER}.")
    if offers:
        for key, offer in (("o", offers.one_currency), ("r", offers.rounding)):
            if offer:
                yield Content.assemble((key, KEY), " ", (offer, GOOD))


def notes_on_preview(preview: Preview) -> Iterator[Content]:
    proposal, written = preview.proposal, preview.solver.currency.format
    if chosen := preview.unit:
        units = [
            inked(f"● {written(unit)}", "bold") if unit == chosen else muted(f"○ {written(unit)}")
            for unit in sorted({*preview.units, chosen})
        ]
        yield prompt("`r` steps through  ") + Content("  ").join(units)
    standing, currency = preview.solver.standing, preview.solver.currency
    converted = preview.options.rates
    if apart := [
        each.title for each in standing.others_unsettled(currency) if each not in converted
    ]:
        yield Content(f"This is for {currency.title} only, and leaves {listing(apart)} unchanged.")
    if proposal:
        yield from _terms(proposal.plan, standing, proposal.warnings)
        if preview.is_searching:
            yield prompt(_STOP)
        elif not (proposal.plan.optimal or proposal.plan.treasurer):
            yield prompt(f"Not proven minimal. {_LONGER}.")


def _terms(plan: Settlement, standing: Standing, warnings: Sequence[str]) -> Iterator[Content]:
    for remark in plan.remarks:
        yield inked(remark, WARNING) if remark in warnings else Content(remark)
    if plan.treasurer and plan.lines:
        through = f"Everyone pays, or is paid by, {clipped(standing.name(plan.treasurer))}."
        bound = f" Without a treasurer it takes at least {plan.lower_bound:,}."
        yield Content(through) + muted("" if plan.optimal else bound)


def fitted(notes: Sequence[Content], width: int, height: int, *, has_terms: bool) -> Content:
    """As many whole notes as there is room for. Terms are never left out without a word."""
    wrapped = [note.wrap(width) for note in notes]
    if sum(map(len, wrapped)) > height:
        more = [[prompt("`w` lists all of this plan's terms.")]] if has_terms else []
        while wrapped and sum(map(len, wrapped + more)) > height:
            wrapped.pop()
        wrapped += more
    return Content("\n").join(line for note in wrapped for line in note)
