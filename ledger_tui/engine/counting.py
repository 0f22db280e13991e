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
from .circles import HALVES_LIMIT
from .estimate import estimate_zero_sums
from .joins import count_by_residues, count_opposites
from .results import ZeroSumCount
from .sums import WORD, SubsetSums

_INSTANT_JOIN = 32
"""Up to this many members, joining the two half tables takes a few milliseconds."""

# Each is about a fifth of a second of work.
_ARRAY_ADDITIONS = 200_000_000
_ARRAY_LENGTH = 1_500_000
_PYTHON_STEPS = 1_200_000

_DIGIT_BITS = 48
_CARRY_EVERY = 63 - _DIGIT_BITS
"""A member at most doubles each digit, so this many fit in the spare bits of a word."""


def count_zero_sums(
    debts: Sequence[int], sums: SubsetSums | None, cancelled: Cancelled | None
) -> ZeroSumCount:
    """`debts` are the D values of V*, and `sums` their table if V* is small enough to have one."""
    # The tables are kept modulo 2^64, which tells a zero only if no sum can get that far.
    tables = sums if sum(map(abs, debts)) < WORD else None
    if tables and len(debts) <= _INSTANT_JOIN:
        return ZeroSumCount(count_opposites(*tables.halves(), Budget(inf)) - 1, True)
    budget = Budget(inf, cancelled)
    unit = gcd(*debts)
    units = [debt // unit for debt in debts]
    try:
        count = _count_by_sides(units, budget) or _count_by_values(units, budget)
        if count is None and tables:
            count = count_opposites(*tables.halves(), budget)
        elif count is None and len(debts) <= HALVES_LIMIT:
            count = count_by_residues(units, budget)
    except Stopped:
        count = None
    if count is None:
        return ZeroSumCount(estimate_zero_sums(units), False)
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
    digits = _digit_count(longest)
    additions = reach * sum(map(len, sides)) * (digits + 1) // 2
    if reach * (2 * digits - 1) <= _ARRAY_LENGTH and additions <= _ARRAY_ADDITIONS:
        expand = _expand_in_words
    elif reach * distinct * (1 + longest // 600) <= _PYTHON_STEPS:
        expand = _expand_by_recurrence
    else:
        return None
    owing, owed = (expand(side, reach, budget) for side in sides)
    count: int = 2 * sum(map(mul, owing, owed))
    return count - owing[-1] * owed[-1] if 2 * reach == total else count


def _digit_count(members: int) -> int:
    """The words that a count of subsets takes. The highest has no need of spare bits."""
    return 1 + max(0, members - 64 + _DIGIT_BITS) // _DIGIT_BITS


def _expand_in_words(amounts: list[int], reach: int, budget: Budget) -> list[int]:
    """The coefficients of ∏(1 + x^amount) up to x^reach, with a row for each of their digits."""
    ways = np.zeros((_digit_count(len(amounts)), reach + 1), np.uint64)
    ways[0, 0] = 1
    top = 0
    for done, amount in enumerate(sorted(amounts), 1):
        budget.spend()
        top = min(reach, top + amount)
        live = ways[: done // _DIGIT_BITS + 1, : top + 1]
        if amount <= top:
            live[:, amount:] += live[:, :-amount]
        if done % _CARRY_EVERY == 0:
            carries = live[:-1] >> _DIGIT_BITS
            live[:-1] -= carries << _DIGIT_BITS
            live[1:] += carries
    coefficients: list[int] = ways[-1].tolist()
    for row in ways[-2::-1]:
        budget.spend()
        digits = zip(coefficients, row.tolist(), strict=True)
        coefficients = [(high << _DIGIT_BITS) + low for high, low in digits]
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
