"""S⁰ as a list, and the paper's `dp` over that list.

Large, odd amounts leave few zero-sum sets. Up to 44 members those can all be listed by meeting in
the middle, and dp[V*] is then the longest chain of nested ones. This reaches further than
`dp`, but only where S⁰ is small.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import gcd

import numpy as np

from .arrays import Ints
from .budget import Budget
from .circles import Partition, members_of, nested_to_circles, subset_sums

SHORT_LIST = 2_000
"""`dp` over so many sets is quicker than any search."""
LONG_LIST = 40_000
"""`dp` over so many takes about a second."""
PRIME = 2**61 - 1
_MOST_MEMBERS = 44
_TABLE_BITS = 18


def list_zero_sums(debts: Sequence[int], most: int, budget: Budget) -> list[int] | None:
    """The zero-sum sets without the last debt, the empty one first, unless more than `most`."""
    if len(debts) > _MOST_MEMBERS:
        return None
    others = debts[:-1]
    # The 2^n sums spread about as widely as the root of the summed squares.
    if 4 ** len(others) * gcd(*others) ** 2 > 4 * most**2 * sum(debt * debt for debt in debts):
        return None
    masks = sorted(islice(subsets_with_sum(others, 0, budget), most + 1))
    return masks if len(masks) <= most else None


def split_by_listing(debts: Sequence[int], most: int, budget: Budget) -> Partition | None:
    """The most circles in sorted `debts`, or None if S⁰ is too large to list."""
    listed = list_zero_sums(debts, most, budget)
    if listed is None:
        return None
    masks = np.array([*listed, (1 << len(debts)) - 1])
    dp = np.zeros(len(masks), np.int8)
    inner = [0]
    for index in range(1, len(masks)):
        budget.spend(5 + index // 1000)
        within = masks[:index] & ~masks[index] == 0
        inner.append(int((dp[:index] * within).argmax()))
        dp[index] = dp[inner[index]] + 1
    nested = []
    index = len(masks) - 1
    while index:
        nested.append(int(masks[index]))
        index = inner[index]
    return nested_to_circles(debts, nested)


def subsets_with_sum(debts: Sequence[int], target: int, budget: Budget) -> Iterator[int]:
    """Bit masks of the subsets of up to 62 debts that sum to `target`, the same on every run.

    Sums are matched modulo a prime and then checked in full. Debts that do not fit the two tables
    are tried in an outer loop, so no step is long.
    """
    low_count = min(_TABLE_BITS, len(debts) // 2)
    high_count = min(_TABLE_BITS, len(debts) - low_count)
    tabled = low_count + high_count
    low, low_masks = _sorted_sums(debts[:low_count], budget)
    high, high_masks = _sorted_sums([-debt for debt in debts[low_count:tabled]], budget)
    may_wrap = sum(map(abs, debts)) + abs(target) >= PRIME
    for outer, outer_sum in enumerate(subset_sums(debts[tabled:])):
        budget.spend(len(high) // 30)
        wanted = (high + (target - outer_sum) % PRIME) % PRIME
        first = low.searchsorted(wanted)
        hits = np.flatnonzero(low.take(first, mode="clip") == wanted)
        for hit in hits[high_masks[hits].argsort()]:
            budget.spend(5)
            upper = outer << tabled | int(high_masks[hit]) << low_count
            matching = low_masks[first[hit] : low.searchsorted(wanted[hit], "right")]
            for mask in sorted(matching.tolist()):
                if not may_wrap or sum(members_of(upper | mask, debts)) == target:
                    yield upper | mask


def _sorted_sums(debts: Sequence[int], budget: Budget) -> tuple[Ints, Ints]:
    budget.spend(100 + 2 ** len(debts) // 20)
    sums = sums_modulo(debts, PRIME)
    masks = sums.argsort()
    return sums[masks], masks


def sums_modulo(debts: Sequence[int], modulus: int) -> Ints:
    """The sum of each subset, at the index that is its bit mask."""
    sums = np.zeros(1, np.int64)
    for debt in debts:
        sums = np.concatenate((sums, (sums + debt % modulus) % modulus))
    return sums
