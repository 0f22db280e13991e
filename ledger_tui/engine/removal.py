"""RemoveNode: the smallest circles around a member that keep the whole plan minimal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import Generic

from .budget import Budget
from .circles import EXACT_LIMIT, Circle, without
from .results import Choice, Choices, K, Plan
from .transfers import Dealt, Router, debts_of

MOST_CHOICES = 20


class Removals(Generic[K]):
    """Answers RemoveNode for one state of the debts."""

    def __init__(self, debts: Mapping[K, int], plan: Plan[K]) -> None:
        self._debts = debts
        self.plan = plan

    def choices(self, leaver: K, budget: Budget, dealt: Dealt[K]) -> Choices[K]:
        transfer_count = len(self.plan.transfers)
        if leaver not in self._debts:
            return Choices((Choice((leaver,), ()),), True, False, transfer_count)
        router = Router(self._debts, dealt)
        debt = self._debts[leaver]
        complete = True
        circles: list[Circle]
        if -debt in router.holders:
            circles = [(-abs(debt), abs(debt))]
        elif len(self._debts) <= EXACT_LIMIT:
            from .layers import smallest_circles

            others = without(self._debts.values(), [(debt,)])
            circles, _ = smallest_circles(debt, others, MOST_CHOICES + 1)
        else:
            known = (debts_of(circle, self._debts) for circle in self.plan.circles)
            circles, complete = [min((c for c in known if debt in c), key=len)], False
        seatings = (
            others for circle in circles for others in _seatings(circle, leaver, debt, router)
        )
        found = list(islice(seatings, MOST_CHOICES + 1))
        listed = tuple(
            Choice((leaver, *others), router.route_leaver(leaver, others))
            for others in found[:MOST_CHOICES]
        )
        more = len(found) > MOST_CHOICES or not complete
        remaining = transfer_count - (len(circles[0]) - 1)
        return Choices(listed, complete and self.plan.optimal, more, remaining)


def _seatings(circle: Circle, leaver: K, debt: int, router: Router[K]) -> Sequence[tuple[K, ...]]:
    """The first ways to fill the rest of a circle with members who have its debts."""
    seatings: list[tuple[K, ...]] = [()]
    for wanted, count in Counter(without(circle, [(debt,)])).items():
        holders = [node for node in router.holders[wanted] if node != leaver]
        grown: Iterator[tuple[K, ...]] = (
            seated + added for seated in seatings for added in combinations(holders, count)
        )
        seatings = list(islice(grown, MOST_CHOICES + 1))
    return seatings
