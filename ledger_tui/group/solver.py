"""Solver: the engine's answers for one currency at one moment."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from ledger_tui.engine import EXACT_LIMIT, DebtGraph, Plan, Transfer, ZeroSumCount, warm_up
from ledger_tui.engine.rounding import find_rounded_plan, round_for_treasurer
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Debt
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import DEFAULT_TIME_LIMIT
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import (
    Conversion,
    PlanOptions,
    Proposal,
    convert,
    through_treasurer,
)
from ledger_tui.model.settling.settlement import (
    Choice,
    Choices,
    Line,
    Settlement,
    balances_cleared_by,
    numbered,
)
from ledger_tui.model.wording.plan_words import remarks_on

__all__ = ["DEFAULT_TIME_LIMIT", "Solver", "ZeroSumCount", "warm_up"]


Cancelled = Callable[[], bool] | None


def in_one_currency(
    now: Standing, currency: Currency, rates: Mapping[Currency, Decimal]
) -> tuple[list[Conversion], dict[str, int]]:
    """The conversions into `currency`, and the nets after them in the members' order."""
    conversions = [
        convert(now.balances(foreign), foreign, rate, currency)
        for foreign, rate in rates.items()
        if now.balances(foreign) and currency == now.currency
    ]
    nets = Counter(now.nets(currency))
    for conversion in conversions:
        nets.update(now.by_node(conversion.after))
    return conversions, {node: nets[node] for node in now.members if nets[node]}


class Solver:
    """Holds its own copy of the graph and never touches the file, so any thread may use it."""

    def __init__(
        self,
        standing: Standing,
        currency: Currency,
        graph: DebtGraph[str],
        remembered: Settlement,
        debts: Sequence[Debt],
        warnings: tuple[str, ...] = (),
    ) -> None:
        self.standing, self.currency, self.debts = standing, currency, debts
        self.warnings = warnings
        self._graph, self._remembered = graph, remembered
        self._accepted = standing.accepted.get(currency.code)
        self._nets = in_one_currency(standing, currency, {})[1]
        self._pairs: set[tuple[str, str]] | None = None
        self._found: Plan[str] | None = None

    def count(self, cancelled: Cancelled = None) -> ZeroSumCount:
        return self._graph.count_zero_sums(cancelled=cancelled)

    def greedy_count(self) -> int:
        return self._graph.largest_first_count()

    # The plan as it stands

    def plan(
        self,
        time_limit: float = DEFAULT_TIME_LIMIT,
        *,
        replan: bool = False,
        cancelled: Cancelled = None,
        on_progress: Callable[[Settlement], None] | None = None,
        treasurer: str | None = None,
    ) -> Settlement:
        """The treasurer's plan, or else the shortest, held as still as it can be."""
        via = self._treasurer(treasurer) if self._nets else ""
        kept = self._remembered.kept(self._accepted, self._nets)
        remarks, warnings = (kept.remarks, self.warnings) if self._nets else ((), ())

        def finished(plan: Settlement) -> Settlement:
            lines = self._treasurers_lines(via) if via else plan.all_lines
            return Settlement(self.currency, lines, plan.lower_bound, via, remarks, warnings)

        report = on_progress and (lambda plan: on_progress(finished(plan)))
        return finished(self._shortest(kept, time_limit, replan, cancelled, report))

    def _treasurers_lines(self, treasurer: str) -> tuple[Line, ...]:
        if (accepted := self._accepted) and accepted.treasurer == treasurer:
            carried = Settlement(self.currency, accepted.lines, 0, treasurer).carried_to(self._nets)
            if carried.clears(self._nets) and all(n.involves(treasurer) for n in carried.lines):
                return carried.all_lines
        return through_treasurer(self._nets, treasurer)

    def _shortest(
        self,
        kept: Settlement,
        time_limit: float,
        replan: bool,
        cancelled: Cancelled,
        on_progress: Callable[[Settlement], None] | None,
    ) -> Settlement:
        """The kept plan as far as it still fits, unless a shorter one is found.

        In a group too large to be solved at once, a plan that was accepted or that people have
        begun to pay gives way only with `replan`.
        """
        deadline, fits = time.monotonic() + time_limit, kept.clears(self._nets)
        if fits and kept.optimal:
            return kept
        agreed = fits and self._accepted and set(kept.lines) <= set(self._accepted.lines)
        relied_on = agreed or (kept.started and not self._remembered.optimal)
        held = relied_on and len(self._nets) > EXACT_LIMIT and not replan
        if not fits and kept.lines:
            if on_progress:
                on_progress(self._completed(kept, 0, cancelled))
            kept = self._completed(kept, time_limit / 3, cancelled)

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
        others = {n: self._graph.debt(n) for n in self.standing.nodes if n not in placed}
        rest = DebtGraph.from_debts(others).query(
            time_limit, cancelled=cancelled, dealt=self._dealt
        )
        circles = [*map(_transfers, kept.circles()), *rest.circles]
        return Settlement(self.currency, numbered(circles), 0)

    # A plan on other terms

    def propose(
        self,
        options: PlanOptions,
        time_limit: float = DEFAULT_TIME_LIMIT,
        *,
        replan: bool = False,
        cancelled: Cancelled = None,
    ) -> Proposal:
        """Convert, then round, then route. Nothing is booked until the group accepts it."""
        currency, treasurer = self.currency, self._treasurer(options.treasurer)
        conversions, exact = in_one_currency(self.standing, currency, options.rates)
        unit = options.unit_in(currency)
        if not conversions and not any(net % unit for net in exact.values()):
            chosen = options.treasurer
            plan = self.plan(time_limit, replan=replan, cancelled=cancelled, treasurer=chosen)
            return Proposal(plan, self._nets, unit=unit)

        debts = {node: -net for node, net in exact.items()}
        if unit == 1:
            graph = DebtGraph.from_debts(debts)
            found, rounded = graph.query(time_limit, cancelled=cancelled, dealt=self._dealt), debts
        else:
            best = find_rounded_plan(
                debts, unit, time_limit, cancelled=cancelled, dealt=self._dealt
            )
            found, rounded = best.plan, dict(best.debts)
        lines = numbered(found.circles)
        if treasurer:
            rounded = round_for_treasurer({treasurer: 0} | debts, unit, treasurer)
            lines = through_treasurer({node: -rounded[node] for node in debts}, treasurer)
        differences = {n: debts[n] - rounded[n] for n in debts if debts[n] != rounded[n]}
        plan = Settlement(currency, lines, found.lower_bound, treasurer if lines else "")
        proposal = Proposal(plan, self._nets, conversions, unit, differences)
        plan = replace(plan, remarks=tuple(remarks_on(proposal)), warnings=self.warnings)
        return replace(proposal, plan=plan)

    def _treasurer(self, chosen: str | None) -> str:
        """The node of the `chosen` member. Empty is nobody; None is the accepted plan's."""
        if not chosen:
            return self.standing.treasurer(self.currency) if chosen is None else ""
        member = self.standing.members.get(chosen)
        if member is None or member.left:
            raise LedgerError("The treasurer must be a current member.", "treasurer")
        return self.standing.node_of(member.id)

    # Leaving

    def choices(
        self,
        member: str,
        plan: Settlement,
        time_limit: float = DEFAULT_TIME_LIMIT,
        cancelled: Cancelled = None,
    ) -> Choices:
        """The RemoveNode choices, given what `plan` returned. A household settles as one."""
        node = self.standing.node_of(member)
        if node not in self._nets and node != plan.treasurer:
            return Choices(
                self.currency, member, (Choice((node,), ()),), True, False, len(plan.lines)
            )
        if plan.treasurer:
            everyone = tuple({node: 0, plan.treasurer: 0, **self._nets})
            return Choices(self.currency, member, (Choice(everyone, plan.lines),), False, False, 0)
        if self._found is None or len(self._found.transfers) != len(plan.lines):
            # The engine splits a circle again where a line in its middle was paid.
            self._found = self._graph.query(0, dealt=self._dealt, start=_transfers(plan.lines))
        known = replace(self._found, lower_bound=max(self._found.lower_bound, plan.lower_bound))
        found = self._graph.removal_choices(
            node, time_limit, cancelled=cancelled, dealt=self._dealt, plan=known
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
