"""RemoveNode: the smallest circles around a member that keep the whole plan minimal.

A circle is first found as a list of debts, and then becomes one choice for each way to pick members
with those debts.

Pairs are not cleared first: half of a pair may be just who the leaver needs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice, product
from typing import TYPE_CHECKING, Generic

from .budget import Budget
from .circles import EXACT_LIMIT, ChoiceCircles, without
from .dp import smallest_circles
from .results import Choice, Choices, K, Plan
from .transfers import Dealt, Router, debts_of

if TYPE_CHECKING:
    from .search.choices import ChoiceSearch

_MOST_CHOICES = 20
_ENOUGH = _MOST_CHOICES + 1
"""Finding one choice more than can be listed shows that the list is incomplete."""


class ChoiceFinder(Generic[K]):
    """Answers RemoveNode for one state of the debts, and remembers what it has found out."""

    def __init__(self, debts: Mapping[K, int], plan: Plan[K]) -> None:
        self.plan = plan
        self._debts = debts
        self._partition = [debts_of(circle, debts) for circle in plan.circles]
        self._circles_by_debt: dict[int, ChoiceCircles] = {}
        self._search: ChoiceSearch | None = None

    def choices(self, leaver: K, budget: Budget, dealt: Dealt[K]) -> Choices[K]:
        """The ways for `leaver` to leave. A settled member has one, with no transfers."""
        transfer_count = len(self._debts) - len(self._partition)
        if leaver not in self._debts:
            return Choices((Choice((leaver,), ()),), True, False, transfer_count)
        router = Router(self._debts, dealt)
        debt = self._debts[leaver]
        best = self._circles_by_debt.get(debt) or self._find_circles(debt, budget)
        if best.complete:
            self._circles_by_debt[debt] = best
        partners = (
            others
            for circle in best.circles
            for others in _pick_members(without(circle, [(debt,)]), leaver, router.holders)
        )
        found = list(islice(partners, _ENOUGH))
        return Choices(
            tuple(
                Choice((leaver, *others), router.route_leaver(leaver, others))
                for others in found[:_MOST_CHOICES]
            ),
            optimal=best.smallest and self.plan.optimal,
            more=len(found) > _MOST_CHOICES or not best.complete,
            remaining=transfer_count - len(found[0]),
        )

    def _find_circles(self, debt: int, budget: Budget) -> ChoiceCircles:
        debts = sorted(self._debts.values())
        if -debt in debts:
            return ChoiceCircles([(-abs(debt), abs(debt))], smallest=True, complete=True)
        if len(self._partition) == 1 and self.plan.optimal:
            return ChoiceCircles(self._partition, smallest=True, complete=True)
        if len(debts) <= EXACT_LIMIT:
            circles = smallest_circles(debt, without(debts, [(debt,)]), _ENOUGH)
            return ChoiceCircles(circles, smallest=True, complete=True)
        if self._search is None:
            from .search.choices import ChoiceSearch

            self._search = ChoiceSearch(debts, self._partition, self.plan.optimal)
        return self._search.circles_for(debt, _ENOUGH, budget)


def _pick_members(
    debts: Sequence[int], leaver: K, holders: Mapping[int, Sequence[K]]
) -> Iterator[tuple[K, ...]]:
    """The first ways to pick members with these debts, other than the leaver."""
    ways = []
    for debt, count in Counter(debts).items():
        candidates = [node for node in holders[debt] if node != leaver]
        ways.append(islice(combinations(candidates, count), _ENOUGH))
    return (sum(picks, ()) for picks in product(*ways))
