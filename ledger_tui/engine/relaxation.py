"""An upper bound on the number of circles: suggested by a linear program, proven in integers.

Give every member a weight. If each circle that could be used weighs at least `lightest`, there is
room for no more than `total // lightest` of them. That holds for any weights at all and is checked
here in integer arithmetic, so no tolerance of HiGHS can turn into a false proof.

The best weights are the duals of packing the catalogue's circles fractionally. Every member weighs
at least 1, so a circle too large for the catalogue weighs at least its size, and a listed circle
profits by the members that it saves on that.
"""

from __future__ import annotations

from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from .budget import Budget
from .catalogue import Catalogue
from .joins import Ints

Floats = NDArray[np.float64]

_SCALE = 1 << 24
_TOLERANCE = 1e-6
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_PIVOTS_BY_ROWS = 150_000
"""HiGHS hands back control after this many pivots divided by its rows: some 20 ms."""


class Weighing(NamedTuple):
    total: int
    lightest: int
    excess: Ints
    """For each circle that was weighed, its weight beyond `lightest`."""
    shares: Floats
    """For each circle that was weighed, how much of it the fractional packing uses."""

    @property
    def most_circles(self) -> int:
        return self.total // self.lightest

    def slack(self, circles: int) -> int:
        """The excess that a partition into so many circles can afford in all."""
        return self.total - circles * self.lightest


class Relaxation:
    """One program for a catalogue. It holds only the circles that have ever been worth adding,
    and restarts from its last basis as members and circles come and go."""

    def __init__(self, catalogue: Catalogue, budget: Budget) -> None:
        self._catalogue = catalogue
        self._budget = budget
        self._profits = catalogue.size + 1 - catalogue.sizes
        self._limits: Ints = catalogue.counts[:-1]
        self._loaded: Ints = np.zeros(0, np.int64)
        self._is_loaded = np.zeros(len(catalogue), bool)
        self._is_open = np.zeros(0, bool)
        rows = len(self._limits)
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)
        highs.setOptionValue("simplex_iteration_limit", max(100, _PIVOTS_BY_ROWS // max(rows, 150)))
        none = np.zeros(0, np.int32)
        floors = np.full(rows, -np.inf)
        highs.addRows(rows, floors, self._limits.astype(float), 0, none, none, np.zeros(0))

    def weigh(self, counts: Ints, alive: Ints) -> Weighing:
        """Bound the partitions of `counts` whose catalogued circles are all among `alive`."""
        self._restrict(counts, alive)
        kinds = self._catalogue.kinds.take(alive, 1)
        duals, loaded_shares = self._solve(_DUAL_SIMPLEX)
        while True:
            self._budget.spend(kinds.size // 200)
            gains = self._profits[alive] - duals[kinds].sum(0)
            entering = np.flatnonzero((gains > _TOLERANCE) & ~self._is_loaded[alive])
            if not len(entering):
                break
            best = np.argsort(-gains[entering], kind="stable")[: 3 * len(counts)]
            self._load(alive[entering[best]])
            duals, loaded_shares = self._solve(_PRIMAL_SIMPLEX)
        weights = _SCALE + np.ceil(duals * _SCALE).astype(np.int64)
        weights[-1] = 0
        heft = weights[kinds].sum(0)
        lightest = int(heft.min(initial=(self._catalogue.size + 1) * _SCALE))
        shares = np.zeros(len(self._profits))
        shares[self._loaded] = loaded_shares
        return Weighing(int(weights @ counts), lightest, heft - lightest, shares[alive])

    def _restrict(self, counts: Ints, alive: Ints) -> None:
        for row in np.flatnonzero(counts[:-1] != self._limits).tolist():
            self._highs.changeRowBounds(row, -np.inf, float(counts[row]))
        self._limits = counts[:-1]
        is_alive = np.zeros(len(self._profits), bool)
        is_alive[alive] = True
        is_open = is_alive[self._loaded]
        changed = np.flatnonzero(is_open != self._is_open).astype(np.int32)
        ceilings = np.where(is_open[changed], np.inf, 0)
        self._highs.changeColsBounds(len(changed), changed, np.zeros(len(changed)), ceilings)
        self._is_open = is_open

    def _load(self, indices: Ints) -> None:
        kinds = self._catalogue.kinds[:, indices].T
        copies = self._catalogue.copies[:, indices].T
        # The last entry of each run of one kind says how many of it the circle takes.
        last = copies > 0
        last[:, :-1] &= kinds[:, :-1] != kinds[:, 1:]
        lengths = last.sum(1)
        count = len(indices)
        self._highs.addCols(
            count,
            -self._profits[indices].astype(float),
            np.zeros(count),
            np.full(count, np.inf),
            int(lengths.sum()),
            (lengths.cumsum() - lengths).astype(np.int32),
            kinds[last].astype(np.int32),
            copies[last].astype(float),
        )
        self._loaded = np.append(self._loaded, indices)
        self._is_loaded[indices] = True
        self._is_open = np.append(self._is_open, np.ones(count, bool))

    def _solve(self, strategy: int) -> tuple[Floats, Floats]:
        """The duals, with 0 for the spare kind, and the shares of the loaded circles."""
        rows = len(self._limits)
        if not len(self._loaded):
            return np.zeros(rows + 1), np.zeros(0)
        self._highs.setOptionValue("simplex_strategy", strategy)
        while True:
            self._highs.run()
            pivots = int(self._highs.getInfoValue("simplex_iteration_count")[1])
            self._budget.spend(200 + len(self._loaded) // 2 + max(pivots, 0) * (8 + rows // 12))
            if self._highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        solution = self._highs.getSolution()
        duals = np.nan_to_num(-np.array([*solution.row_dual, 0]))
        return duals.clip(0, self._catalogue.size), np.array(solution.col_value)
