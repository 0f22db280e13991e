"""An upper bound on the number of circles: the linear relaxation of set packing.

Give every member a weight. If each circle that could be used weighs at least `lightest`, there is
room for no more than `total // lightest` of them (weak duality). That holds for any weights at all,
and is checked here in integer arithmetic, so no tolerance of HiGHS can turn into a false proof.

The best weights are the duals of packing the catalogue's circles fractionally. Every member weighs
at least 1, so a circle too large for the catalogue weighs at least the catalogue's size plus one.
The packing values a listed circle by how many members it has fewer than that.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..budget import Budget
from .catalogue import Catalogue
from .linear_program import TOLERANCE, LinearProgram

_SCALE = 1 << 24


class Weighing(NamedTuple):
    """The weight of all the members, and a weight that no usable circle is below."""

    total: int
    lightest: int
    excess: Ints
    """For each circle that was weighed, its weight beyond `lightest`."""
    shares: Floats
    """For each circle that was weighed, how much of it the fractional packing uses."""

    @property
    def most_circles(self) -> int:
        """The bound."""
        return self.total // self.lightest

    def slack(self, circles: int) -> int:
        """The excess that a partition into so many circles can afford in all."""
        return self.total - circles * self.lightest


class Relaxation:
    """The linear program of one catalogue. A circle is loaded only once it would improve it."""

    def __init__(self, catalogue: Catalogue, budget: Budget) -> None:
        self._catalogue = catalogue
        self._budget = budget
        self._profits = catalogue.size + 1 - catalogue.sizes
        self._program = LinearProgram(catalogue.counts[:-1], budget)
        self._loaded: Ints = np.zeros(0, np.int64)
        self._is_loaded = np.zeros(len(catalogue), bool)

    def weigh(self, counts: Ints, allowed: Ints) -> Weighing:
        """Bound the partitions of `counts` whose catalogued circles are all among `allowed`."""
        is_allowed = np.zeros(len(self._profits), bool)
        is_allowed[allowed] = True
        self._program.restrict(counts[:-1], is_allowed[self._loaded])
        kinds = self._catalogue.kinds.take(allowed, 1)
        while True:
            duals, loaded_shares = self._program.solve()
            duals = np.append(duals.clip(0, self._catalogue.size), 0)
            self._budget.spend(kinds.size // 200)
            gains = self._profits[allowed] - duals[kinds].sum(0)
            entering = np.flatnonzero((gains > TOLERANCE) & ~self._is_loaded[allowed])
            if not len(entering):
                break
            best = np.argsort(-gains[entering], kind="stable")[: 3 * len(counts)]
            self._load(allowed[entering[best]])
        weights = _SCALE + np.ceil(duals * _SCALE).astype(np.int64)
        weights[-1] = 0
        circle_weights = weights[kinds].sum(0)
        lightest = int(circle_weights.min(initial=(self._catalogue.size + 1) * _SCALE))
        shares = np.zeros(len(self._profits))
        shares[self._loaded] = loaded_shares
        return Weighing(int(weights @ counts), lightest, circle_weights - lightest, shares[allowed])

    def _load(self, indices: Ints) -> None:
        kinds = self._catalogue.kinds[:, indices].T
        copies = self._catalogue.copies[:, indices].T
        # The last entry of each run of one kind says how many of it the circle takes.
        last = copies > 0
        last[:, :-1] &= kinds[:, :-1] != kinds[:, 1:]
        self._program.add(self._profits[indices], last.sum(1), kinds[last], copies[last])
        self._loaded = np.append(self._loaded, indices)
        self._is_loaded[indices] = True
