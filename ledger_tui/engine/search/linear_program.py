"""The one place that calls HiGHS: a linear program that packs circles fractionally.

A row is a kind of debt, limited by how many members have it, and a column is a circle. What HiGHS
answers is only ever a suggestion, which the callers check in integers.
"""

from __future__ import annotations

import highspy
import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..budget import Budget

TOLERANCE = 1e-6
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_ANY_THREADS = 0
_PIVOTS_BY_ROWS = 100_000
"""HiGHS hands back control after this many pivots divided by its rows: some 15 ms."""


class LinearProgram:
    """Restarts from its last basis as members and circles come and go."""

    def __init__(self, counts: Ints, budget: Budget) -> None:
        self._budget = budget
        self._counts = counts
        self._is_open = np.zeros(0, bool)
        self._strategy = _PRIMAL_SIMPLEX
        rows = len(counts)
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)
        highs.setOptionValue("simplex_iteration_limit", max(50, _PIVOTS_BY_ROWS // max(rows, 150)))
        none = np.zeros(0, np.int32)
        highs.addRows(
            rows, np.full(rows, -np.inf), counts.astype(float), 0, none, none, np.zeros(0)
        )

    def add(self, profits: Ints, lengths: Ints, kinds: Ints, copies: Ints) -> None:
        """Add circles. Each has its `lengths` of the entries in `kinds` and `copies`, in turn."""
        count = len(profits)
        self._highs.addCols(
            count,
            -profits.astype(float),
            np.zeros(count),
            np.full(count, np.inf),
            len(kinds),
            (lengths.cumsum() - lengths).astype(np.int32),
            kinds.astype(np.int32),
            copies.astype(float),
        )
        self._is_open = np.append(self._is_open, np.ones(count, bool))
        self._strategy = _PRIMAL_SIMPLEX

    def restrict(self, counts: Ints, is_open: NDArray[np.bool]) -> None:
        """Set the members that there are, and which of the added circles may be used."""
        for row in np.flatnonzero(counts != self._counts).tolist():
            self._highs.changeRowBounds(row, -np.inf, float(counts[row]))
        changed = np.flatnonzero(is_open != self._is_open).astype(np.int32)
        ceilings = np.where(is_open[changed], np.inf, 0)
        self._highs.changeColsBounds(len(changed), changed, np.zeros(len(changed)), ceilings)
        self._counts, self._is_open = counts, is_open
        self._strategy = _DUAL_SIMPLEX

    def solve(self) -> tuple[Floats, Floats]:
        """The dual of each kind, and the share of each circle.

        If HiGHS fails they are all zero, which weakens the search but cannot mislead it.
        """
        rows, columns = len(self._counts), len(self._is_open)
        self._highs.setOptionValue("simplex_strategy", self._strategy)
        while columns and self._run() != highspy.HighsStatus.kError:
            pivots = int(self._highs.getInfoValue("simplex_iteration_count")[1])
            self._budget.spend(200 + columns // 2 + max(pivots, 0) * (8 + rows // 12))
            status = self._highs.getModelStatus()
            if status == highspy.HighsModelStatus.kOptimal:
                solution = self._highs.getSolution()
                return (-np.array(solution.row_dual)).clip(0), np.array(solution.col_value)
            if status != highspy.HighsModelStatus.kIterationLimit:
                break
        return np.zeros(rows), np.zeros(columns)

    def _run(self) -> highspy.HighsStatus:
        """Run HiGHS without disturbing a host program that uses it too.

        The first run in a thread starts a scheduler there, and later runs that ask it for another
        number of threads fail. So ours is ended after each run, and a host's is used as it is.
        """
        self._highs.setOptionValue("threads", 1)
        status = self._highs.run()
        if status != highspy.HighsStatus.kError:
            highspy.Highs.resetGlobalScheduler(False)
            return status
        self._highs.setOptionValue("threads", _ANY_THREADS)
        return self._highs.run()
