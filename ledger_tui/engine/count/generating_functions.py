"""Counting by generating functions.

A zero-sum set is some debtors and some creditors with the same total. The ways in which one side
makes each total are the coefficients of ∏(1 + x^amount). The cost grows with the money, so this
suits modest amounts, and groups where one side is so small that few totals matter.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import gcd, prod
from operator import mul

import numpy as np

from ..budget import Budget

# Each is about a fifth of a second of work.
PYTHON_STEPS = 1_200_000
_ARRAY_ADDITIONS = 200_000_000
_DIGITS_READ = 1_500_000

_MOST_DIGITS_STORED = 4_000_000
_FEW_TOTALS = 1 << 14
_DIGIT_BITS = 48
_CARRY_EVERY = 63 - _DIGIT_BITS
"""A member at most doubles each digit, so this many fit in the spare bits of a word."""


def count_by_totals(debts: Sequence[int], budget: Budget) -> int | None:
    """For each total, multiply the ways that debtors owe it by the ways creditors are owed it."""
    money = sum(map(abs, debts)) // 2
    # A zero-sum set or its complement moves at most half of the money, and one of the two lacks
    # the largest debt. With a single creditor this leaves nothing to count.
    reach = min(money // 2, money - max(map(abs, debts)))
    sides = [[sign * debt for debt in debts if 0 < sign * debt <= reach] for sign in (1, -1)]
    reach = min(reach, *map(sum, sides))
    few, many = sorted(sides, key=_most_totals)
    totals: Sequence[int]
    if _most_totals(few) <= _FEW_TOTALS:
        by_total = ways_by_sum(Counter(few).items(), budget)
        totals = sorted(total for total in by_total if total <= reach)
        theirs = _ways_by_head_count(many, totals, budget)
        rows = [[by_total[total] for total in totals], theirs] if theirs else None
    else:
        totals = range(reach + 1)
        rows = _ways(sides, totals, budget)
    if rows is None:
        return None
    count: int = 2 * sum(map(mul, *rows))
    # The complement of a set that moves exactly half has been counted already.
    return count - rows[0][-1] * rows[1][-1] if 2 * totals[-1] == money else count


def ways_by_sum(repeats: Iterable[tuple[int, int]], budget: Budget) -> dict[int, int]:
    """How many subsets have each sum, given each distinct debt and how often it occurs."""
    ways = {0: 1}
    for debt, count in repeats:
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


def _most_totals(amounts: Sequence[int]) -> int:
    return prod(count + 1 for count in Counter(amounts).values())


def _ways_by_head_count(
    amounts: list[int], totals: Sequence[int], budget: Budget
) -> list[int] | None:
    """The ways to make each of a few ascending totals, unless that would be slow.

    Each amount is a base plus some steps, so a total is a number of heads and a number of steps.
    Many totals fit no number of heads. And where the amounts are nearly equal, a much smaller base
    keeps the head counts apart just as well, which shortens the polynomial.
    """
    amounts = sorted(amount for amount in amounts if amount <= totals[-1]) or [totals[-1] + 1]
    base = amounts[0]
    step = gcd(*(amount - base for amount in amounts)) or base
    least, most = (list(accumulate(order, initial=0)) for order in (amounts, amounts[::-1]))
    head_counts = [range(bisect_left(most, total), bisect_right(least, total)) for total in totals]
    if sum(map(len, head_counts)) > PYTHON_STEPS // 4:
        rows = _ways([amounts], totals, budget)
        return rows[0] if rows else None
    # With this base, the largest sum of k amounts is below the smallest sum of k + 1.
    overlap = max(high - low for high, low in zip(most, least[1:], strict=False))
    new_base, new_step = 1 + (overlap + base) // step, 1
    if new_base + (amounts[-1] - base) // step >= amounts[-1]:
        new_base, new_step = base, step

    def rewritten(total: int, heads: int) -> int:
        return heads * new_base + (total - heads * base) // step * new_step

    wanted = [
        {rewritten(total, heads) for heads in counts if (total - heads * base) % step == 0}
        for total, counts in zip(totals, head_counts, strict=True)
    ]
    new_totals = sorted(set().union(*wanted))
    rows = _ways([[rewritten(amount, 1) for amount in amounts]], new_totals, budget)
    if rows is None:
        return None
    ways = dict(zip(new_totals, rows[0], strict=True))
    return [sum(ways[total] for total in some) for some in wanted]


def _ways(sides: list[list[int]], totals: Sequence[int], budget: Budget) -> list[list[int]] | None:
    """For each side, the ways to make each of the ascending `totals`, unless that would be slow."""
    reach, longest = totals[-1], max(map(len, sides))
    digits = _digit_count(longest)
    if (
        reach * digits <= _MOST_DIGITS_STORED
        and len(totals) * (2 * digits - 1) <= _DIGITS_READ
        and reach * sum(map(len, sides)) * (digits + 1) // 2 <= _ARRAY_ADDITIONS
    ):
        return [_expand_in_words(side, totals, budget) for side in sides]
    distinct = sum(len(set(side)) + 3 for side in sides)
    if reach * distinct * (1 + longest // 600) <= PYTHON_STEPS:
        return [_expand_by_recurrence(side, totals, budget) for side in sides]
    return None


def _digit_count(members: int) -> int:
    """The words that a count of subsets takes. The highest has no need of spare bits."""
    return 1 + max(0, members - 64 + _DIGIT_BITS) // _DIGIT_BITS


def _expand_in_words(amounts: list[int], totals: Sequence[int], budget: Budget) -> list[int]:
    """Multiply the polynomial out in numpy, with a row for each 48-bit digit of the counts."""
    reach = totals[-1]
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
    if len(totals) <= reach:
        ways = ways[:, totals]
    coefficients: list[int] = ways[-1].tolist()
    for row in ways[-2::-1]:
        budget.spend()
        digits = zip(coefficients, row.tolist(), strict=True)
        coefficients = [(high << _DIGIT_BITS) + low for high, low in digits]
    return coefficients


def _expand_by_recurrence(amounts: list[int], totals: Sequence[int], budget: Budget) -> list[int]:
    """The same coefficients at any size, in steps that do not grow with repeated amounts.

    Adding up the members of all the subsets that sum to t gives t times their number. Those that
    hold one given member are the subsets summing to t - amount that do not hold that member.
    """
    ways = [1]
    groups = [
        (amount, amount * count, [0] * amount)
        for amount, count in sorted(Counter(amounts).items())
        if amount <= totals[-1]
    ]
    for target in range(1, totals[-1] + 1):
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
    return [ways[total] for total in totals]
