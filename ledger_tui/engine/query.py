"""Query: clear the pairs, split the rest into the most circles, and lay out the transfers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from .budget import Budget, Stopped
from .circles import (
    EXACT_LIMIT,
    Partition,
    clear_pairs,
    largest_first_circles,
    most_circles,
    without_pairs,
)
from .dp import split_exactly
from .results import K, Plan, Transfer
from .transfers import Dealt, Router, by_circle, check_clears, debts_of


def find_plan(
    debts: Mapping[K, int],
    budget: Budget,
    dealt: Dealt[K],
    start: Sequence[Transfer[K]] | None,
    on_progress: Callable[[Plan[K]], None] | None,
) -> Plan[K]:
    """The best plan for the unsettled members in `debts` that the budget allows."""
    router = Router(debts, dealt)
    pairs, rest = clear_pairs(debts.values())
    best: Plan[K] | None = None
    if start is not None:
        check_clears(start, debts)
        best = Plan(by_circle([Transfer(*transfer) for transfer in start]), -1)

    def report(partition: Partition, most: int) -> Plan[K]:
        """Keep the transfers already reported unless `partition` needs fewer."""
        nonlocal best
        lower_bound = len(rest) + len(pairs) - most
        if best is None or len(rest) + len(pairs) - len(partition) < len(best.transfers):
            best = Plan(router.route(pairs + partition), lower_bound)
        elif lower_bound > best.lower_bound:
            best = Plan(best.circles, lower_bound)
        else:
            return best
        if on_progress:
            on_progress(best)
        return best

    if len(rest) <= EXACT_LIMIT:
        partition = split_exactly(rest)
        return report(partition, len(partition))

    known = [without_pairs(largest_first_circles(list(debts.values())))]
    known.append(largest_first_circles(rest))
    if best is not None:
        known.append(without_pairs([debts_of(circle, debts) for circle in best.circles]))
    partition, most = max(known, key=len), most_circles(rest)
    plan = report(partition, most)
    if plan.optimal:
        return plan
    with suppress(Stopped):
        budget.spend()
        from .search.portfolio import Search

        Search(rest, partition, budget, report).maximize()
    return best or plan
