"""Solver: the engine's answers for one currency at one moment."""

import datetime
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from ledger_tui.engine import EXACT_LIMIT, DebtGraph, Plan, ZeroSumCount
from ledger_tui.engine.rounding import find_rounded_plan, round_for_treasurer
from ledger_tui.group.steady_plans import Cancelled, Planner, graph_of, transfers_of
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Debt, Entry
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
    Line,
    Settlement,
    WayOut,
    WaysOut,
    line_changes,
    numbered,
)
from ledger_tui.model.wording.plan_words import remarks_on

__all__ = ["Solver", "ZeroSumCount"]  # The front ends may not import the engine.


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
        graph: DebtGraph[str] | None,
        debts: Sequence[Debt],
        latest: Sequence[Entry] = (),
        warnings: tuple[str, ...] = (),
        up_to: datetime.date | None = None,
    ) -> None:
        """`latest` are the payments since the last entry of another kind.

        With `up_to`, the standing is one without the later bills.
        """
        self.standing, self.currency, self.debts = standing, currency, debts
        self.warnings, self._up_to = warnings, up_to
        self._agreement = standing.agreed(currency)
        self._nets = in_one_currency(standing, currency, {})[1]
        self._graph = graph or graph_of(self._nets, standing)
        self._planner = Planner(standing, currency, debts, latest)
        self._found: Plan[str] | None = None

    def greedy_count(self) -> int:
        return self._graph.largest_first_count()

    # The live Query

    def plan(
        self,
        time_limit: float = DEFAULT_TIME_LIMIT,
        *,
        replan: bool = False,
        cancelled: Cancelled = None,
        on_progress: Callable[[Settlement], None] | None = None,
        treasurer: str | None = None,
    ) -> Settlement:
        """What clears the balances: the treasurer's plan, or else the shortest.

        In a group too large to be solved at once, agreed lines that clear them give way to a
        shorter plan only with `replan`.
        """
        via = self._treasurer(treasurer) if self._nets else ""
        warnings = self.warnings if self._nets else ()
        remarks: tuple[str, ...] = ()
        start: Settlement | None = None
        if (agreement := self._agreement) and agreement.unpaid.clears(self._nets):
            bound = 0 if agreement.waiting else agreement.lower_bound
            start = Settlement(self.currency, agreement.unpaid.all_lines, bound)
            remarks = () if agreement.plan.up_to else agreement.plan.remarks
            if not replan and agreement.plan.treasurer == via:
                time_limit = 0

        def finished(plan: Settlement) -> Settlement:
            lines = self._treasurers_lines(via) if via else plan.all_lines
            return Settlement(self.currency, lines, plan.lower_bound, via, remarks, warnings)

        report = on_progress and (lambda plan: on_progress(finished(plan)))
        if start is None:
            return finished(self._planner.shortest(time_limit, cancelled, report))
        found = self._planner.fitted(start, self._nets, time_limit, cancelled, report)
        is_held = len(self._nets) > EXACT_LIMIT and not replan and not start.optimal
        if is_held and not self.standing.treasurer(self.currency):
            return finished(replace(start, lower_bound=found.lower_bound))
        return finished(found)

    def _treasurers_lines(self, treasurer: str) -> tuple[Line, ...]:
        if self._agreement and self.standing.treasurer(self.currency) == treasurer:
            carried = replace(self._agreement.unpaid, treasurer=treasurer).carried_to(self._nets)
            if carried.clears(self._nets) and all(n.involves(treasurer) for n in carried.lines):
                return carried.all_lines
        return through_treasurer(self._nets, treasurer)

    def plan_with(self, circle: Sequence[Line], time_limit: float = DEFAULT_TIME_LIMIT) -> Proposal:
        """A new plan that has these lines, and as much of the agreed one as still fits."""
        plan = self._planner.around(circle, time_limit)
        return self._proposal(plan)

    # A plan on other terms

    def propose(
        self,
        options: PlanOptions,
        time_limit: float = DEFAULT_TIME_LIMIT,
        *,
        cancelled: Cancelled = None,
        on_progress: Callable[[Settlement], None] | None = None,
    ) -> Proposal:
        """Convert, then round, then route. Nothing is booked until the group accepts it."""
        currency, treasurer = self.currency, self._treasurer(options.treasurer)
        conversions, exact = in_one_currency(self.standing, currency, options.rates)
        unit = options.unit_in(currency)
        if not conversions and not any(net % unit for net in exact.values()):
            plan = self.plan(
                time_limit,
                replan=options.anew,
                cancelled=cancelled,
                on_progress=on_progress,
                treasurer=options.treasurer,
            )
            return self._with_remarks(replace(self._proposal(plan), unit=unit))

        debts, dealt = {node: -net for node, net in exact.items()}, self._planner.dealt
        if unit == 1:
            graph = DebtGraph.from_debts(debts)
            found, rounded = graph.query(time_limit, cancelled=cancelled, dealt=dealt), debts
        else:
            best = find_rounded_plan(debts, unit, time_limit, cancelled=cancelled, dealt=dealt)
            found, rounded = best.plan, dict(best.debts)
        lines = numbered(found.circles)
        if treasurer:
            rounded = round_for_treasurer({treasurer: 0} | debts, unit, treasurer)
            lines = through_treasurer({node: -rounded[node] for node in debts}, treasurer)
        differences = {n: debts[n] - rounded[n] for n in debts if debts[n] != rounded[n]}
        plan = Settlement(currency, lines, found.lower_bound, treasurer if lines else "")
        proposal = self._proposal(replace(plan, warnings=self.warnings))
        terms = replace(proposal, conversions=conversions, unit=unit, differences=differences)
        return self._with_remarks(terms)

    def _proposal(self, plan: Settlement) -> Proposal:
        old = self._agreement
        plan = replace(plan, all_lines=plan.lines, replaces=old.plan.date if old else None)
        return Proposal(
            plan, self._nets, up_to=self._up_to, replaced=old.unpaid.lines if old else ()
        )

    def _with_remarks(self, proposal: Proposal) -> Proposal:
        plan = proposal.plan
        remarks = (*plan.remarks, *remarks_on(proposal))
        return replace(proposal, plan=replace(plan, remarks=remarks))

    def _treasurer(self, chosen: str | None) -> str:
        """The treasurer's node. An empty `chosen` means none, and None means the agreed plan's."""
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
    ) -> WaysOut:
        """The RemoveNode choices, given what `plan` returned. A household settles as one.

        While a plan is agreed, the first choice leaves the others' lines as they are.
        """
        node = self.standing.node_of(member)
        if node not in self._nets and node != plan.treasurer:
            return WaysOut(
                self.currency, member, (WayOut((node,), ()),), True, False, len(plan.lines)
            )
        if plan.treasurer:
            everyone = tuple({node: 0, plan.treasurer: 0, **self._nets})
            only = WayOut(everyone, plan.lines, keeps_plan=True)
            return WaysOut(self.currency, member, (only,), False, False, 0)
        dealt = self._planner.dealt
        if self._found is None or set(self._found.transfers) != set(transfers_of(plan.lines)):
            # The engine splits a circle again where a line in its middle was paid.
            self._found = self._graph.query(0, dealt=dealt, start=transfers_of(plan.lines))
        known = replace(self._found, lower_bound=max(self._found.lower_bound, plan.lower_bound))
        found = self._graph.removal_choices(
            node, time_limit, cancelled=cancelled, dealt=dealt, plan=known
        )
        choices = tuple(
            # A circle of the plan keeps its lines: people may have seen them already.
            WayOut(each.members, plan.lines_among(each.members) or numbered([each.transfers]))
            for each in found
        )
        ways = WaysOut(self.currency, member, choices, found.optimal, found.more, found.remaining)
        return self._agreed_way_first(ways, node)

    def _agreed_way_first(self, ways: WaysOut, node: str) -> WaysOut:
        if (agreement := self._agreement) is None:
            return ways
        first = agreement.way_out(node, self.standing.gone)

        def is_the_same(choice: WayOut) -> bool:
            return not line_changes(choice.lines_of(node), first.lines_of(node))

        others = [choice for choice in ways.choices if not is_the_same(choice)]
        smallest = [each for each in ways.choices if not line_changes(each.lines, first.lines)]
        first = (
            replace(smallest[0], keeps_plan=True) if smallest and not agreement.waiting else first
        )
        return replace(ways, choices=(first, *others), optimal=ways.optimal and bool(smallest))
