"""The lightest circles of any size, for given weights of the members: the pricing problem.

A circle is some debtors and some creditors with the same total. For each side, the dynamic program
for the bounded knapsack finds the lightest way to make every total, so no circle is missed. The
cost grows with the money and not with the size of the circles, which is where a catalogue fails.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from math import gcd

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ints
from ..budget import Budget
from ..circles import Circle, without
from .multisets import circle_of

TOTAL_WEIGHT = 1 << 28
"""The weights of all members may add up to about this, which keeps every sum within 32 bits."""
_UNREACHED = 4 * TOTAL_WEIGHT - 1
_MOST_CELLS = 100_000_000
_MOST_TOTALS = 3_000_000
_MOST_KINDS = 150


def is_affordable(debts: Sequence[int]) -> bool:
    """Whether the amounts are small enough for a knapsack to take a fraction of a second."""
    counts = Counter(debts)
    totals = sum(map(abs, debts)) // 2 // gcd(*debts)
    lots = sum(count.bit_length() for count in counts.values())
    return len(counts) <= _MOST_KINDS and totals <= min(_MOST_TOTALS, _MOST_CELLS // lots)


def lightest_circles(
    values: Sequence[int], counts: Ints, weights: Ints, most: int, budget: Budget
) -> tuple[int, Ints]:
    """The least weight of any circle, and up to `most` light circles as rows of counts."""
    unit = gcd(*values)
    owing, owed = (
        _Side([sign * value // unit for value in values], counts, weights, budget)
        for sign in (1, -1)
    )
    circle_weights = owing.lightest[1:] + owed.lightest[1:]
    budget.spend(200 + len(circle_weights) // 300)
    least = int(circle_weights.min())
    totals = np.flatnonzero(circle_weights <= least + abs(least))
    # With the total in the key there are no ties, which processors would break differently.
    keys = circle_weights[totals].astype(np.int64) << 32 | totals + 1
    keys = np.sort(np.partition(keys, min(most, len(keys) - 1))[:most])
    totals = keys & 0xFFFFFFFF
    return least, owing.members_for(totals) + owed.members_for(totals)


def smallest_circles_with(
    debt: int, debts: Sequence[int], most: int, budget: Budget
) -> list[Circle]:
    """Up to `most` circles that hold `debt`, by size. The first is as small as any can be."""
    tally = Counter(without(debts, [(debt,)]))
    values, counts = [debt, *tally], np.array([1, *tally.values()])
    # This member's negative weight exceeds all others together, so every light circle holds them.
    weights = np.array([-len(debts), *[1] * len(tally)])
    _, rows = lightest_circles(values, counts, weights, most, budget)
    return [tuple(sorted(circle_of(values, row))) for row in rows]


class _Side:
    """The members whose amounts are positive. `lightest[t]` is their least weight for total t."""

    def __init__(self, amounts: list[int], counts: Ints, weights: Ints, budget: Budget) -> None:
        self._kind_count = len(amounts)
        self._steps: list[tuple[int, int, int, NDArray[np.bool]]] = []
        lots = sorted(
            (amount * copies, kind, copies)
            for kind, amount in enumerate(amounts)
            if amount > 0
            for copies in _lots(int(counts[kind]))
        )
        self.lightest = np.full(sum(lot[0] for lot in lots) + 1, _UNREACHED, np.int32)
        self.lightest[0] = 0
        reached = 1
        for amount, kind, copies in lots:
            budget.spend(15 + reached // 1500)
            with_lot = self.lightest[:reached] + int(weights[kind]) * copies
            known = self.lightest[amount : amount + reached]
            self._steps.append((amount, kind, copies, with_lot < known))
            np.minimum(known, with_lot, out=known)
            reached += amount

    def members_for(self, totals: Ints) -> Ints:
        """For each total, how many of each kind make it with the least weight."""
        members = np.zeros((len(totals), self._kind_count), np.int64)
        for amount, kind, copies, improved in reversed(self._steps):
            taken = (totals >= amount) & improved.take(totals - amount, mode="clip")
            members[:, kind] += taken * copies
            totals = totals - taken * amount
        return members


def _lots(count: int) -> Iterator[int]:
    """1, 2, 4, ... and a remainder: some of them add up to any number up to `count`."""
    lot = 1
    while count:
        yield min(lot, count)
        count -= min(lot, count)
        lot *= 2
