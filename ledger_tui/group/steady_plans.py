"""Finding a shortest plan that stays as close as it can to the one that people last saw.

A plan is not stored until it is agreed, yet paying one line must not change the others. So the plan
is found for the balances before the latest payments, and each payment is then applied to it.
"""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from ledger_tui.engine import EXACT_LIMIT, DebtGraph, Plan, Transfer
from ledger_tui.model.books.plan_progress import nodes_of
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Debt, Entry, netted
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreement import Payment
from ledger_tui.model.settling.rerouting import towards
from ledger_tui.model.settling.settlement import Line, Settlement, balances_cleared_by, numbered

Cancelled = Callable[[], bool] | None
_OnProgress = Callable[[Settlement], None] | None

# Even with no time to search, this long may go on following the payments.
_LEAST_SECONDS = 0.5


def graph_of(nets: Mapping[str, int], standing: Standing) -> DebtGraph[str]:
    """A graph of these nets, in the members' order, which breaks ties between equal plans."""
    nodes = dict.fromkeys(map(standing.node_of, standing.members))
    return DebtGraph.from_debts({node: -nets.get(node, 0) for node in nodes})


def transfers_of(lines: Iterable[Line]) -> tuple[Transfer[str], ...]:
    return tuple(Transfer(line.sender, line.receiver, line.amount) for line in lines)


class Planner:
    def __init__(
        self,
        standing: Standing,
        currency: Currency,
        debts: Sequence[Debt],
        latest: Sequence[Entry],
    ) -> None:
        self._standing, self._currency, self._debts = standing, currency, debts
        self._nets = standing.nets(currency)
        self._payments, self._nets_before = self._possible_lines(latest)
        agreement = standing.agreements.get(currency.code)
        if agreement and not agreement.has_lapsed:
            self._agreed = agreement.before({each.id for each in self._payments}).unpaid.lines
        else:
            self._agreed = ()

    def _possible_lines(self, latest: Sequence[Entry]) -> tuple[list[Payment], dict[str, int]]:
        """The last payments that could each have been a line, and the nets before them."""
        agreement = self._standing.agreements.get(self._currency.code)
        since = {each.id for each in agreement.payments} if agreement else None
        nets, found = Counter(self._nets), []
        for entry in reversed(latest):
            if not (debt := entry.transfer) or (since is not None and entry.id not in since):
                break
            sender, receiver = nodes_of((debt.creditor, debt.debtor), self._standing)
            if sender == receiver:
                continue
            if nets[sender] > 0 or nets[receiver] < 0:  # In a plan, nobody pays too much.
                break
            nets.update({sender: -debt.amount, receiver: debt.amount})
            found.append(Payment(entry.id, sender, receiver, debt.amount))
        return found[::-1], {node: net for node, net in nets.items() if net}

    @cached_property
    def _pairs(self) -> set[tuple[str, str]]:
        if self._agreed:
            return {line.pair for line in self._agreed}
        taken_back = (each[1:] for each in self._payments)
        debts = netted([*self._debts, *taken_back]) if self._payments else self._debts
        return {(debt.debtor, debt.creditor) for debt in debts}

    def dealt(self, one: str, other: str) -> bool:
        """Whether these two are a preferred pair: they share an agreed line or a direct debt."""
        return (one, other) in self._pairs or (other, one) in self._pairs

    def shortest(
        self, time_limit: float, cancelled: Cancelled, on_progress: _OnProgress
    ) -> Settlement:
        began, nets = time.monotonic(), Counter(self._nets_before)
        plan = Settlement(self._currency, self._agreed, 0)
        if self._payments:
            if on_progress and len(self._nets) > EXACT_LIMIT:
                on_progress(self.fitted(plan, self._nets, 0, cancelled))
            plan = self.fitted(plan, self._nets_before, time_limit / 2, cancelled)
        deadline = max(began + time_limit / 2, time.monotonic() + _LEAST_SECONDS)
        for payment in self._payments[:-1]:
            nets.update({payment.sender: payment.amount, payment.receiver: -payment.amount})
            left = {node: net for node, net in nets.items() if net}
            if any(line[1:] == payment[1:] for line in plan.lines):
                plan = plan.carried_to(left)
            elif time.monotonic() < deadline and not (cancelled and cancelled()):
                plan = self.fitted(plan, left, 0, cancelled)
            else:
                break
        seconds = max(began + time_limit - time.monotonic(), 0)
        return self.fitted(plan, self._nets, seconds, cancelled, on_progress)

    def around(self, circle: Sequence[Line], time_limit: float) -> Settlement:
        """These lines, and the shortest plan for everyone else."""
        placed = balances_cleared_by(circle)
        others = {node: net for node, net in self._nets.items() if node not in placed}
        rest = self.fitted(Settlement(self._currency, self._agreed, 0), others, time_limit, None)
        circles = (transfers_of(n for n in each if n.amount) for each in [circle, *rest.circles()])
        return Settlement(self._currency, numbered(filter(None, circles)), 0)

    def fitted(
        self,
        earlier: Settlement,
        nets: Mapping[str, int],
        time_limit: float,
        cancelled: Cancelled,
        on_progress: _OnProgress = None,
    ) -> Settlement:
        """A plan for these nets that keeps the earlier circles, unless that adds a transfer."""
        deadline, kept = time.monotonic() + time_limit, earlier.carried_to(nets)
        if kept.clears(nets) and kept.optimal:
            return kept
        if kept.lines and not kept.clears(nets):
            if on_progress:
                on_progress(self._completed(kept, nets, 0, cancelled))
            kept = self._completed(kept, nets, time_limit / 3, cancelled)

        def better_of_kept_and(found: Plan[str]) -> Settlement:
            bound = max(found.lower_bound, kept.lower_bound)
            if kept.lines and len(found.transfers) >= len(kept.lines):
                return replace(kept, lower_bound=bound)
            return Settlement(self._currency, numbered(self._rerouted(found)), bound)

        found = graph_of(nets, self._standing).query(
            max(deadline - time.monotonic(), 0),
            cancelled=cancelled,
            on_progress=on_progress and (lambda found: on_progress(better_of_kept_and(found))),
            dealt=self.dealt,
            start=transfers_of(kept.lines) or None,
        )
        return better_of_kept_and(found)

    def _completed(
        self, kept: Settlement, nets: Mapping[str, int], time_limit: float, cancelled: Cancelled
    ) -> Settlement:
        """The circles that still fit, and a new plan for everyone else."""
        placed = balances_cleared_by(kept.lines)
        others = graph_of({n: net for n, net in nets.items() if n not in placed}, self._standing)
        rest = others.query(time_limit, cancelled=cancelled, dealt=self.dealt)
        circles = [*map(transfers_of, kept.circles()), *self._rerouted(rest)]
        return Settlement(self._currency, numbered(circles), 0)

    def _rerouted(self, plan: Plan[str]) -> Sequence[Sequence[tuple[str, str, int]]]:
        wanted = [line.pair for line in self._agreed]
        return [towards(wanted, circle) for circle in plan.circles] if wanted else plan.circles
