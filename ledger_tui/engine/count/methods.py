"""Choosing how to find |S⁰|.

Every method counts the empty set too, which `count_zero_sums` takes off. Each works out its cost
before it starts and declines if that is too high, so which one answers depends on the debts alone.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from math import comb, gcd, inf, prod

from ..arrays import WORD
from ..budget import Budget, Cancelled, Stopped
from ..circles import SUMS_LIMIT, clear_pairs, largest_first_circles
from ..results import ZeroSumBound, ZeroSumCount
from ..sums import SubsetSums
from .generating_functions import count_by_totals
from .halves import count_by_repeats, count_by_residues, count_opposites
from .sampling import estimate_by_sampling

_INSTANT_JOIN = 32
"""Up to this many members, joining the two half tables takes a few milliseconds."""


def count_zero_sums(
    debts: Sequence[int], sums: SubsetSums | None, cancelled: Cancelled | None
) -> ZeroSumCount:
    """`debts` are the D values of V*, and `sums` their table if V* is small enough to have one."""
    if sums and len(debts) <= _INSTANT_JOIN and _fits_a_word(debts):
        return ZeroSumCount(count_opposites(sums, Budget(inf)) - 1, True)
    budget = Budget(inf, cancelled)
    counted = 1
    uncounted: list[int] = []
    for part in _split_by_scale(debts):
        if count := _count(part, budget):
            counted *= count
        else:
            uncounted += part
    if not uncounted:
        return ZeroSumCount(counted - 1, True)
    if estimate := estimate_by_sampling(_in_lowest_terms(uncounted), budget):
        return ZeroSumCount(counted * max(estimate, 2) - 1, False)
    return ZeroSumBound(counted * _count_obvious_sets(uncounted) - 1, False)


def _count(debts: Sequence[int], budget: Budget) -> int | None:
    """The exact count, unless it would be slow or is cancelled."""
    debts = _in_lowest_terms(debts)
    with suppress(Stopped):
        if count := count_by_totals(debts, budget) or count_by_repeats(debts, budget):
            return count
        if len(debts) <= SUMS_LIMIT and _fits_a_word(debts):
            return count_opposites(SubsetSums(enumerate(debts)), budget)
        if len(debts) <= SUMS_LIMIT:
            return count_by_residues(debts, budget)
    return None


def _split_by_scale(debts: Sequence[int]) -> list[list[int]]:
    """Parts whose counts multiply, because no zero-sum set can mix them.

    If the large debts are all multiples of g, the small ones in a zero-sum set add up to a
    multiple of g. Where those cannot reach g on either side, they add up to zero by themselves.
    """
    ordered = sorted(debts, key=abs)
    divisors = list(accumulate(reversed(ordered), gcd, initial=0))[:0:-1]
    parts: list[list[int]] = []
    owing = owed = 0
    for debt, divisor in zip(ordered, divisors, strict=True):
        if max(owing, owed) < divisor:
            parts.append([])
        parts[-1].append(debt)
        owing, owed = owing + max(debt, 0), owed + max(-debt, 0)
    return parts


def _count_obvious_sets(debts: Sequence[int]) -> int:
    """A lower bound: equally many of x and of -x, with any of the others' greedy circles."""
    pairs, rest = clear_pairs(debts)
    ways = prod(comb(2 * count, count) for count in Counter(pairs).values())
    return ways << len(largest_first_circles(rest))


def _in_lowest_terms(debts: Sequence[int]) -> list[int]:
    unit = gcd(*debts)
    return [debt // unit for debt in debts]


def _fits_a_word(debts: Sequence[int]) -> bool:
    """Whether every subset sum fits 64 bits. Each side holds half of the absolute total."""
    return sum(map(abs, debts)) < WORD
