"""Why a plan is fair to one member."""

from collections.abc import Sequence
from dataclasses import dataclass

from ledger_tui.model.entries.entry import Debt
from ledger_tui.model.settling.settlement import Line, Settlement, balances_cleared_by


@dataclass(frozen=True, slots=True)
class Explanation:
    """A member's direct debts beside their lines of a plan. Both come to the same net."""

    debts: Sequence[Debt]
    net_of_debts: int
    lines: Sequence[Line]
    net_of_lines: int


def explain(member: str, debts: Sequence[Debt], plan: Settlement) -> Explanation:
    theirs = [debt for debt in debts if member in (debt.debtor, debt.creditor)]
    theirs.sort(key=lambda debt: (debt.creditor == member, -debt.amount))
    net = sum(debt.amount if debt.creditor == member else -debt.amount for debt in theirs)
    lines = [line for line in plan.lines if line.involves(member)]
    return Explanation(theirs, net, lines, balances_cleared_by(lines).get(member, 0))
