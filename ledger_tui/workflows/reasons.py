"""Why a plan is fair: each person's direct debts come to the same net as their transfers."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.group.solver import Solver
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Debt, Kind, arcs_of, netted
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import Line, Settlement, balances_cleared_by
from ledger_tui.model.wording.plan_words import rate_words, unit_words

Adjustment = tuple[Kind, str]
"""A conversion or a rounding, with the note that it is booked under."""


class Grounds(NamedTuple):
    """What a plan rests on. For each node, its debts and adjustments add up to its net."""

    standing: Standing
    debts: Sequence[Debt]
    """The direct debts, one for each pair of people, as the drawing has them."""
    adjustments: Mapping[Adjustment, Mapping[str, int]]
    """How far each one moved each node."""


class Reasons(NamedTuple):
    """One node's part of the grounds, beside its part of the plan."""

    debts: Sequence[Debt]
    adjustments: Mapping[Adjustment, int]
    net: int
    lines: Sequence[Line]
    net_of_lines: int
    settled: Sequence[str]
    """Those in `debts` who have nothing to pay or get, and so are not in the plan."""

    @property
    def waiting(self) -> int:
        """The part of the net that is left for the next plan."""
        return self.net - self.net_of_lines


def grounds_of(group: Group, solver: Solver, proposal: Proposal | None = None) -> Grounds:
    """The direct debts, with conversions and roundings listed separately from them."""
    standing, currency = solver.standing, solver.currency
    # Once everyone is settled, the debts only go round in rings, and any rounding has been paid.
    is_open = bool(standing.nets(currency))
    booked = group.records.adjustments(currency) if is_open else []
    opposite = [Debt(other, one, n) for entry in booked for one, other, n in arcs_of(entry.parts)]
    debts = netted([*solver.debts, *standing.debts_by_node(opposite)]) if booked else solver.debts
    moved: dict[Adjustment, Counter[str]] = defaultdict(Counter)
    for entry in booked:
        nets = standing.by_node({part.member: part.net for part in entry.parts})
        moved[entry.kind, entry.note].update(nets)
    if proposal:
        for foreign, rate, _, after in proposal.conversions:
            note = rate_words(foreign, rate, currency)
            moved[Kind.CONVERSION, note].update(standing.by_node(after))
        moved[Kind.ROUNDING, unit_words(proposal)].update(proposal.differences)
    return Grounds(standing, debts if is_open else [], moved)


def reasons_for(node: str, plan: Settlement, grounds: Grounds) -> Reasons:
    debts = [debt for debt in grounds.debts if node in (debt.debtor, debt.creditor)]
    debts.sort(key=lambda debt: (debt.creditor == node, -debt.amount))
    moved = {each: n for each, by in grounds.adjustments.items() if (n := by.get(node))}
    net = sum(n if creditor == node else -n for _, creditor, n in debts) + sum(moved.values())
    lines = [line for line in plan.lines if line.involves(node)]
    in_plan = balances_cleared_by(plan.lines)
    others = (debtor if creditor == node else creditor for debtor, creditor, _ in debts)
    settled = [each for each in dict.fromkeys(others) if each not in in_plan]
    return Reasons(debts, moved, net, lines, in_plan.get(node, 0), settled)
