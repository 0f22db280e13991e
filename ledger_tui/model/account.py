"""One member's side of the books: their statement, and why the plan is fair to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ledger_tui.model.entry import Debt, Entry
from ledger_tui.model.settlement import Line, Settlement, balances_cleared_by


class StatementLine(NamedTuple):
    entry: Entry
    net: int
    balance: int


@dataclass(frozen=True, slots=True)
class Reckoning:
    """A member's direct debts beside their lines of a plan. Both come to the same net."""

    debts: Sequence[Debt]
    net_of_debts: int
    lines: Sequence[Line]
    net_of_lines: int


def reckoning(member: str, debts: Sequence[Debt], plan: Settlement) -> Reckoning:
    theirs = [debt for debt in debts if member in (debt.debtor, debt.creditor)]
    theirs.sort(key=lambda debt: (debt.creditor == member, -debt.amount))
    net = sum(debt.amount if debt.creditor == member else -debt.amount for debt in theirs)
    lines = [line for line in plan.lines if line.involves(member)]
    return Reckoning(theirs, net, lines, balances_cleared_by(lines).get(member, 0))
