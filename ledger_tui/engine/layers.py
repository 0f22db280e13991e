"""The paper's `dp` for a small group, as layers of packed bits.

A family of subsets is one bit for each subset. Layer 1 is S⁰, and layer k + 1 holds the zero-sum
sets that strictly contain a set of layer k. What is added between two nested zero-sum sets sums to
zero as well, so layer k is the sets with dp ≥ k. A layer costs one pass for each node however
large S⁰ is. One node is always left out, which halves the work: its circle is what remains.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .budget import Budget
from .circles import Circle, Partition, members_of, nested_to_circles, subset_sums

Family = NDArray[np.uint64]

# For each of the six nodes that index within a word: the bits of the subsets that lack it.
_LACKING = [np.uint64(sum(1 << bit for bit in range(64) if not bit >> i & 1)) for i in range(6)]
_SHIFTS = [np.uint64(1 << i) for i in range(6)]


def split_by_layers(debts: Sequence[int]) -> Partition:
    """A partition of zero-sum `debts` into the most circles."""
    nested = [(1 << len(debts)) - 1]
    for layer in reversed(_layers(debts[:-1])):
        nested.append(next(sets_within(layer, nested[-1])))
    return nested_to_circles(debts, nested)


def smallest_circles(leaver: int, others: Sequence[int], limit: int) -> list[Circle]:
    """RemoveNode: up to `limit` best circles for the debt `leaver` among sorted `others`.

    The top layer over the others holds the sets that can stay behind at no cost, so the largest
    of them leave the smallest circles.
    """
    layers = _layers(others)
    staying = _members(layers[-1]) if layers else np.zeros(1, np.int64)
    sizes = np.bitwise_count(staying)
    staying = staying[sizes == sizes.max()]
    # Among equal debts only the first ones may stay, so each multiset of debts appears once.
    repeats = sum(1 << i for i in range(1, len(others)) if others[i] == others[i - 1])
    staying = staying[staying & repeats & ~(staying << 1) == 0]
    return [
        tuple(sorted([leaver, *members_of(~mask, others)])) for mask in staying[:limit].tolist()
    ]


def _layers(debts: Sequence[int]) -> list[Family]:
    layer = zero_sum = sets_with_sums(debts, [0])[0]
    layers = []
    while layer.any():
        layers.append(layer)
        layer = strict_supersets(layer, len(debts)) & zero_sum
    return layers


def sets_with_sums(debts: Sequence[int], targets: Sequence[int]) -> Family:
    """A row for each target: the family of the non-empty subsets with that sum.

    Each subset of the high nodes takes the bits of the low subsets that make up the difference.
    """
    low_count = min(len(debts), max(6, len(debts) // 2))
    lows: dict[int, int] = {}
    for subset, total in enumerate(subset_sums(debts[:low_count])):
        lows[total] = lows.get(total, 0) | 1 << subset
    width = max(8, (1 << low_count) // 8)
    packed = {total: bits.to_bytes(width, "little") for total, bits in lows.items()}
    empty, highs = bytes(width), subset_sums(debts[low_count:])
    pieces = [packed.get(target - high, empty) for target in targets for high in highs]
    family = np.frombuffer(bytearray().join(pieces), "<u8").reshape(len(targets), -1)
    family[:, 0] &= ~np.uint64(1)
    return family


def strict_supersets(
    family: Family, node_count: int, climbing: int = 0, budget: Budget | None = None
) -> Family:
    """The sets that strictly contain a set of the family.

    Where the family has rows, adding one of the first `climbing` nodes may also move a set up a
    row. Rounding counts in this way how many members of a set were rounded up.
    """
    above = np.zeros_like(family)
    moved = np.empty_like(family)
    for node in range(node_count):
        if budget:
            budget.spend(5 + family.size // 400)
        np.bitwise_or(family, above, out=moved)
        if node < climbing:
            moved[1:] |= moved[:-1]
        if node < 6:
            moved &= _LACKING[node]
            moved <<= _SHIFTS[node]
            above |= moved
            continue
        shape = (-1, 2, 1 << (node - 6))
        holding, lacking = above.reshape(shape)[:, 1], moved.reshape(shape)[:, 0]
        # numpy is slow over short rows, so those are walked by column.
        np.bitwise_or(holding, lacking, out=holding, order="F" if node < 9 else "C")
    return above


def _members(family: Family) -> NDArray[np.int64]:
    words = np.flatnonzero(family)
    bits = np.flatnonzero(np.unpackbits(family[words].view(np.uint8), bitorder="little"))
    return np.asarray(words[bits >> 6] << 6 | bits & 63)


def sets_within(family: Family, outer: int) -> Iterator[int]:
    """The strict subsets of `outer` that are in the family."""
    words = np.flatnonzero(family != 0)
    for word in map(int, words[words & ~(outer >> 6) == 0]):
        bits = int(family[word])
        while bits:
            subset = word << 6 | (bits & -bits).bit_length() - 1
            if subset != outer and not subset & ~outer:
                yield subset
            bits &= bits - 1
