"""Why a line of the plan is fair: what each of its two people's nets is made of."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from textual.content import Content

from ledger_tui.group.solver import Solver
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Debt, Entry, Kind, arcs_of, netted
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.explanation import explain
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import Line, Settlement, balances_cleared_by
from ledger_tui.model.wording.plan_words import rate_words
from ledger_tui.model.wording.sentences import listing, position_and_amount
from ledger_tui.ui.drawing.cells import sentence, signed
from ledger_tui.ui.drawing.columns import AMOUNT, SPARE, WORDS, Cell, whole
from ledger_tui.ui.drawing.ink import MUTED, clipped, inked, muted
from ledger_tui.ui.drawing.page import Page

_MOST_NAMED = 3


class Grounds(NamedTuple):
    """What a plan rests on. For each node, its debts and adjustments add up to its net."""

    standing: Standing
    debts: Sequence[Debt]
    adjustments: Mapping[str, Mapping[str, int]]
    """For each conversion or rounding, by its label, how far it moved each node."""


def grounds_of(
    solver: Solver, booked: Sequence[Entry], proposal: Proposal | None = None
) -> Grounds:
    """The books count a conversion or a rounding as debts. Here they are taken out and named."""
    standing, currency = solver.standing, solver.currency
    moved: dict[str, Counter[str]] = defaultdict(Counter)
    opposite = [Debt(other, one, n) for entry in booked for one, other, n in arcs_of(entry.parts)]
    debts = netted([*solver.debts, *standing.debts_by_node(opposite)]) if booked else solver.debts
    for entry in booked:
        nets = standing.by_node({part.member: part.net for part in entry.parts})
        moved[_label(entry.kind, entry.note)].update(nets)
    if proposal:
        for each in proposal.conversions:
            label = _label(Kind.CONVERSION, rate_words(each.currency, each.rate, currency))
            moved[label].update(standing.by_node(each.after))
        rounding = _label(Kind.ROUNDING, f"to {currency.label(proposal.unit)}")
        moved[rounding].update(proposal.differences)
    return Grounds(standing, debts, moved)


def _label(kind: Kind, note: str) -> str:
    return f"Rounding {note}" if kind is Kind.ROUNDING else f"Converted at {note}"


def why_title(line: Line, currency: Currency, standing: Standing) -> str:
    one, other = (clipped(standing.name(each), 14) for each in (line.sender, line.receiver))
    return f"Why {one} pays {other} {currency.label(line.amount)}"


def why_page(line: Line, plan: Settlement, grounds: Grounds) -> Page:
    page, standing = Page(), grounds.standing
    page.say(
        "Only each person's net counts, not who they borrowed from. The plan leaves everyone "
        "exactly where paying every direct debt would"
        + (", with any conversion and rounding." if any(grounds.adjustments.values()) else ".")
    )
    for remark in plan.remarks:
        page.say(remark)
    if plan.treasurer:
        who = standing.name(plan.treasurer)
        page.say(f"{who} is the treasurer: collects from those who owe, and pays the others.")
    for node in (line.sender, line.receiver):
        _explain(page, node, plan, grounds)
    return page


def _explain(page: Page, node: str, plan: Settlement, grounds: Grounds) -> None:
    standing, currency = grounds.standing, plan.currency
    name, theirs = standing.node_name, explain(node, grounds.debts, plan)
    page.heading(f"{name(node)}: direct debts and credits, then the plan")
    if household := standing.households.get(node):
        each = [
            f"{m.name} {position_and_amount(standing.balance(m.id, currency), currency.format)}"
            for m in household
        ]
        page.say(f"They settle as one. In the books, {listing(each)}.", MUTED)

    def row(one: str, verb: str, other: str, amount: int) -> list[Cell]:
        effect = -amount if one == node else amount
        return [sentence(name(one), verb, name(other)), signed(effect, currency)]

    def total(net: int, out: str, back: str, remark: str) -> list[Cell]:
        verb = out if net < 0 else back if net else "is even"
        words = inked(f"In all, {name(node)} {verb}", "bold")
        return [words, signed(net, currency).stylize("bold"), whole(muted(f"← {remark}"))]

    moved = {label: n for label, by in grounds.adjustments.items() if (n := by.get(node))}
    rows = [row(one, "owes", other, amount) for one, other, amount in theirs.debts]
    rows += ([Content(label), signed(n, currency)] for label, n in moved.items())
    rows.append(total(theirs.net_of_debts + sum(moved.values()), "owes", "is owed", "the net"))
    rows += (row(one, "pays", other, amount) for _, one, other, amount in theirs.lines)
    rows.append(total(theirs.net_of_lines, "pays", "gets", "the same"))
    page.table(rows, WORDS, AMOUNT, SPARE)
    unsettled = balances_cleared_by(plan.lines).keys() | {node}
    named = dict.fromkeys(each for debt in theirs.debts for each in (debt.debtor, debt.creditor))
    if settled := [name(each) for each in named if each not in unsettled]:
        who = f"{len(settled):,} of these people" if settled[_MOST_NAMED:] else listing(settled)
        verb = "are" if settled[1:] else "is"
        page.say(f"{who} {verb} settled, and so not in the plan.", MUTED)
