"""RemoveNode in a group too large for `dp`.

The circles that hold the leaver are tried from the smallest up, in a fixed order. One keeps the
plan minimal exactly when the others still split into one circle fewer. That is a search of its
own, but it starts from the known plan with only a few circles broken, and mostly ends at once.
The circle that the plan itself gives the leaver is always there to fall back on. Where
the circles grow too large to list, `knapsack` supplies a few and a size that none can be below.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import comb, prod

from ..budget import Budget, Stopped
from ..circles import (
    ChoiceCircles,
    Circle,
    Partition,
    clear_pairs,
    members_of,
    without,
    without_pairs,
)
from ..zero_sums import SHORT_LIST, list_zero_sums
from .catalogue import ESSENTIAL
from .knapsack import is_affordable, smallest_circles_with
from .multisets import Multisets
from .portfolio import Search

_WORK_IF_PROVEN = 2_000_000
_WORK_IF_UNPROVEN = 50_000
"""The work allowed for each circle tried. If the plan is unproven, no choice can be proven."""


class ChoiceSearch:
    """For sorted `debts` and the best `partition` known. Threads may share one."""

    def __init__(self, debts: Sequence[int], partition: Partition, proven: bool) -> None:
        self._debts = debts
        self._counts = Counter(debts)
        self._partition = partition
        self._most_work = _WORK_IF_PROVEN if proven else _WORK_IF_UNPROVEN
        self._multisets = Multisets(debts)
        self._verdicts: dict[Circle, bool | None] = dict.fromkeys(partition, True)
        self._tried_listing = False
        self._all_circles: list[Circle] | None = None

    def circles_for(self, debt: int, enough: int, budget: Budget) -> ChoiceCircles:
        """The best circles for a debt without an opposite. Stops once they give `enough` choices.

        One circle gives several choices where several members have the same debt.
        """
        fallback = min((circle for circle in self._partition if debt in circle), key=len)
        found: list[Circle] = []
        none_below, decided, finished = 3, True, False
        with suppress(Stopped):
            for size in range(3, len(fallback) + 1):
                candidates = self._candidates(debt, size, budget)
                if candidates is None:
                    if not is_affordable(self._debts):
                        break
                    samples = smallest_circles_with(debt, self._debts, enough, budget)
                    if decided:
                        none_below = max(none_below, len(samples[0]))
                    better = (circle for circle in samples if size <= len(circle) < len(fallback))
                    fallback = next((c for c in better if self._keeps_minimum(c, budget)), fallback)
                    break
                choices = 0
                for circle in candidates:
                    verdict = self._keeps_minimum(circle, budget)
                    decided &= verdict is not None
                    if verdict:
                        found.append(circle)
                        choices += self._choice_count(circle, debt)
                        if choices >= enough:
                            break
                if found:
                    finished = True
                    break
                if decided:
                    none_below = size + 1
        found = found or [fallback]
        return ChoiceCircles(
            found, smallest=len(found[0]) == none_below, complete=finished and decided
        )

    def _choice_count(self, circle: Circle, debt: int) -> int:
        """The ways to pick the leaver's partners for this circle."""
        return prod(
            comb(self._counts[other] - (other == debt), count - (other == debt))
            for other, count in Counter(circle).items()
        )

    def _candidates(self, debt: int, size: int, budget: Budget) -> Iterable[Circle] | None:
        """The circles of this size that hold `debt`, or None if they cannot all be listed."""
        budget.spend()
        if not self._tried_listing:
            self._all_circles = self._list_all(budget)
            self._tried_listing = True
        if self._all_circles is not None:
            return [c for c in self._all_circles if len(c) == size and debt in c]
        if not self._multisets.within_reach(size - 1, ESSENTIAL.look_ups, budget):
            return None
        kinds = self._multisets.summing_to(-debt, size - 1, ESSENTIAL.circles, budget)
        if kinds is None:
            return None
        values = self._multisets.values
        circles = (tuple(sorted([debt, *(values[kind] for kind in row)])) for row in kinds.T)
        return (circle for circle in circles if circle.count(debt) <= self._counts[debt])

    def _list_all(self, budget: Budget) -> list[Circle] | None:
        masks = list_zero_sums(self._debts, SHORT_LIST, budget)
        if masks is None:
            return None
        return sorted({members_of(side, self._debts) for mask in masks for side in (mask, ~mask)})

    def _keeps_minimum(self, circle: Circle, budget: Budget) -> bool | None:
        """Whether clearing `circle` costs the others no transfer, or None if that is unknown."""
        if circle not in self._verdicts:
            budget.spend()
            others = self._partition_without(circle)
            pairs, rest = clear_pairs(without(self._debts, [circle]))
            search = Search(rest, without_pairs(others), budget)
            wanted = len(self._partition) - 1 - len(pairs)
            self._verdicts[circle] = search.reaches(wanted, self._most_work)
        return self._verdicts[circle]

    def _partition_without(self, circle: Circle) -> Partition:
        """The known partition, with what `circle` leaves of the ones it draws on merged."""
        needed = Counter(circle)
        kept: Partition = []
        broken: list[int] = []
        for known in self._partition:
            if any(needed[debt] > 0 for debt in known):
                needed.subtract(known)
                broken += known
            else:
                kept.append(known)
        merged = tuple(without(broken, [circle]))
        return [*kept, merged] if merged else kept
