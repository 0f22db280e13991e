"""The paper's `dp` for a small group, as layers of bits: the most circles that its debts make.

Layer 1 is S⁰, and layer k + 1 holds the zero-sum sets that strictly contain a set of layer k. What
is added between two nested zero-sum sets sums to zero as well, so layer k is the sets with dp ≥ k.
A layer costs one pass for each node however large S⁰ is. One node is always left out, which halves
the work: its circle is what remains.
"""

from __future__ import annotations

from collections.abc import Sequence

from .circles import Circle, Partition, members_of, most_circles, nested_to_circles
from .families import Family, sets_with_sums

QUICK_LIMIT = 20
"""Up to here an exact split costs about a millisecond, which a search can afford at every step."""


def split_exactly(debts: Sequence[int]) -> Partition:
    """The most circles in sorted `debts`, which hold no pair and number at most EXACT_LIMIT."""
    most = most_circles(debts)
    if most <= 1:
        return [tuple(debts)] if debts else []
    nested = [(1 << len(debts)) - 1]
    for layer in reversed(_layers(debts[:-1], most - 1)):
        nested.append(next(layer.within(nested[-1])))
    return nested_to_circles(debts, nested)


def smallest_circles(leaver: int, others: Sequence[int], limit: int) -> list[Circle]:
    """RemoveNode: up to `limit` best circles for the debt `leaver` among sorted `others`.

    The top layer over the others holds the sets that can stay behind at no cost, so the largest
    of them leave the smallest circles.
    """
    layers = _layers(others, len(others) // 2)
    # Among equal debts only the first ones may stay, so each multiset of debts appears once.
    repeats = sum(1 << i for i in range(1, len(others)) if others[i] == others[i - 1])
    staying = layers[-1].largest(repeats, limit) if layers else [0]
    return [tuple(sorted([leaver, *members_of(~mask, others)])) for mask in staying]


def _layers(debts: Sequence[int], most: int) -> list[Family]:
    """The layers that hold a set. There are known to be no more than `most`."""
    layer = zero_sum = sets_with_sums(debts, [0])
    layers = []
    while layer:
        layers.append(layer)
        if len(layers) == most:
            break
        layer = layer.strict_supersets() & zero_sum
    return layers
