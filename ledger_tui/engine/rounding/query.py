"""Query over all roundings: choose the rounding, and lay out its transfers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from typing import Generic

from ..budget import Budget, Cancelled, Stopped
from ..query import find_plan
from ..results import K, Plan
from ..transfers import Dealt, Router
from .spans import Circles, Span, clear_whole_pairs, most_circles, round_circles

PROVEN_LIMIT = 20
"""Up to this many unsettled members are solved exactly, whatever the time limit."""
_TIMED_LIMIT = 24
"""Up to this many are solved exactly if there is time: it takes seconds."""


@dataclass(frozen=True)
class RoundedPlan(Generic[K]):
    """The rounded D of every node, and a plan whose `lower_bound` holds for every rounding."""

    debts: Mapping[K, int]
    plan: Plan[K]


def find_rounded_plan(
    debts: Mapping[K, int],
    unit: int,
    time_limit: float = 10.0,
    *,
    cancelled: Cancelled | None = None,
    on_progress: Callable[[RoundedPlan[K]], None] | None = None,
    dealt: Dealt[K] | None = None,
) -> RoundedPlan[K]:
    """The fewest transfers when each debt goes to one of its two neighbouring multiples of `unit`.

    Among the shortest plans, small differences are preferred. `on_progress` gets a plan at once
    and each improvement. When time runs out or `cancelled()` holds, the best so far is returned.
    """
    budget = Budget(time_limit, cancelled)
    best = _Best(debts, unit, dealt or (lambda a, b: False), on_progress)
    spans = best.spans
    if not any(span.remainder for span in spans):
        best.start_from_nearest(budget)
        return best.result
    best.start_from_nearest(Budget(time_limit / 2, cancelled))
    size = len(clear_whole_pairs(spans)[1])
    with suppress(Stopped):
        if size <= PROVEN_LIMIT:
            _solve_exactly(best, unit, Budget(inf, cancelled))
            return best.result
        from .search import better_splits

        if not best.result.plan.optimal:
            for circles in better_splits(spans, best.circles, budget):
                best.offer(circles)
                if best.result.plan.optimal:
                    break
        if size <= _TIMED_LIMIT:
            _solve_exactly(best, unit, budget)
    return best.result


def round_for_treasurer(debts: Mapping[K, int], unit: int, treasurer: K) -> dict[K, int]:
    """The rounding that leaves the treasurer fewest people to deal with, then the fairest."""
    spans = _spans(debts, unit)
    if treasurer not in debts:
        raise KeyError(f"unknown node {treasurer!r}")

    def cost_of_rounding_up(node: K) -> tuple[int, int]:
        span = spans[node]
        transfers = 0 if node == treasurer else bool(span.ceiling) - bool(span.floor)
        return transfers, -span.remainder

    rounded = {node: debt - debt % unit for node, debt in debts.items()}
    candidates = sorted((node for node in spans if spans[node].remainder), key=cost_of_rounding_up)
    for node in candidates[: -sum(rounded.values()) // unit]:
        rounded[node] += unit
    return rounded


class _Best(Generic[K]):
    """The best partition and bound so far, and the result that they make."""

    result: RoundedPlan[K]
    circles: Circles

    def __init__(
        self,
        debts: Mapping[K, int],
        unit: int,
        dealt: Dealt[K],
        on_progress: Callable[[RoundedPlan[K]], None] | None,
    ) -> None:
        by_node = _spans(debts, unit)
        self.spans = list(by_node.values())
        self._nodes = list(by_node)
        self._settled = dict.fromkeys(debts, 0)
        self._unit = unit
        self._dealt = dealt
        self._on_progress = on_progress
        self._lower_bound = len(self.spans) - most_circles(self.spans)

    def start_from_nearest(self, budget: Budget) -> None:
        """Round to the nearest, and let the engine settle that."""
        nearest = self._rounded([list(range(len(self.spans)))])
        only_rounding = not any(span.remainder for span in self.spans)

        def report(plan: Plan[K]) -> None:
            if only_rounding:
                self._lower_bound = max(self._lower_bound, plan.lower_bound)
            self._publish(nearest, Plan(plan.circles, self._lower_bound))

        find_plan(nearest, budget, self._dealt, None, report)

    def offer(self, circles: Circles) -> None:
        """Take a partition that has at least as many circles as the best."""
        rounded = self._rounded(circles)
        groups = [[n for m in circle if (n := self._nodes[m]) in rounded] for circle in circles]
        transfers = Router(rounded, self._dealt).route_members(filter(None, groups))
        self._publish(rounded, Plan(transfers, self._lower_bound))

    def limit(self, most: int) -> None:
        """Take a proof that no rounding has more than `most` circles."""
        if len(self.spans) - most > self._lower_bound:
            self._lower_bound = len(self.spans) - most
            self._publish(self.result.debts, Plan(self.result.plan.circles, self._lower_bound))

    def _rounded(self, circles: Circles) -> dict[K, int]:
        units = zip(self._nodes, round_circles(self.spans, circles), strict=True)
        return {node: count * self._unit for node, count in units if count}

    def _publish(self, rounded: Mapping[K, int], plan: Plan[K]) -> None:
        position = {node: member for member, node in enumerate(self._nodes)}
        self.circles = [[position[node]] for node in self._nodes if not rounded.get(node)]
        for circle in plan.circles:
            self.circles.append(sorted({position[node] for line in circle for node in line[:2]}))
        self.result = RoundedPlan({**self._settled, **rounded}, plan)
        if self._on_progress:
            self._on_progress(self.result)


def _solve_exactly(best: _Best[K], unit: int, budget: Budget) -> None:
    """No rounding has smaller differences than the nearest, so only a shorter plan replaces it."""
    from .exact import fairer_splits, split_exactly

    nearest = round_circles(best.spans, [range(len(best.spans))])
    if not best.result.plan.optimal:
        circles = split_exactly(best.spans, budget)
        if len(circles) > len(best.circles):
            best.offer(circles)
        best.limit(len(circles))
    if round_circles(best.spans, best.circles) != nearest:
        for circles in fairer_splits(best.spans, best.circles, unit, budget):
            best.offer(circles)


def _spans(debts: Mapping[K, int], unit: int) -> dict[K, Span]:
    """The unsettled nodes, in the order of their keys so that two copies of a group agree."""
    for amount in (unit, *debts.values()):
        if not isinstance(amount, int) or isinstance(amount, bool):
            raise TypeError(f"an amount must be an int, not {amount!r}")
    if unit <= 0:
        raise ValueError(f"the unit must be positive, not {unit}")
    if total := sum(debts.values()):
        raise ValueError(f"the debts must sum to zero, not to {total}")
    nodes = [node for node, debt in debts.items() if debt]
    with suppress(TypeError):
        nodes = sorted(nodes)  # type: ignore[type-var]
    return {node: Span(*divmod(debts[node], unit)) for node in nodes}
