"""What accepting a preview would do to the agreed lines, and to each person."""

from textual.content import Content

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import balances_cleared_by, line_changes
from ledger_tui.model.text import counted
from ledger_tui.ui.drawing.cells import sentence, signed
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, WORDS, Cell, Column
from ledger_tui.ui.drawing.ink import MUTED, ink_of, inked, muted
from ledger_tui.ui.drawing.page import Page


def changes_page(proposal: Proposal, standing: Standing) -> Page:
    page = Page(indent=0)
    if proposal.replaced:
        _changed_lines(page, proposal, standing)
    if proposal.books_anything or not proposal.replaced:
        _sums(page, proposal, standing)
    return page


def _changed_lines(page: Page, proposal: Proposal, standing: Standing) -> None:
    written, name = proposal.plan.currency.format, standing.node_name
    if not (changes := line_changes(proposal.replaced, proposal.plan.lines)):
        page.say("No agreed line changes.", MUTED)
        return
    rows: list[list[Cell]] = [[inked(each, f"bold {MUTED}") for each in ("", "Agreed", "New")]]
    for sender, receiver, *amounts in changes:
        cells = (Content(written(amount)) if amount else muted("none") for amount in amounts)
        rows.append([sentence(name(sender), "pays", name(receiver)), *cells])
    page.table(rows, WORDS, AMOUNT, AMOUNT)
    if kept := len(proposal.replaced) - sum(1 for each in changes if each.before):
        page.say(f"{counted(kept, 'agreed line stays', 'agreed lines stay')} the same.", MUTED)
    if proposal.books_anything:
        page.skip()


def _sums(page: Page, proposal: Proposal, standing: Standing) -> None:
    """For each person: their net now, what is converted, the rounding, and the result."""
    currency = proposal.plan.currency
    after = balances_cleared_by(proposal.plan.lines)
    converted = [standing.by_node(each.after) for each in proposal.conversions]
    source = proposal.conversions[0].currency.title if len(converted) == 1 else "others"
    headings, columns = ["", "By then" if proposal.up_to else "Now"], list[Column]((NAME, AMOUNT))
    if converted:
        headings.append(f"From {source}")
        columns.append(AMOUNT)
    if proposal.differences:
        headings += ["Rounding", ""]
        columns += [FIXED, AMOUNT]
    rows: list[list[Cell]] = [[inked(each, f"bold {MUTED}") for each in [*headings, "In the plan"]]]
    for node in standing.members:
        now, brought = proposal.nets.get(node, 0), sum(each.get(node, 0) for each in converted)
        if not (now or brought):
            continue
        row: list[Cell] = [Content(standing.node_name(node)), signed(now, currency)]
        if converted:
            row.append(signed(brought, currency))
        if proposal.differences:
            gain = proposal.differences.get(node, 0)
            verb = "gains" if gain > 0 else "gives up" if gain else "none"
            amount = currency.format(abs(gain)) if gain else ""
            row += [inked(verb, ink_of(gain)), inked(amount, ink_of(gain))]
        rows.append([*row, signed(after.get(node, 0), currency).stylize("bold")])
    page.table(rows, *columns, AMOUNT)
    if not proposal.books_anything:
        page.say("Nobody gains or gives up anything.", MUTED)
