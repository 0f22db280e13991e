"""The sentences under the plan: its terms, how far it is proven, and what would shorten it."""

from collections.abc import Iterator

from textual.content import Content
from textual.geometry import Size

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.settlement import Settlement, line_changes
from ledger_tui.model.text import counted
from ledger_tui.model.wording.plan_words import agreed_words, new_plan_words, rounding_words
from ledger_tui.model.wording.sentences import listing
from ledger_tui.ui.drawing.ink import GOOD, KEY, WARNING, clipped, inked, muted, prompt
from ledger_tui.ui.screens.settle.plan_search import LONGER_SECONDS, PlanPreview, PlanSearch

_LONGER = f"`+` searches for {LONGER_SECONDS:.0f} s more"


def fitted_notes(shown: PlanSearch | PlanPreview | None, room: Size) -> Content:
    """As many whole notes as there is room for. Terms are never left out without a word."""
    if shown is None:
        return Content("")
    notes = _on_plan(shown) if isinstance(shown, PlanSearch) else _on_preview(shown)
    wrapped = [note.wrap(room.width) for note in notes]
    if sum(map(len, wrapped)) > room.height:
        has_terms = shown.plan and (shown.plan.footnotes or shown.plan.treasurer)
        more = [[prompt("`w` lists all of this plan's terms.")]] if has_terms else []
        while wrapped and sum(map(len, wrapped + more)) > room.height:
            wrapped.pop()
        wrapped += more
    return Content("\n").join(line for note in wrapped for line in note)


def _on_plan(search: PlanSearch) -> Iterator[Content]:
    if (plan := search.plan) is None:
        return
    if plan.agreed_on:
        yield from _on_agreed(plan, search)
        return
    yield from _terms(plan, search.solver.standing)
    if not (plan.optimal or plan.treasurer or search.is_searching):
        yield prompt(f"Not proven minimal. {_LONGER}.")
    if counts := search.offers.one_currency:
        saving = f"At most {counted(counts[0], 'transfer')} instead of {counts[1]:,}"
        yield Content.assemble(("C", KEY), (f" {saving} if all is settled in one currency", GOOD))
    if rounded := search.offers.rounding:
        saving = f"{counted(len(rounded.plan.lines), 'transfer')} instead of {len(plan.lines):,}"
        yield Content.assemble(("W", KEY), (f" {saving} if {rounding_words(rounded)}", GOOD))


def _on_agreed(plan: Settlement, search: PlanSearch) -> Iterator[Content]:
    """What has come since is first, as there may not be room for all."""
    yield from map(Content, plan.left_out[:1])
    if (live := search.live) and line_changes(plan.lines, live.lines):
        yield Content.assemble(("P", KEY), f" {new_plan_words(plan, live)}.")
    yield from _terms(plan, search.solver.standing)
    yield from map(muted, plan.left_out[1:])
    if plan.replaces:
        yield muted(agreed_words(plan))


def _on_preview(preview: PlanPreview) -> Iterator[Content]:
    terms, standing, currency = preview.terms, preview.terms.standing, preview.terms.currency
    if chosen := terms.unit:
        written = currency.format
        units = [
            inked(f"● {written(unit)}", "bold") if unit == chosen else muted(f"○ {written(unit)}")
            for unit in sorted({*terms.units, chosen})
        ]
        yield prompt("`W` steps through  ") + Content("  ").join(units)
    others = standing.others_unsettled(currency)
    if apart := [each.title for each in others if each not in terms.options.rates]:
        yield Content(f"This is for {currency.title} only, and leaves {listing(apart)} unchanged.")
    if plan := preview.plan:
        yield from _terms(plan, standing)
        if preview.is_searching:
            yield prompt("Searching for a shorter plan. `Space` stops.")
        elif not (plan.optimal or plan.treasurer):
            yield prompt(f"Not proven minimal. {_LONGER}.")


def _terms(plan: Settlement, standing: Standing) -> Iterator[Content]:
    yield from map(Content, plan.remarks)
    yield from (inked(warning, WARNING) for warning in plan.warnings)
    if plan.treasurer and plan.lines:
        through = f"Everyone pays, or is paid by, {clipped(standing.name(plan.treasurer))}."
        bound = f" Without a treasurer it takes at least {plan.lower_bound:,}."
        yield Content(through) + muted(bound if plan.lower_bound and not plan.optimal else "")
