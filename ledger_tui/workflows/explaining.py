"""Why a plan has as many transfers as it has: the zero-sum sets, and the circles chosen of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ledger_tui.engine import EXACT_LIMIT, AtomicSets, ZeroSumCount
from ledger_tui.group import Group
from ledger_tui.group.steady_plans import Cancelled
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.diagram.scene import Scene, circles_of
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import counted
from ledger_tui.workflows.reasons import Grounds

MOST_SETS = 200
_SECONDS_FOR_SETS = 2.0


class ZeroSumSet(NamedTuple):
    nodes: tuple[str, ...]
    """In the order of joining."""
    circle: int | None = None
    """Its number in the plan, if Query chose it."""


@dataclass(frozen=True)
class Structure:
    """One currency at one moment. The sets and their count are None while they are worked out."""

    standing: Standing
    plan: Settlement
    """Query's, whether or not the group settles through a treasurer."""
    atomic: AtomicSets[str] | None = None
    count: ZeroSumCount | None = None

    @property
    def active(self) -> int:
        return len(self.standing.nets(self.plan.currency))

    @cached_property
    def circles(self) -> list[ZeroSumSet]:
        return [
            ZeroSumSet(self.in_order(circle.people), circle.number)
            for circle in circles_of(self.plan.lines)
        ]

    @cached_property
    def sets(self) -> list[ZeroSumSet]:
        """The circles, which a list that is cut short may lack, and then the other atomic sets."""
        chosen = {circle.nodes for circle in self.circles}
        atomic = map(self.in_order, self.atomic or ())
        return [*self.circles, *(ZeroSumSet(nodes) for nodes in atomic if nodes not in chosen)]

    @property
    def is_one_set(self) -> bool:
        """Whether it is certain that no smaller group can settle alone."""
        return len(self.circles) == 1 and self.plan.optimal

    def in_order(self, nodes: Sequence[str]) -> tuple[str, ...]:
        return tuple(sorted(nodes, key=self._places.__getitem__))

    @cached_property
    def _places(self) -> dict[str, int]:
        return {member: place for place, member in enumerate(self.standing.members)}


def structure_of(
    group: Group,
    currency: Currency,
    seconds: float,
    cancelled: Cancelled = None,
    on_progress: Callable[[Structure], None] = lambda _: None,
) -> Structure:
    """`seconds` is for the plan. `on_progress` gets one at once, and each later finding."""
    solver, graph = group.plans.solver(currency), group.graph(currency).snapshot()
    found = Structure(solver.standing, solver.plan(0, cancelled=cancelled, treasurer=""))
    on_progress(found)
    atomic = graph.atomic_sets(MOST_SETS, time_limit=_SECONDS_FOR_SETS, cancelled=cancelled)
    on_progress(found := replace(found, atomic=atomic))
    found = replace(found, count=graph.count_zero_sums(cancelled=cancelled))
    if not found.plan.optimal:
        on_progress(found)
        found = replace(found, plan=solver.plan(seconds, cancelled=cancelled, treasurer=""))
    return found


def scene_of(plan: Settlement, grounds: Grounds) -> Scene:
    """A plan to draw, beside the paper's borrowing graph with one debt for each pair."""
    # The debts would not add up to a plan that leaves some entries for the next.
    debts = None if plan.left_out else grounds.debts
    scene = Scene.of(grounds.standing.name, plan.currency, circles_of(plan.lines), debts)
    is_adjusted = debts is not None and any(grounds.adjustments.values())
    return replace(scene, caveat="Before conversions and rounding." * is_adjusted)


def arithmetic(structure: Structure) -> str:
    """`4 unsettled − 2 circles = 2 transfers`."""
    circles = counted(len(structure.circles), "circle")
    transfers = counted(len(structure.plan.lines), "transfer")
    return f"{structure.active:,} unsettled − {circles} = {transfers}"


def proof(structure: Structure) -> str:
    plan = structure.plan
    return "the proven minimum" if plan.optimal else f"unproven: at least {plan.lower_bound:,}"


def meaning(structure: Structure) -> str:
    """The arithmetic in plain words."""
    if structure.is_one_set:
        everyone = "both" if structure.active == 2 else f"all {structure.active:,}"
        return f"No smaller group can settle alone: it takes {everyone} to reach zero."
    if structure.plan.optimal:
        return "Each circle settles alone and saves a transfer. No split has more circles."
    return "Each circle settles alone and saves a transfer. A split with more may exist."


def extent(structure: Structure) -> str:
    """How much of S⁰ the list is, or nothing if it is all of it."""
    atomic, count = structure.atomic, structure.count
    if atomic is None:
        return "looking for others…"
    if atomic.more:
        which = f"first {len(atomic):,}" if atomic else "cut short"
        return f"{which}; {'there are' if structure.active <= EXACT_LIMIT else 'may be'} more"
    if count and count.exact and count.value > len(atomic):
        return f"{count.value - len(atomic):,} more made of these"
    return ""
