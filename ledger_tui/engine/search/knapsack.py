"""The lightest circles of any size, for given weights of the members: the pricing problem.

A circle is some debtors and some creditors with the same total. For each side, the dynamic program
for the bounded knapsack finds the lightest way to make every total, so no circle is missed. The
cost grows with the money and not with the size of the circles, which is where a catalogue fails.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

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


class Option(NamedTuple):
    """One way to put a lot in a circle: it adds `debt`, and uses `copies` of each of `kinds`."""

    debt: int
    kinds: tuple[int, ...]
    copies: int = 1


Lot = Sequence[Option]
"""Options that exclude each other, all of them debts or all of them credits."""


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
    lots = [
        [Option(value // unit * copies, (kind,), copies)]
        for kind, value in enumerate(values)
        for copies in _lot_sizes(int(counts[kind]))
    ]
    return lightest_of_lots(lots, weights, most, budget)


def lightest_of_lots(
    lots: Sequence[Lot], weights: Ints, most: int, budget: Budget
) -> tuple[int, Ints]:
    """The same, where a circle takes at most one option from each lot."""
    owing, owed = (_Side(lots, sign, weights, budget) for sign in (1, -1))
    end = min(len(owing.lightest), len(owed.lightest))
    circle_weights = owing.lightest[1:end] + owed.lightest[1:end]
    budget.spend(200 + len(circle_weights) // 300)
    least = int(circle_weights.min())
    totals = np.flatnonzero(circle_weights <= min(least + abs(least), _UNREACHED // 2))
    # With the total in the key there are no ties, which processors would break differently.
    keys = circle_weights[totals].astype(np.int64) << 32 | totals + 1
    keys = np.sort(np.partition(keys, most)[:most] if len(keys) > most else keys)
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
    """The debtors, or the creditors. `lightest[t]` is their least weight for a total of t."""

    def __init__(self, lots: Sequence[Lot], sign: int, weights: Ints, budget: Budget) -> None:
        self._kind_count = len(weights)
        self._steps: list[list[tuple[Option, NDArray[np.bool]]]] = []
        # Small lots go first, which keeps the part of the table in use short for longest.
        ours = sorted(
            sorted(Option(sign * debt, kinds, copies) for debt, kinds, copies in lot)
            for lot in lots
            if sign * lot[0].debt > 0
        )
        self.lightest = np.full(sum(lot[-1].debt for lot in ours) + 1, _UNREACHED, np.int32)
        self.lightest[0] = 0
        weight = weights.tolist()
        reached = 1
        for lot in ours:
            budget.spend(len(lot) * (15 + reached // 1500))
            before = self.lightest[:reached]
            afters = [before + sum(weight[kind] for kind in o.kinds) * o.copies for o in lot]
            self._steps.append([])
            for option, after in zip(lot, afters, strict=True):
                known = self.lightest[option.debt : option.debt + reached]
                self._steps[-1].append((option, after < known))
                np.minimum(known, after, out=known)
            reached += lot[-1].debt

    def members_for(self, totals: Ints) -> Ints:
        """For each total, how many of each kind make it with the least weight."""
        members = np.zeros((len(totals), self._kind_count), np.int64)
        for step in reversed(self._steps):
            unchanged = totals
            for (debt, kinds, copies), improved in reversed(step):
                left = totals - debt
                taken = improved.take(left, mode="clip") & (left >= 0)
                if len(step) > 1:
                    taken &= (totals == unchanged) & (left < len(improved))
                for kind in kinds:
                    members[:, kind] += taken * copies
                totals = np.where(taken, left, totals)
        return members


def _lot_sizes(count: int) -> Iterator[int]:
    """1, 2, 4, ... and a remainder: some of them add up to any number up to `count`."""
    lot = 1
    while count:
        yield min(lot, count)
        count -= min(lot, count)
        lot *= 2
