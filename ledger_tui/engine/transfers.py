"""From circles of debts to transfers between members.

Any run of "a debtor pays a creditor until one of the two is settled" clears a circle of k in at
most k - 1 transfers, and moves no more money than is owed. That leaves a free choice of who pays
whom, and of which member stands for a debt that several share. Both choices favour members who
have dealt with each other.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Generic

from .circles import Circle, connect, largest_first
from .results import K, Transfer

Dealt = Callable[[K, K], bool]
Circles = tuple[tuple[Transfer[K], ...], ...]

_QUESTIONS = 20_000
"""Roughly how often a plan may ask `dealt` while it picks among equal debts."""
_CIRCLE_QUESTIONS = 150
"""A circle with more debtor and creditor pairs than this is settled largest first."""


class Router(Generic[K]):
    """Lays out transfers for the unsettled members in `debts`, in their order."""

    def __init__(self, debts: Mapping[K, int], dealt: Dealt[K]) -> None:
        self._debts = debts
        self._dealt = dealt
        self._answers: dict[tuple[K, K], bool] = {}
        self._settled: dict[tuple[K, ...], Circles[K]] = {}
        self.holders: dict[int, list[K]] = {}
        for node, debt in debts.items():
            self.holders.setdefault(debt, []).append(node)

    def route(self, partition: Iterable[Circle]) -> Circles[K]:
        """The transfers that clear circles of debts."""
        return self.route_members(self._assign_members(partition))

    def route_members(self, partition: Iterable[Iterable[K]]) -> Circles[K]:
        """The transfers of each circle, the circles in the order of their first members."""
        position = {node: index for index, node in enumerate(self._debts)}
        groups = [sorted(group, key=position.__getitem__) for group in partition]
        groups.sort(key=lambda group: position[group[0]])
        circles: list[tuple[Transfer[K], ...]] = []
        for members in map(tuple, groups):
            if members not in self._settled:
                transfers = self._settle({node: self._debts[node] for node in members})
                # A circle of an unproven plan can fall apart by luck.
                whole = len(transfers) == len(members) - 1
                self._settled[members] = (tuple(transfers),) if whole else by_circle(transfers)
            circles += self._settled[members]
        return tuple(circles)

    def route_leaver(self, leaver: K, others: Sequence[K]) -> tuple[Transfer[K], ...]:
        """Clear a circle. Dealing with the largest opposites takes the leaver fewest transfers."""
        left = {node: self._debts[node] for node in (leaver, *others)}
        opposites = [node for node in others if left[node] * left[leaver] < 0]
        opposites.sort(key=lambda node: -abs(left[node]))
        transfers = []
        for index, partner in enumerate(opposites):
            owed = abs(left[leaver])
            if abs(left[partner]) >= owed:
                enough = [n for n in opposites[index:][:_CIRCLE_QUESTIONS] if abs(left[n]) >= owed]
                known = (node for node in enough if self._knows(leaver, node))
                transfers.append(_pay(left, leaver, next(known, partner)))
                break
            transfers.append(_pay(left, leaver, partner))
        return (*transfers, *self._settle(left))

    def _knows(self, a: K, b: K) -> bool:
        answer = self._answers.get((a, b))
        if answer is None:
            answer = self._answers[a, b] = self._dealt(a, b)
        return answer

    def _assign_members(self, partition: Iterable[Circle]) -> list[list[K]]:
        """Give each debt of each circle to a member who has it."""
        if len(self.holders) == len(self._debts):
            return [[self.holders[debt][0] for debt in circle] for circle in partition]
        free = {debt: nodes.copy() for debt, nodes in self.holders.items()}
        window = _QUESTIONS // len(self._debts)
        groups = []
        for circle in sorted(partition):
            members: list[K] = []
            anchors: dict[bool, K] = {}
            for debt in sorted(circle, key=lambda debt: len(free[debt])):
                queue, pick = free[debt], 0
                if len(queue) > 1 and (debt < 0) in anchors:
                    anchor = anchors[debt < 0]
                    known = (i for i, n in enumerate(queue[:window]) if self._knows(anchor, n))
                    pick = next(known, 0)
                members.append(queue.pop(pick))
                anchors.setdefault(debt > 0, members[-1])
            groups.append(members)
        return groups

    def _settle(self, left: dict[K, int]) -> list[Transfer[K]]:
        if only := through_lone_member(left):
            return list(only)
        debtors, creditors = _debtors_and_creditors(left)
        transfers = []
        if len(debtors) * len(creditors) <= _CIRCLE_QUESTIONS:
            known = [(a, b) for a in debtors for b in creditors if self._knows(a, b)]
            while known:
                transfers.append(_pay(left, *_most_urgent(known, left)))
                known = [(a, b) for a, b in known if left[a] and left[b]]
        nodes = list(left)
        for sender, receiver, amount in largest_first(list(left.values())):
            transfers.append(Transfer(nodes[sender], nodes[receiver], amount))
        return transfers


def through_lone_member(debts: Mapping[K, int]) -> tuple[Transfer[K], ...]:
    """The only plan of a group with a single creditor or a single debtor. Empty for any other."""
    debtors, creditors = _debtors_and_creditors(debts)
    if len(creditors) == 1:
        return tuple([Transfer(node, creditors[0], debts[node]) for node in debtors])
    if len(debtors) == 1:
        return tuple([Transfer(debtors[0], node, -debts[node]) for node in creditors])
    return ()


def _debtors_and_creditors(debts: Mapping[K, int]) -> tuple[list[K], list[K]]:
    debtors: list[K] = []
    creditors: list[K] = []
    for node, debt in debts.items():
        if debt:
            (debtors if debt > 0 else creditors).append(node)
    return debtors, creditors


def _most_urgent(known: list[tuple[K, K]], left: Mapping[K, int]) -> tuple[K, K]:
    """The pair to pay next. A transfer settles its smaller end, so pick by that member.

    Whoever has dealt with the fewest of the unsettled goes first, while one of those is left.
    """
    options = dict.fromkeys(left, 0)
    for debtor, creditor in known:
        options[debtor] += 1
        options[creditor] += 1
    return min(known, key=lambda pair: options[pair[left[pair[0]] > -left[pair[1]]]])


def _pay(left: dict[K, int], a: K, b: K) -> Transfer[K]:
    sender, receiver = (a, b) if left[a] > 0 else (b, a)
    amount = min(left[sender], -left[receiver])
    left[sender] -= amount
    left[receiver] += amount
    return Transfer(sender, receiver, amount)


def by_circle(transfers: Sequence[Transfer[K]]) -> Circles[K]:
    """Group transfers that are connected through their members."""
    root = connect((sender, receiver) for sender, receiver, _ in transfers)
    circles: dict[K, list[Transfer[K]]] = {}
    for transfer in transfers:
        circles.setdefault(root[transfer.sender], []).append(transfer)
    return tuple(map(tuple, circles.values()))


def debts_of(circle: Iterable[Transfer[K]], debts: Mapping[K, int]) -> Circle:
    """The debts of the members whom these transfers join."""
    members = {node for sender, receiver, _ in circle for node in (sender, receiver)}
    return tuple(sorted(debts[node] for node in members))


def check_clears(transfers: Iterable[Transfer[K]], debts: Mapping[K, int]) -> None:
    """Raise ValueError unless debtors pay creditors exactly what `debts` says."""
    left = dict(debts)
    for sender, receiver, amount in transfers:
        if not 0 < amount <= min(left.get(sender, 0), -left.get(receiver, 0)):
            raise ValueError(f"{sender!r} paying {receiver!r} {amount} does not fit these debts")
        left[sender] -= amount
        left[receiver] += amount
    if any(left.values()):
        raise ValueError("the transfers do not clear these debts")
