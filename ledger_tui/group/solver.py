"""Solver: the engine's answers for one currency at one moment."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ledger_tui.engine import DebtGraph, Plan, Transfer, ZeroSumCount, warm_up
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Debt
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import (
    Choice,
    Choices,
    Line,
    Settlement,
    balances_cleared_by,
    numbered,
)

__all__ = ["DEFAULT_TIME_LIMIT", "Solver", "ZeroSumCount", "warm_up"]

DEFAULT_TIME_LIMIT = 10.0

Cancelled = Callable[[], bool] | None


class Solver:
    """Holds its own copy of the graph and never touches the file, so any thread may use it."""

    def __init__(
        self,
        standing: Standing,
        currency: Currency,
        graph: DebtGraph[str],
        remembered: Settlement,
        debts: Sequence[Debt],
    ) -> None:
        self.standing = standing
        self.currency = currency
        self.debts = debts
        self._graph = graph
        self._remembered = remembered
        self._balances = standing.balances(currency)
        self._pairs: set[tuple[str, str]] | None = None
        self._found: Plan[str] | None = None

    def count(self, cancelled: Cancelled = None) -> ZeroSumCount:
        return self._graph.count_zero_sums(cancelled=cancelled)

    def greedy_count(self) -> int:
        return self._graph.largest_first_count()

    def plan(
        self,
        time_limit: float = DEFAULT_TIME_LIMIT,
        *,
        replan: bool = False,
        cancelled: Cancelled = None,
        on_progress: Callable[[Settlement], None] | None = None,
    ) -> Settlement:
        """The remembered plan as far as it still fits, unless a shorter one is found.

        A plan that is held gives way to a shorter one only with `replan`.
        """
        deadline = time.monotonic() + time_limit
        kept = self._remembered.carried_to(self._balances)
        held = kept.started and not self._remembered.optimal and not replan
        if not kept.clears(self._balances):
            if kept.lines and on_progress:
                on_progress(self._completed(kept, 0, cancelled))
            kept = self._completed(kept, time_limit / 3, cancelled) if kept.lines else kept
        elif kept.optimal:
            return kept

        def better_of_kept_and(found: Plan[str]) -> Settlement:
            bound = max(found.lower_bound, kept.lower_bound)
            if kept.lines and (held or len(found.transfers) >= len(kept.lines)):
                return replace(kept, lower_bound=bound)
            return Settlement(self.currency, numbered(found.circles), bound)

        self._found = self._graph.query(
            0 if held else max(deadline - time.monotonic(), 0),
            cancelled=cancelled,
            on_progress=on_progress and (lambda found: on_progress(better_of_kept_and(found))),
            dealt=self._dealt,
            start=_transfers(kept.lines) or None,
        )
        return better_of_kept_and(self._found)

    def _completed(self, kept: Settlement, time_limit: float, cancelled: Cancelled) -> Settlement:
        """The circles that still fit, and a new plan for everyone else."""
        placed = balances_cleared_by(kept.lines)
        others = {m.id: self._graph.debt(m.id) for m in self.standing.listed if m.id not in placed}
        rest = DebtGraph.from_debts(others).query(
            time_limit, cancelled=cancelled, dealt=self._dealt
        )
        circles = [*map(_transfers, kept.circles()), *rest.circles]
        return Settlement(self.currency, numbered(circles), 0)

    def choices(
        self,
        member: str,
        plan: Settlement,
        time_limit: float = DEFAULT_TIME_LIMIT,
        cancelled: Cancelled = None,
    ) -> Choices:
        """The RemoveNode choices, given what `plan` returned."""
        if member not in self._balances:
            choice = Choice((member,), ())
            return Choices(self.currency, member, (choice,), True, False, len(plan.lines))
        if self._found is None or len(self._found.transfers) != len(plan.lines):
            # The engine splits a circle again where a line in its middle was paid.
            self._found = self._graph.query(0, dealt=self._dealt, start=_transfers(plan.lines))
        known = replace(self._found, lower_bound=max(self._found.lower_bound, plan.lower_bound))
        found = self._graph.removal_choices(
            member, time_limit, cancelled=cancelled, dealt=self._dealt, plan=known
        )
        choices = tuple(
            # A circle of the plan keeps its lines: people may have been sent them already.
            Choice(each.members, plan.lines_among(each.members) or numbered([each.transfers]))
            for each in found
        )
        return Choices(self.currency, member, choices, found.optimal, found.more, found.remaining)

    def _dealt(self, one: str, other: str) -> bool:
        if self._pairs is None:
            self._pairs = {(debt.debtor, debt.creditor) for debt in self.debts}
        return (one, other) in self._pairs or (other, one) in self._pairs


def _transfers(lines: Iterable[Line]) -> tuple[Transfer[str], ...]:
    return tuple(Transfer(line.sender, line.receiver, line.amount) for line in lines)
