"""The borrowing graph and the paper's five operations on it.

Only the absolute amount of debt D of each node matters, so arcs are not stored. D is positive for
a node that must pay, and V* is the nodes whose D is not zero.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Generic

from .atomic import find_atomic
from .budget import Budget, Cancelled
from .circles import EXACT_LIMIT, PLAIN_LIMIT, SUMS_LIMIT, largest_first, require_debts, require_int
from .query import find_plan
from .remove_node import ChoiceFinder
from .results import AtomicSets, Choices, K, Plan, Transfer, ZeroSumCount
from .sums import SubsetSums
from .transfers import Dealt, check_clears, through_lone_member


class DebtGraph(Generic[K]):
    """Debts among nodes with any hashable keys.

    Several threads may read one graph while nobody edits it; `snapshot` makes such a graph.
    An unknown node raises KeyError, an amount that is no int TypeError, and any other bad argument
    ValueError. A call that raises changes nothing.
    """

    def __init__(self) -> None:
        self._debts: dict[K, int] = {}
        self._active_count = 0
        self._arcs_seen: set[tuple[K, K]] = set()
        self._sums: SubsetSums | None = None
        self._count: ZeroSumCount | None = None
        self._choice_finder: ChoiceFinder[K] | None = None

    @classmethod
    def from_debts(cls, debts: Mapping[K, int]) -> DebtGraph[K]:
        """A graph with the given D for each node."""
        require_debts(debts.values())
        graph = cls()
        graph._debts = dict(debts)
        graph._active_count = len(graph._active())
        return graph

    def snapshot(self) -> DebtGraph[K]:
        """An independent copy."""
        copy: DebtGraph[K] = DebtGraph()
        copy._debts = self._debts.copy()
        copy._active_count = self._active_count
        copy._arcs_seen = self._arcs_seen.copy()
        sums = self._subset_sums()
        copy._sums = sums.copy() if sums else None
        copy._count, copy._choice_finder = self._count, self._choice_finder
        return copy

    def __contains__(self, node: object) -> bool:
        return node in self._debts

    def debt(self, node: K) -> int:
        """D(node)."""
        try:
            return self._debts[node]
        except KeyError:
            raise KeyError(f"unknown node {node!r}") from None

    @property
    def active_count(self) -> int:
        """|V*|."""
        return self._active_count

    @property
    def zero_sum_count(self) -> int:
        """|S⁰|: the non-empty subsets of V* that sum to zero, V* among them."""
        return self.count_zero_sums().value

    @property
    def zero_sum_exact(self) -> bool:
        """Whether `zero_sum_count` is a count, and not an estimate or a lower bound."""
        return self.count_zero_sums().exact

    def count_zero_sums(self, *, cancelled: Cancelled | None = None) -> ZeroSumCount:
        """|S⁰|. If counting would be slow or is cancelled, an estimate or a lower bound."""
        if self._count is not None:
            return self._count
        sums = self._subset_sums()
        if sums and self._active_count <= PLAIN_LIMIT:
            count = ZeroSumCount(sums.count_zeros() - 1, True)
        else:
            from .count import count_zero_sums

            count = count_zero_sums(list(self._active().values()), sums, cancelled)
        if count.exact or not (cancelled and cancelled()):
            self._count = count
        return count

    def atomic_sets(
        self, limit: int = 200, *, time_limit: float = 2.0, cancelled: Cancelled | None = None
    ) -> AtomicSets[K]:
        """What ClearNonAtomic leaves of S⁰, up to `limit` sets. No smaller one is ever skipped.

        Up to 24 unsettled nodes the list and its `more` are exact, whatever the time limit.
        """
        require_int(limit)
        if limit < 0:
            raise ValueError(f"the limit must be zero or more, not {limit}")
        budget = Budget(time_limit, cancelled)
        if self._active_count <= EXACT_LIMIT:
            budget = Budget(inf, cancelled)
        active = self._active()
        nodes = list(active)
        found, more = find_atomic(list(active.values()), limit, budget)
        sets = AtomicSets(tuple(nodes[at] for at in positions) for positions in found)
        sets.more = more
        return sets

    def insert_node(self, node: K) -> None:
        """InsertNode: a new node has no debt, so V* and the sums stay as they are."""
        if node in self._debts:
            raise ValueError(f"node {node!r} already exists")
        self._debts[node] = 0

    def insert_arc(self, u: K, v: K, amount: int) -> None:
        """InsertArc: `u` must pay `amount` to `v`."""
        self._require_two_nodes(u, v)
        require_int(amount)
        if amount <= 0:
            raise ValueError(f"the amount must be positive, not {amount}")
        self._arcs_seen.add((u, v))
        self._count = self._choice_finder = None
        self._shift(u, amount)
        self._shift(v, -amount)

    def remove_arc(self, u: K, v: K) -> Transfer[K] | None:
        """RemoveArc: cancel as much as one of the two owes and the other is owed.

        Returns the arc that this inserted, from the creditor to the debtor, or None when the two
        are not on opposite sides.
        """
        self._require_two_nodes(u, v)
        creditor, debtor = (u, v) if self._debts[u] < 0 else (v, u)
        amount = min(-self._debts[creditor], self._debts[debtor])
        if amount <= 0:
            return None
        self.insert_arc(creditor, debtor, amount)
        return Transfer(creditor, debtor, amount)

    def query(
        self,
        time_limit: float = 10.0,
        *,
        cancelled: Cancelled | None = None,
        on_progress: Callable[[Plan[K]], None] | None = None,
        dealt: Dealt[K] | None = None,
        start: Sequence[Transfer[K]] | None = None,
    ) -> Plan[K]:
        """Query: a minimal plan, or the best one found when time runs out or `cancelled()` holds.

        Up to 24 unsettled nodes, not counting pairs, are solved exactly whatever the limit.
        `on_progress` gets a plan at once, and again when the plan or its bound improves.
        `dealt(a, b)` says who should rather pay each other; by default, the ends of an arc.
        `start` is a plan for the present debts. It is kept unless a shorter one turns up.
        """
        budget = Budget(time_limit, cancelled)
        only = through_lone_member(self._debts)
        if start is not None or (self._active_count and not only):
            return find_plan(self._active(), budget, dealt or self._joined, start, on_progress)
        plan = Plan((only,) if only else (), len(only))
        if on_progress:
            on_progress(plan)
        return plan

    def largest_first_count(self) -> int:
        """The transfers needed when the largest debtor always pays the largest creditor."""
        return len(largest_first(list(self._debts.values())))

    def removal_choices(
        self,
        u: K,
        time_limit: float = 10.0,
        *,
        cancelled: Cancelled | None = None,
        dealt: Dealt[K] | None = None,
        plan: Plan[K] | None = None,
    ) -> Choices[K]:
        """The smallest circles that hold `u` and keep the whole plan minimal: 1 to 20 of them.

        `plan` is a result of `query` for the present debts, which saves finding one.
        """
        self.debt(u)
        budget = Budget(time_limit, cancelled)
        finder = self._choice_finder
        if plan is None and finder is not None and finder.plan.optimal:
            plan = finder.plan
        if plan is None or (self._active_count <= EXACT_LIMIT and not plan.optimal):
            start = finder.plan.transfers if finder else None
            plan = self.query(time_limit / 2, cancelled=cancelled, dealt=dealt, start=start)
        if finder is None or plan != finder.plan:
            check_clears(plan.transfers, self._debts)
            finder = self._choice_finder = ChoiceFinder(self._active(), plan)
        return finder.choices(u, budget, dealt or self._joined)

    def remove_node(self, u: K, time_limit: float = 10.0) -> tuple[Transfer[K], ...]:
        """RemoveNode: clear the first of `removal_choices`, drop `u`, and return the transfers."""
        transfers = self.removal_choices(u, time_limit)[0].transfers if self.debt(u) else ()
        for sender, receiver, amount in transfers:
            self.insert_arc(receiver, sender, amount)
        del self._debts[u]
        self._arcs_seen = {arc for arc in self._arcs_seen if u not in arc}
        return transfers

    def _active(self) -> dict[K, int]:
        return {node: debt for node, debt in self._debts.items() if debt}

    def _joined(self, a: K, b: K) -> bool:
        return (a, b) in self._arcs_seen or (b, a) in self._arcs_seen

    def _subset_sums(self) -> SubsetSums | None:
        if self._sums is None and self._active_count <= SUMS_LIMIT:
            self._sums = SubsetSums(self._active().items())
        return self._sums if self._active_count <= SUMS_LIMIT else None

    def _shift(self, node: K, amount: int) -> None:
        before = self._debts[node]
        self._debts[node] = after = before + amount
        self._active_count += (not before) - (not after)
        # Allow one over the limit: the other end of this arc may be about to leave V*.
        if self._active_count > SUMS_LIMIT + 1:
            self._sums = None
        elif self._sums is not None:
            self._sums.update(node, before, after)

    def _require_two_nodes(self, u: K, v: K) -> None:
        if u not in self._debts or v not in self._debts:
            raise KeyError(f"unknown node {v if u in self._debts else u!r}")
        if u == v:
            raise ValueError(f"an arc needs two different nodes, not {u!r} twice")
