"""The paper's `dp` over a listed S⁰, for groups beyond the layers whose S⁰ is small.

Large, odd amounts leave few zero-sum sets, and those few are too large for a catalogue. Up to 44
members they can all be listed, and dp[V*] is then the longest chain of nested ones.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from math import gcd

import numpy as np

from .budget import Budget
from .circles import Partition, nested_to_circles
from .joins import subsets_with_sum

_MOST_MEMBERS = 44
FEW = 2_000
"""Chaining so many sets is quicker than any search."""
MANY = 40_000
"""Chaining so many takes about a second."""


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


def split_sparse(debts: Sequence[int], most: int, budget: Budget) -> Partition | None:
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
