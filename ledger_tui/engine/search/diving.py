"""A bound and partitions for groups whose circles are large: column generation, and diving.

The bound is that of `relaxation`: the total weight over the weight of the lightest circle (Farley's
bound). It is sound for any weights, because `knapsack` finds the lightest among all circles, in
integers. The circles that it finds join a fractional packing, whose duals are the next weights.

A dive makes a partition: it takes a circle that the packing uses much, and packs the others again.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from random import Random

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..budget import Budget
from .knapsack import TOTAL_WEIGHT
from .linear_program import TOLERANCE, LinearProgram

Pricing = Callable[[Ints, Ints, int, Budget], tuple[int, Ints]]
"""Given counts and weights: the least weight of any circle, and up to so many light circles."""

_CIRCLES_PER_ROUND = 40
_SMOOTHING = (0.7, 0.001)
"""Dual smoothing: how much of the best weights to mix into the duals, which swing widely."""


class Dive:
    """Here a circle is a row of counts, one for each kind. `start` is any partition."""

    def __init__(self, start: Ints, pricing: Pricing, random: Random, budget: Budget) -> None:
        self._counts = start.sum(0)
        self._pricing = pricing
        self._random = random
        self._budget = budget
        self._program = LinearProgram(self._counts, budget)
        self._circles: Ints = start[:0]
        self._known: set[bytes] = set()
        self._shares: Floats = np.zeros(0)
        self._add(start)

    def bounds(self) -> Iterator[int]:
        """Upper bounds on the number of circles, down to the best that weights can give."""
        return self._pack(self._counts)

    def descend(
        self, wanted: int, is_small: Callable[[Ints], bool]
    ) -> Generator[None, None, tuple[list[Ints], Ints]]:
        """Take circles until the rest `is_small`, or until there cannot be `wanted` in all.

        Returns the circles and the rest.
        """
        counts = self._counts
        taken: list[Ints] = []
        while not is_small(counts):
            for most in self._pack(counts):
                if len(taken) + most < wanted or most == 1:
                    return taken, counts
                yield
            leaning = self._shares * [self._random.random() for _ in self._shares]
            pick = np.where(self._fitting(counts), leaning, -1).argmax()
            circle = self._circles[pick]
            for _ in range(max(1, int(self._shares[pick]) // 2)):
                if (circle <= counts).all():
                    counts = counts - circle
                    taken.append(circle)
        return taken, counts

    def _pack(self, counts: Ints) -> Iterator[int]:
        """Add circles until the packing of `counts` is as large as its bound, once rounded."""
        self._program.restrict(counts, self._fitting(counts))
        self._add(counts[None])
        best, bound = np.ones(len(counts)) / counts.sum(), float(counts.sum())
        most = int(counts.sum())
        while True:
            duals, self._shares = self._program.solve()
            if self._shares.sum() + TOLERANCE >= most:
                return
            duals = duals * (counts > 0) / max((duals * counts).sum(), TOLERANCE)
            for smoothing in _SMOOTHING:
                mixed = smoothing * best + (1 - smoothing) * duals
                weights = np.ceil(mixed * TOTAL_WEIGHT).astype(np.int64)
                lightest, circles = self._pricing(counts, weights, _CIRCLES_PER_ROUND, self._budget)
                total = int(weights @ counts)
                if total < bound * lightest:
                    best, bound, most = mixed, total / lightest, total // lightest
                yield most
                gains = 1 - (circles * duals).sum(1) * self._shares.sum()
                if self._add(circles[gains > TOLERANCE]):
                    break
            else:
                return

    def _fitting(self, counts: Ints) -> NDArray[np.bool]:
        return np.asarray((self._circles <= counts).all(1))

    def _add(self, circles: Ints) -> bool:
        """Whether any of them was new."""
        fresh = {row.tobytes(): row for row in circles if row.tobytes() not in self._known}
        if fresh:
            self._known.update(fresh)
            circles = np.array(list(fresh.values()))
            self._circles = np.vstack((self._circles, circles))
            held = circles > 0
            profits = np.ones(len(circles), np.int64)
            self._program.add(profits, held.sum(1), held.nonzero()[1], circles[held])
        return bool(fresh)
