"""Working out how far a stored plan has been paid, with today's members and balances."""

from collections.abc import Iterable
from dataclasses import replace

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, arcs_of
from ledger_tui.model.settling.agreed_plan import AgreedPlan, Pair
from ledger_tui.model.settling.agreement import Agreement, Payment
from ledger_tui.model.settling.proposal import through_treasurer
from ledger_tui.model.settling.settlement import Line, Settlement, balances_cleared_by


def agreement_of(plan: AgreedPlan, now: Standing, payments: Iterable[Entry]) -> Agreement:
    """`payments` are those that the plan did not cover. All name members by today's ids."""
    nets = now.nets(plan.currency)
    by_pair: dict[Pair, Line] = {}
    for line in plan.lines:
        sender, receiver = pair = nodes_of(line.pair, now)
        if sender != receiver and line.amount:
            first = by_pair.get(pair, Line(line.circle, sender, receiver, 0))
            by_pair[pair] = first._replace(amount=first.amount + line.amount)

    def pair_paid(sender: str, receiver: str) -> Pair:
        today = nodes_of((sender, receiver), now)
        then = nodes_of((plan.heads.get(sender, sender), plan.heads.get(receiver, receiver)), now)
        return then if then in by_pair and today not in by_pair else today

    def is_out(node: str) -> bool:
        """Whether a node was removed or has left.

        One who left before the plan stays until settled.
        """
        member = now.members.get(node)
        return member is None or (member.left and not (node in plan.gone and node in nets))

    made = [
        Payment(entry.id, *pair_paid(sender, receiver), amount)
        for entry in payments
        for receiver, sender, amount in arcs_of(entry.parts)
    ]
    closed = {nodes_of(pair, now) for pair in plan.closed}
    stranded = {pair for pair in by_pair if any(map(is_out, pair))} - closed
    return Agreement(plan, tuple(by_pair.values()), made, nets, closed, stranded)


def nodes_of(pair: Pair, now: Standing) -> Pair:
    return now.node_of(pair[0]), now.node_of(pair[1])


def made_now(plan: AgreedPlan, now: Standing) -> AgreedPlan:
    """The plan with today's households and former members noted in it."""
    heads = {member: head for member in now.members if (head := now.settles_with(member))}
    return replace(plan, heads=heads, gone=now.gone)


def left_of_old_plan(plan: AgreedPlan, now: Standing) -> AgreedPlan:
    """What release 1.1.0 would still show of a plan that it accepted. That may be no lines.

    It kept a plan for as long as every balance only shrank, and a treasurer until all had paid.
    """
    nets, then = now.nets(plan.currency), balances_cleared_by(plan.lines)
    treasurer = plan.treasurer and now.node_of(plan.treasurer)
    if treasurer and (treasurer in now.gone or treasurer not in now.members):
        return replace(plan, lines=())
    carried = Settlement(plan.currency, plan.lines, 0, treasurer).carried_to(nets)
    shrank = (0 < net * then.get(m, 0) <= then.get(m, 0) ** 2 for m, net in nets.items())
    is_paid_down = all(holds or m == treasurer for m, holds in zip(nets, shrank, strict=True))
    if is_paid_down and carried.clears(nets):
        return replace(plan, lines=carried.lines)
    in_order = {node: nets[node] for node in now.members if node in nets}
    lines = through_treasurer(in_order, treasurer) if treasurer else ()
    return replace(plan, lines=lines, remarks=plan.remarks * is_paid_down)
