"""|S⁰|: counted by whichever exact method is cheap for these debts, or else estimated.

Every method counts the empty set too, which `count_zero_sums` then takes off. Each one prices its
work before it starts, so which method answers depends on the debts alone.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import gcd, inf
from operator import mul

import numpy as np

from .budget import Budget, Cancelled, Stopped
from .estimate import estimate_zero_sums
from .joins import HALVES_LIMIT, count_by_residues, count_opposites
from .results import ZeroSumCount
from .sums import WORD, SubsetSums

# Each is about a fifth of a second of work.
_ARRAY_ADDITIONS = 100_000_000
_ARRAY_LENGTH = 1_500_000
_PYTHON_STEPS = 1_200_000


def count_zero_sums(
    debts: Sequence[int], sums: SubsetSums | None, cancelled: Cancelled | None
) -> ZeroSumCount:
    """`debts` are the D values of V*, and `sums` their table if V* is small enough to have one."""
    if sums is not None and sum(map(abs, debts)) < WORD:
        low, high = sums.halves()
        return ZeroSumCount(count_opposites(low, high) - 1, True)
    unit = gcd(*debts)
    debts = [debt // unit for debt in debts]
    budget = Budget(inf, cancelled)
    try:
        count = _count_by_sides(debts, budget) or _count_by_values(debts, budget)
        if count is None and len(debts) <= HALVES_LIMIT:
            count = count_by_residues(debts, budget)
    except Stopped:
        count = None
    if count is None:
        return ZeroSumCount(estimate_zero_sums(debts), False)
    return ZeroSumCount(count - 1, True)


def _count_by_sides(debts: Sequence[int], budget: Budget) -> int | None:
    """For each amount, multiply the ways that debtors owe it by the ways creditors are owed it."""
    total = sum(map(abs, debts)) // 2
    # A zero-sum set or its complement moves at most half of the money, and one of the two lacks
    # the largest debt. With a single creditor this leaves nothing to count.
    reach = min(total // 2, total - max(map(abs, debts)))
    sides = [[sign * debt for debt in debts if 0 < sign * debt <= reach] for sign in (1, -1)]
    reach = min(reach, *map(sum, sides))
    longest = max(map(len, sides))
    distinct = sum(len(set(side)) + 3 for side in sides)
    if longest < 64 and reach <= _ARRAY_LENGTH and reach * len(debts) <= _ARRAY_ADDITIONS:
        expand = _expand_in_words
    elif reach * distinct * (1 + longest // 600) <= _PYTHON_STEPS:
        expand = _expand_by_recurrence
    else:
        return None
    owing, owed = (expand(side, reach, budget) for side in sides)
    count: int = 2 * sum(map(mul, owing, owed))
    return count - owing[-1] * owed[-1] if 2 * reach == total else count


def _expand_in_words(amounts: list[int], reach: int, budget: Budget) -> list[int]:
    """The coefficients of ∏(1 + x^amount) up to x^reach, when they fit 64 bits."""
    ways = np.zeros(reach + 1, np.uint64)
    ways[0] = 1
    top = 0
    for amount in sorted(amounts):
        budget.spend()
        top = min(reach, top + amount)
        if amount <= top:
            ways[amount : top + 1] += ways[: top + 1 - amount]
    coefficients: list[int] = ways.tolist()
    return coefficients


def _expand_by_recurrence(amounts: list[int], reach: int, budget: Budget) -> list[int]:
    """The same coefficients at any size, in steps that do not grow with repeated amounts.

    Adding up the members of all the subsets that sum to t gives t times their number. Those that
    hold one given member are the subsets summing to t - amount that do not hold that member.
    """
    ways = [1]
    groups = [
        (amount, amount * count, [0] * amount)
        for amount, count in sorted(Counter(amounts).items())
        if amount <= reach
    ]
    for target in range(1, reach + 1):
        if target % 128 == 0:
            budget.spend()
        money = 0
        for amount, weight, holding in groups:
            if amount > target:
                break
            slot = target % amount
            holding[slot] = held = ways[target - amount] - holding[slot]
            money += weight * held
        ways.append(money // target)
    return ways


def _count_by_values(debts: Sequence[int], budget: Budget) -> int | None:
    """Meet in the middle over how many of each distinct debt a subset takes."""
    halves: tuple[list[tuple[int, int]], ...] = ([], [])
    sizes = [1, 1]
    for debt, count in Counter(debts).most_common():
        smaller = sizes[1] < sizes[0]
        halves[smaller].append((debt, count))
        sizes[smaller] *= count + 1
    if sum(sizes) * 5 * (1 + len(debts) // 500) > _PYTHON_STEPS:
        return None
    low, high = (_ways_by_sum(half, budget) for half in halves)
    return sum(ways * high.get(-total, 0) for total, ways in low.items())


def _ways_by_sum(groups: list[tuple[int, int]], budget: Budget) -> dict[int, int]:
    ways = {0: 1}
    for debt, count in groups:
        grown: dict[int, int] = {}
        binomial = 1
        for taken in range(count + 1):
            budget.spend()
            for total, known in ways.items():
                key = total + taken * debt
                grown[key] = grown.get(key, 0) + known * binomial
            binomial = binomial * (count - taken) // (taken + 1)
        ways = grown
    return ways
