"""Bounds and partitions over all roundings of a large group, by the engine's column generation.

A kind is now a floor and a ceiling, and the knapsack may take each member at either. Two more
kinds stand for being rounded up and being rounded down. Every rounding that sums to zero has the
same number of each, so a partition under any rounding uses up exactly the same counts. The bound,
the total weight over that of the lightest circle, therefore holds for every rounding.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from ..arrays import Ints
from ..budget import Budget
from ..search.diving import Dive
from ..search.knapsack import Option, lightest_of_lots
from .exact import split_exactly
from .spans import Circles, Span, round_circles

_UP, _DOWN = 0, 1
_MOST_CELLS = 50_000_000
_SMALL = 16
"""The last so many members of a dive are split exactly."""


def is_affordable(spans: Sequence[Span]) -> bool:
    """Whether the amounts are small enough for a knapsack to take a fraction of a second."""
    totals = sum(abs(span.floor) + 1 for span in spans) // 2
    return totals * len(spans) <= _MOST_CELLS


class RoundingDive:
    """For `spans` that `is_affordable` accepts, and any partition of them."""

    def __init__(self, spans: Sequence[Span], start: Circles, budget: Budget) -> None:
        self._spans = spans
        self._budget = budget
        holders: dict[tuple[int, int], list[int]] = {}
        for member, span in enumerate(spans):
            holders.setdefault((span.floor, span.ceiling), []).append(member)
        self._holders = dict(enumerate(holders.values(), _DOWN + 1))
        self._options = {
            kind: [Option(floor, (kind, _DOWN)), Option(ceiling, (kind, _UP))]
            if floor < ceiling
            else [Option(floor, (kind,))]
            for kind, (floor, ceiling) in zip(self._holders, holders, strict=True)
        }
        self._dive = Dive(self._rows(start), self._lightest_circles, Random(0), budget)

    def bounds(self) -> Iterator[int]:
        """Upper bounds on the number of circles under any rounding."""
        return self._dive.bounds()

    def descend(self, wanted: int) -> Circles:
        """One try for a partition, ended early once it cannot have `wanted` circles."""
        steps = self._dive.descend(wanted, lambda counts: int(counts[_DOWN + 1 :].sum()) <= _SMALL)
        try:
            while True:
                next(steps)
        except StopIteration as end:
            rows, _ = end.value
        free = {kind: members.copy() for kind, members in self._holders.items()}
        circles = [[free[kind].pop() for kind in free for _ in range(row[kind])] for row in rows]
        rest = [member for members in free.values() for member in members]
        if len(rest) > _SMALL:
            return [*circles, rest]
        last = split_exactly([self._spans[member] for member in rest], self._budget)
        return circles + [[rest[index] for index in circle] for circle in last]

    def _rows(self, circles: Circles) -> Ints:
        kind_of = {member: kind for kind, members in self._holders.items() for member in members}
        rounded = round_circles(self._spans, circles)
        rows = np.zeros((len(circles), _DOWN + 1 + len(self._holders)), np.int64)
        for row, circle in zip(rows, circles, strict=True):
            for member in circle:
                option = self._options[kind_of[member]][rounded[member] - self._spans[member].floor]
                row[list(option.kinds)] += 1
        return rows

    def _lightest_circles(
        self, counts: Ints, weights: Ints, most: int, budget: Budget
    ) -> tuple[int, Ints]:
        """A member rounded to zero is a circle alone, and would only make another heavier."""
        lots: list[list[Option]] = []
        alone: list[Ints] = []
        have = counts.tolist()
        for kind, options in self._options.items():
            possible = [option for option in options if all(have[k] for k in option.kinds)]
            alone += [np.bincount(o.kinds, minlength=len(have)) for o in possible if not o.debt]
            if lot := [option for option in possible if option.debt]:
                lots += [lot] * have[kind]
        circles = np.vstack([counts, *alone])
        if len({lot[0].debt > 0 for lot in lots}) == 2:
            circles = np.vstack((circles, lightest_of_lots(lots, weights, most, budget)[1]))
        return int((circles @ weights).min()), circles
