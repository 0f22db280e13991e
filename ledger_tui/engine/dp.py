"""The paper's `dp` for a small group: the most circles that its debts split into.

dp[S] is the length of the longest chain of nested zero-sum sets that ends in S, since what each
set adds to the one before is a circle. Tiny groups list S⁰ here; the others use `layers`.
"""

from __future__ import annotations

from collections.abc import Sequence

from .circles import Partition, most_circles, nested_to_circles, subset_sums

QUICK_LIMIT = 20
"""Up to here an exact split costs about a millisecond, which a search can afford at every step."""
_PLAIN_LIMIT = 12
"""Up to here, listing S⁰ in plain Python is over before numpy's calls would be."""


def split_exactly(debts: Sequence[int]) -> Partition:
    """The most circles in sorted `debts`, which hold no pair and number at most EXACT_LIMIT."""
    if most_circles(debts) <= 1:
        return [tuple(debts)] if debts else []
    if len(debts) > _PLAIN_LIMIT:
        from .layers import split_by_layers

        return split_by_layers(debts)
    chains: list[list[int]] = [[0]]
    for outer in [*_zero_sums(debts[:-1])[1:], (1 << len(debts)) - 1]:
        inner = max((chain for chain in chains if not chain[0] & ~outer), key=len)
        chains.append([outer, *inner])
    return nested_to_circles(debts, chains[-1][:-1])


def _zero_sums(debts: Sequence[int]) -> list[int]:
    """Bit masks in ascending order, met in the middle."""
    half = len(debts) // 2
    lows: dict[int, list[int]] = {}
    for low, total in enumerate(subset_sums(debts[:half])):
        lows.setdefault(-total, []).append(low)
    highs = enumerate(subset_sums(debts[half:]))
    return [high << half | low for high, total in highs for low in lows.get(total, ())]
