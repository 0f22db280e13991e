"""Query over all roundings.

It starts from rounding to the nearest. No rounding has smaller differences than that one, so only
a shorter plan replaces it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from math import inf

from ..budget import Budget, Cancelled, Stopped
from ..circles import EXACT_LIMIT, require_debts, require_int
from ..results import K
from ..transfers import Dealt
from .best import Best, RoundedPlan
from .exact import fairer_splits, split_exactly
from .spans import Circles, Span, clear_whole_pairs, pairs_first

PROVEN_LIMIT = 20
"""Up to this many unsettled members are solved exactly, whatever the time limit."""
_QUICK_DIVE = 100
"""With more members a dive takes seconds, so a greedy rounding is tried first."""
_MOST_DIVES = 40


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
    best = Best(debts, _spans(debts, unit), unit, dealt or (lambda a, b: False), on_progress)
    nearest = [list(range(len(best.spans)))]
    if not any(span.remainder for span in best.spans):
        best.query(nearest, budget)
        return best.result
    best.query(nearest, budget.half())
    size = len(clear_whole_pairs(best.spans)[1])
    with suppress(Stopped):
        if size <= PROVEN_LIMIT:
            _solve_exactly(best, unit, Budget(inf, cancelled))
        elif not best.is_proven:
            _search(best, size, budget)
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


def _solve_exactly(best: Best[K], unit: int, budget: Budget) -> None:
    circles = best.circles if best.is_proven else split_exactly(best.spans, budget)
    if len(circles) > len(best.circles):
        best.take(circles)
        best.limit(len(circles))
        for fairer in fairer_splits(best.spans, circles, unit, budget):
            best.take(fairer)
    best.limit(len(circles))


def _search(best: Best[K], size: int, budget: Budget) -> None:
    """Improve the plan and the bound until they meet, or until nothing more is to be tried."""
    budget.spend()
    from .rounded_diving import RoundingDive, is_affordable

    def offer(circles: Circles) -> None:
        if len(circles) > len(best.circles):
            best.take(circles)

    can_dive = is_affordable(best.spans)
    if size > _QUICK_DIVE or not can_dive:
        best.query(pairs_first(best.spans), budget.half() if can_dive else budget)
    if can_dive and not best.is_proven:
        dive = RoundingDive(best.spans, best.circles, budget)
        for most in dive.bounds():
            best.limit(most)
        for _ in range(_MOST_DIVES):
            if not best.is_proven:
                offer(dive.descend(len(best.circles) + 1))
    if size <= EXACT_LIMIT and not best.is_proven:
        offer(split_exactly(best.spans, budget))
        best.limit(len(best.circles))


def _spans(debts: Mapping[K, int], unit: int) -> dict[K, Span]:
    """The nodes in the order of their keys, if they have one, so that copies of a group agree."""
    require_debts(debts.values())
    require_int(unit)
    if unit <= 0:
        raise ValueError(f"the unit must be positive, not {unit}")
    nodes = list(debts)
    with suppress(TypeError):
        nodes = sorted(nodes)  # type: ignore[type-var]
    return {node: Span(*divmod(debts[node], unit)) for node in nodes}
