"""How far the agreed plan has been paid. This is worked out from the payments, and never stored."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ledger_tui.model.settling.agreed_plan import AgreedPlan, Pair
from ledger_tui.model.settling.settlement import Line, Settlement, WayOut, balances_cleared_by


class Payment(NamedTuple):
    id: str
    sender: str
    receiver: str
    amount: int


@dataclass(frozen=True)
class Agreement:
    plan: AgreedPlan
    lines: tuple[Line, ...]
    """As agreed, between today's nodes, and with one line for each pair."""
    payments: Sequence[Payment]
    """All that the plan did not cover, whether or not they pay a line."""
    nets: Mapping[str, int]
    """Today's."""
    closed: Collection[Pair] = ()
    """The lines that someone settled in another way when they left."""
    stranded: Collection[Pair] = ()
    """The other lines that are void, as they name someone who has left."""
    age: int = 0
    """How many things have been changed since it was agreed."""
    is_unsaved: bool = False
    """It is from release 1.1.0, and the next change is to save it with its coverage."""

    @cached_property
    def _paid(self) -> Counter[Pair]:
        paid: Counter[Pair] = Counter()
        for _, sender, receiver, amount in self.payments:
            paid[sender, receiver] += amount
        return paid

    def paid_on(self, line: Line) -> int:
        return min(self._paid[line.pair], line.amount)

    @cached_property
    def unpaid(self) -> Settlement:
        plan, void = self.plan, {*self.closed, *self.stranded}
        left = tuple(
            line._replace(amount=0 if line.pair in void else line.amount - self.paid_on(line))
            for line in self.lines
        )
        paid = tuple(line._replace(amount=n) for line in self.lines if (n := self.paid_on(line)))
        found = Settlement(plan.currency, left, 0, plan.treasurer, plan.remarks, paid=paid)
        return replace(found, agreed_on=plan.date, replaces=plan.replaces)

    @property
    def stands(self) -> bool:
        return bool(self.unpaid.lines and self.nets)

    @property
    def is_paid(self) -> bool:
        return bool(self.lines) and all(self.paid_on(line) == line.amount for line in self.lines)

    @property
    def has_lapsed(self) -> bool:
        """Whether the plan ended unpaid, because everyone settled in another way or left."""
        return not (self.stands or self.is_paid)

    @cached_property
    def waiting(self) -> dict[str, int]:
        """Where each node will stand once the lines are paid. The next plan settles that."""
        nets = Counter(self.nets)
        nets.subtract(balances_cleared_by(self.unpaid.lines))
        return {node: net for node, net in nets.items() if net}

    @property
    def lower_bound(self) -> int:
        """A bound for today's nets, derived from the one proven when the plan was agreed."""
        if self.lines != self.plan.lines:
            return 0
        agreed = Settlement(self.plan.currency, self.lines, self.plan.lower_bound)
        return replace(agreed, treasurer=self.plan.treasurer).carried_to(self.nets).lower_bound

    def before(self, payment_ids: Collection[str]) -> "Agreement":
        """The lines as they stood before these payments."""
        return replace(self, payments=[n for n in self.payments if n.id not in payment_ids])

    def way_out(self, node: str, former: Collection[str]) -> WayOut:
        """How a node can settle and leave without changing anyone else's line.

        It settles its own lines. Any balance from later entries is settled with people who have an
        opposite one: first its partners in the plan, which saves transfers, and `former` members
        last.
        """
        gets: Counter[str] = Counter()
        for line in self.unpaid.lines:
            if line.receiver == node:
                gets[line.sender] += line.amount
            elif line.sender == node:
                gets[line.receiver] -= line.amount
        due, waiting = self.waiting.get(node, 0), self.waiting
        opposite = [other for other, net in waiting.items() if net * due < 0]
        opposite.sort(key=lambda n: (n in former, n not in gets, -abs(waiting[n]), n))
        for other in opposite:
            part = min(due, -waiting[other], key=abs)
            gets[other] += part
            due -= part
        circles = {line.circle for line in self.unpaid.lines if line.involves(node)}
        number = min(circles, default=1)
        lines = [
            Line(number, other, node, amount) if amount > 0 else Line(number, node, other, -amount)
            for other, amount in gets.items()
            if amount
        ]
        lines += [n for n in self.unpaid.lines if n.circle in circles and not n.involves(node)]
        members = dict.fromkeys([node, *(each for line in lines for each in line.pair)])
        return WayOut(tuple(members), tuple(lines), keeps_plan=True)
