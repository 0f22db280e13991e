"""The best rounding found so far, and the plan that it makes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Generic

from ..budget import Budget
from ..query import find_plan
from ..results import K, Plan
from ..transfers import Dealt, Router
from .spans import Circles, Span, most_circles, round_circles


@dataclass(frozen=True)
class RoundedPlan(Generic[K]):
    """The rounded D of every node, and a plan whose `lower_bound` holds for every rounding."""

    debts: Mapping[K, int]
    plan: Plan[K]


class Best(Generic[K]):
    """Takes partitions and bounds from the searches, and reports each new `result`."""

    result: RoundedPlan[K]

    def __init__(
        self,
        nodes: Iterable[K],
        spans: Mapping[K, Span],
        unit: int,
        dealt: Dealt[K],
        on_progress: Callable[[RoundedPlan[K]], None] | None,
    ) -> None:
        self._everyone = dict.fromkeys(nodes, 0)
        self._nodes = [node for node, span in spans.items() if any(span)]
        self._unit = unit
        self._dealt = dealt
        self._on_progress = on_progress
        self.spans = [spans[node] for node in self._nodes]
        self.circles: Circles = []
        self.most = most_circles(self.spans)

    @property
    def is_proven(self) -> bool:
        return len(self.circles) == self.most

    def query(self, circles: Circles, budget: Budget) -> None:
        """Round within these circles, run Query on that rounding, and keep any shorter plan."""
        rounded = self._rounded(circles)
        is_only_rounding = not any(span.remainder for span in self.spans)

        def report(plan: Plan[K]) -> None:
            if is_only_rounding:
                self.most = min(self.most, len(self.spans) - plan.lower_bound)
            is_shorter = len(self.spans) - len(plan.transfers) > len(self.circles)
            if is_shorter or is_only_rounding:
                self._publish(rounded, plan)

        find_plan(rounded, budget, self._dealt, None, report)

    def take(self, circles: Circles) -> None:
        """Go over to a partition that has at least as many circles as the best."""
        rounded = self._rounded(circles)
        groups = [[n for m in circle if (n := self._nodes[m]) in rounded] for circle in circles]
        transfers = Router(rounded, self._dealt).route_members(filter(None, groups))
        self._publish(rounded, Plan(transfers, 0))

    def limit(self, most: int) -> None:
        """Take a proof that no rounding has more than `most` circles."""
        if most < self.most:
            self.most = most
            self._publish(self.result.debts, self.result.plan)

    def _rounded(self, circles: Circles) -> dict[K, int]:
        units = zip(self._nodes, round_circles(self.spans, circles), strict=True)
        return {node: count * self._unit for node, count in units if count}

    def _publish(self, rounded: Mapping[K, int], plan: Plan[K]) -> None:
        position = {node: member for member, node in enumerate(self._nodes)}
        self.circles = [[position[node]] for node in self._nodes if not rounded.get(node)]
        for circle in plan.circles:
            self.circles.append(sorted({position[node] for line in circle for node in line[:2]}))
        plan = Plan(plan.circles, len(self.spans) - self.most)
        self.result = RoundedPlan({**self._everyone, **rounded}, plan)
        if self._on_progress:
            self._on_progress(self.result)
