"""A bound for lopsided groups, where the scarcer side decides how many circles there can be.

Every circle holds a creditor. A creditor whom no set of debtors can pay exactly must share a
circle with another, and so counts as half of one. The same goes for debtors. Which totals
can be paid is the subset-sum dynamic program, with one bit for each total.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from ..budget import Budget
from ..circles import amounts_by_side, most_circles

_MOST_BITS = 1 << 24
_MOST_BIT_STEPS = 1 << 31


def most_circles_by_scarce_side(debts: Sequence[int], budget: Budget) -> int:
    """An upper bound on the circles in `debts`, which hold no pair."""
    most = most_circles(debts)
    unit = gcd(*debts)
    scarce, plenty = amounts_by_side([debt // unit for debt in debts])
    if not scarce or len(scarce) > 2 * most:
        return most
    reach = min(max(scarce), _MOST_BITS, _MOST_BIT_STEPS // len(plenty))
    payable, in_reach = 1, (2 << reach) - 1
    for amount in sorted(plenty):
        if amount <= reach:
            budget.spend(payable.bit_length() >> 13)
            payable |= payable << amount & in_reach
    sharing = sum(amount <= reach and not payable >> amount & 1 for amount in scarce)
    return min(most, len(scarce) - (sharing + 1) // 2)
