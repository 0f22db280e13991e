"""The search itself: a partition and a bound that are improved until they meet.

A first partition comes from `packing` and a first bound from `relaxation`. Then these tactics take
turns, the next turn going to whichever has done least work (an algorithm portfolio):

- `branching` looks for as many circles as the bound. If it searches everywhere and finds none, the
  bound falls by one.
- Repacking dissolves a few circles and packs their members again (large-neighbourhood search).
- `diving` joins in where circles are large and amounts are modest.

Work is counted and never timed, so a search that finishes always gives the same answer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle
from math import inf
from random import Random

import numpy as np

from ..arrays import Ints
from ..budget import Budget
from ..circles import EXACT_LIMIT, Partition, without
from ..dp import split_exactly
from ..zero_sums import SHORT_LIST, split_by_listing
from .branching import MOST_KINDS, Tree, deepen
from .catalogue import Catalogue
from .diving import Dive
from .knapsack import is_affordable, lightest_circles
from .multisets import circle_of
from .packing import pack
from .relaxation import Relaxation
from .scarce_side import most_circles_by_scarce_side

Report = Callable[[Partition, int], object]

_NEIGHBOURHOODS = (30, 45, 60, 90, 130, 200, 300)
"""How many members to repack together, in turn."""
_LARGE_CIRCLE = 7
"""A partition with a circle of this size may need more than a catalogue can see."""
_VERY_LARGE_CIRCLE = 12
"""With this average size a catalogue is rarely of use, and diving gets a head start."""
_HEAD_START = 500_000
_IDLE_WORK = 20_000


class Search:
    """Improves `best`, a partition of sorted `debts` without pairs, and `most`, its bound."""

    def __init__(
        self, debts: Sequence[int], start: Partition, budget: Budget, report: Report | None = None
    ) -> None:
        self._debts = debts
        self._budget = budget
        self._report = report
        self._random = Random(0)
        self.best = start
        self.most = most_circles_by_scarce_side(debts, budget)

    def maximize(self) -> None:
        """Go on until the partition is proven best, or the budget raises Stopped."""
        self._publish()
        if self._is_unproven():
            self._start()
        tactics = [self._branch(lambda: self.most), self._repack()]
        if self._suits_diving():
            tactics.append(self._dive())
            if len(self._debts) >= _VERY_LARGE_CIRCLE * len(self.best):
                self._take_turns(tactics[-1:], self._is_unproven, _HEAD_START)
        if self._is_unproven() and len(set(self._debts)) <= MOST_KINDS:
            self._weigh()
        self._take_turns(tactics, self._is_unproven, inf)

    def reaches(self, wanted: int, most_work: int) -> bool | None:
        """Whether there are `wanted` circles, or None if `most_work` did not tell."""
        tactics = [self._repack(), self._branch(lambda: wanted)]
        if self._suits_diving():
            tactics.append(self._dive())
        self._take_turns(tactics, lambda: len(self.best) < wanted <= self.most, most_work)
        return None if len(self.best) < wanted <= self.most else len(self.best) >= wanted

    def _is_unproven(self) -> bool:
        return len(self.best) < self.most

    def _suits_diving(self) -> bool:
        if not self._is_unproven():
            return False
        return max(map(len, self.best), default=0) >= _LARGE_CIRCLE and is_affordable(self._debts)

    def _take_turns(
        self, tactics: list[Iterator[None]], go_on: Callable[[], bool], most_work: float
    ) -> None:
        work = [0] * len(tactics)
        while go_on() and sum(work) < most_work:
            turn = work.index(min(work))
            before = self._budget.work
            next(tactics[turn])
            # An idle tactic is charged too, or it would get every turn.
            work[turn] += self._budget.work - before or _IDLE_WORK

    def _start(self) -> None:
        if exact := split_by_listing(self._debts, SHORT_LIST, self._budget):
            self._offer(exact)
            self._limit(len(exact))
        else:
            self._replace([], self._debts)

    def _weigh(self) -> None:
        catalogue = Catalogue(self._debts, self._budget)
        if deepen(catalogue, len(self.best) + 1):
            relaxation = Relaxation(catalogue, self._budget)
            self._limit(relaxation.weigh(catalogue.counts, np.arange(len(catalogue))).most_circles)
        else:
            self._limit(len(self.best))

    def _branch(self, aim: Callable[[], int]) -> Iterator[None]:
        """Search for `aim()` circles, and start afresh whenever that changes."""
        while True:
            wanted, tree = aim(), Tree(self._budget)
            steps = tree.split(self._debts, wanted)
            try:
                while aim() == wanted:
                    next(steps)
                    yield
            except StopIteration as end:
                if end.value:
                    self._offer(end.value)
                elif tree.exhaustive:
                    self._limit(wanted - 1)
            yield
            while aim() == wanted:
                yield

    def _dive(self) -> Iterator[None]:
        values = sorted(set(self._debts))
        start = np.array([[circle.count(value) for value in values] for circle in self.best])
        dive = Dive(start, partial(lightest_circles, values), self._random, self._budget)
        for most in dive.bounds():
            self._limit(most)
            yield
        while True:
            rows, left = yield from dive.descend(len(self.best) + 1, _is_small)
            rest = circle_of(values, left)
            if _is_small(left):
                self._budget.spend(200 + 2 ** len(rest) // 2000)
            last = split_exactly(rest) if _is_small(left) else [rest]
            self._offer([circle_of(values, row) for row in rows] + last)
            yield

    def _repack(self) -> Iterator[None]:
        """Dissolve the largest circle with some others, and pack their members anew."""
        for width in cycle(_NEIGHBOURHOODS):
            self._budget.spend(100 + len(self._debts) // 5)
            kept = sorted(self.best, key=lambda circle: len(circle) ** 2 * self._random.random())
            freed = list(kept.pop(kept.index(max(kept, key=len))))
            enough = max(width, len(freed) + 1)
            while kept and len(freed) < enough:
                freed += kept.pop()
            self._replace(kept, sorted(freed))
            yield

    def _replace(self, kept: Partition, freed: Sequence[int]) -> None:
        """Offer `kept` with a packing of the others, even a packing that was cut short."""
        circles: Partition = []
        try:
            pack(freed, self._random, self._budget, circles)
        finally:
            unpacked = tuple(without(freed, circles))
            self._offer(kept + circles + [unpacked] * bool(unpacked))

    def _offer(self, partition: Partition) -> None:
        """Keep a better partition, or an equal one, which gives repacking a new place to start."""
        gain = len(partition) - len(self.best)
        if gain >= 0:
            self.best = partition
        if gain > 0:
            self._publish()

    def _limit(self, most: int) -> None:
        if most < self.most:
            self.most = most
            self._publish()

    def _publish(self) -> None:
        if self._report:
            self._report(self.best, self.most)


def _is_small(counts: Ints) -> bool:
    return int(counts.sum()) <= EXACT_LIMIT
