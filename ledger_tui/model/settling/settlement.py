"""A plan to settle one currency, and how it holds still while it is being paid.

The lines of a circle form a tree, so the balances of its members fix the amount on every line.
A remembered plan therefore needs no bookkeeping: after any payment, undo or edit, working those
amounts out again shows which lines are paid, which have shrunk and which circles no longer fit.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency


class Line(NamedTuple):
    circle: int
    sender: str
    receiver: str
    amount: int

    def involves(self, member: str) -> bool:
        return member in (self.sender, self.receiver)

    def split(self, paid: int) -> tuple["Line", "Line"]:
        """The part that is paid, and the part that is left."""
        if not 0 < paid <= self.amount:
            raise LedgerError("A part must be more than zero, and no more than the line.", "amount")
        return self._replace(amount=paid), self._replace(amount=self.amount - paid)


@dataclass(frozen=True)
class Settlement:
    currency: Currency
    all_lines: tuple[Line, ...]
    """Circle by circle. A line that was paid stays, with amount zero, so that an undo finds it."""
    lower_bound: int
    """No plan for these balances has fewer transfers."""
    treasurer: str = ""
    """The member with whom everyone deals, if the plan has one."""
    remarks: tuple[str, ...] = ()
    """Sentences that tell the group of any rounding or rate behind the amounts."""
    warnings: tuple[str, ...] = ()
    """Sentences that hold only for today, and so are never stored with the plan."""

    @property
    def footnotes(self) -> tuple[str, ...]:
        return (*self.remarks, *self.warnings)

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        """The transfers still to make."""
        return tuple(line for line in self.all_lines if line.amount)

    @property
    def optimal(self) -> bool:
        return len(self.lines) <= self.lower_bound

    @property
    def started(self) -> bool:
        return len(self.lines) < len(self.all_lines)

    @property
    def held(self) -> bool:
        """People have begun to pay a plan that is not proven: it changes only on request."""
        return self.started and not self.optimal and not self.treasurer

    def circles(self) -> list[list[Line]]:
        return [list(lines) for _, lines in groupby(self.all_lines, key=lambda line: line.circle)]

    def lines_among(self, members: Sequence[str]) -> tuple[Line, ...]:
        """The lines of these members, if they settle with each other and nobody else."""
        people = set(members)
        lines = tuple(n for n in self.lines if n.sender in people or n.receiver in people)
        return lines if all(n.sender in people and n.receiver in people for n in lines) else ()

    def clears(self, balances: Mapping[str, int]) -> bool:
        return balances_cleared_by(self.lines) == balances

    def carried_to(self, balances: Mapping[str, int]) -> "Settlement":
        """What is left of this plan under new balances. It may clear only some of them."""
        fitted = tuple(n for circle in self._sound_circles() for n in _refit(circle, balances))
        if len(fitted) < len(self.all_lines) or balances_cleared_by(fitted) != balances:
            return replace(self, all_lines=tuple(n for n in fitted if n.amount), lower_bound=0)
        # One transfer undoes the change to one line, so each lowers the bound by one at most.
        changed = len(set(fitted) - set(self.all_lines))
        return replace(self, all_lines=fitted, lower_bound=max(self.lower_bound - changed, 0))

    def kept(self, accepted: "AcceptedPlan | None", nets: Mapping[str, int]) -> "Settlement":
        """What is left of the plan that people have seen. It may clear only some of the nets.

        That is the accepted plan for as long as it is only being paid, and else this one.
        """
        shown = self.carried_to(nets)
        if accepted is None or not accepted.is_only_paid_down(nets):
            return shown
        shown = replace(shown, remarks=accepted.remarks)
        agreed = Settlement(self.currency, accepted.lines, 0, "", accepted.remarks).carried_to(nets)
        if accepted.treasurer or not agreed.clears(nets):
            return shown
        if not shown.clears(nets):
            return agreed
        shorter = len(shown.lines) < len(agreed.lines)
        return shown if shorter else replace(agreed, lower_bound=shown.lower_bound)

    def _sound_circles(self) -> Iterator[list[Line]]:
        """Merging members can put someone in two circles, or on both sides of one. Those go."""
        placed: set[str] = set()
        for circle in self.circles():
            senders, receivers = {n.sender for n in circle}, {n.receiver for n in circle}
            if senders & receivers <= {self.treasurer} and placed.isdisjoint(senders | receivers):
                placed |= senders | receivers
                yield circle

    def with_circle(self, circle: Sequence[Line]) -> "Settlement":
        """This plan with `circle` in place of its members' lines, less any circle that it cuts."""
        people = balances_cleared_by(circle).keys()
        theirs = {line for line in self.all_lines if {line.sender, line.receiver} & people}
        cut = {n.circle for n in theirs if n.amount and {n.sender, n.receiver} - people}
        number = min((line.circle for line in theirs), default=0)
        lines = [line for line in self.all_lines if line not in theirs and line.circle not in cut]
        lines += [line._replace(circle=number) for line in circle]
        lines.sort(key=lambda line: line.circle)
        bound = self.lower_bound if self.clears(balances_cleared_by(lines)) else 0
        return replace(self, all_lines=tuple(lines), lower_bound=bound)

    def with_members(self, ids: Mapping[str, str]) -> "Settlement":
        """The same with other member ids. The bound was proven for the old ones."""
        lines = _with_members(self.all_lines, ids)
        return self if lines == self.all_lines else replace(self, all_lines=lines, lower_bound=0)


@dataclass(frozen=True, slots=True)
class AcceptedPlan:
    """A plan that the group agreed on. Unlike one that was only shown, it reaches every copy."""

    currency: Currency
    lines: tuple[Line, ...]
    treasurer: str = ""
    remarks: tuple[str, ...] = ()

    @classmethod
    def of(cls, plan: Settlement) -> "AcceptedPlan":
        return cls(plan.currency, plan.lines, plan.treasurer, plan.remarks)

    def with_members(self, ids: Mapping[str, str]) -> "AcceptedPlan":
        treasurer = ids.get(self.treasurer, self.treasurer)
        return replace(self, lines=_with_members(self.lines, ids), treasurer=treasurer)

    def is_only_paid_down(self, balances: Mapping[str, int]) -> bool:
        """Whether every balance lies between zero and what it was when the plan was accepted.

        A treasurer's is left out: it moves both ways as they collect and pay out.
        """
        then = balances_cleared_by(self.lines)
        others = ((m, now) for m, now in balances.items() if m != self.treasurer)
        return all(0 < now * then.get(m, 0) <= then.get(m, 0) ** 2 for m, now in others)


@dataclass(frozen=True, slots=True)
class Choice:
    """One circle in which a member can settle and leave."""

    members: tuple[str, ...]
    lines: tuple[Line, ...]

    def lines_of(self, member: str) -> list[Line]:
        return [line for line in self.lines if line.involves(member)]

    def due_on_leaving(self, leaver: str, whole_circle: bool) -> Sequence[Line]:
        """The lines that are paid when `leaver` goes."""
        return self.lines if whole_circle else self.lines_of(leaver)


@dataclass(frozen=True, slots=True)
class Choices:
    currency: Currency
    member: str
    choices: tuple[Choice, ...]
    optimal: bool
    more: bool
    remaining: int
    """The transfers that those outside the circle still need."""


def balances_cleared_by(lines: Iterable[Line]) -> dict[str, int]:
    balances: dict[str, int] = defaultdict(int)
    for line in lines:
        balances[line.sender] -= line.amount
        balances[line.receiver] += line.amount
    return {member: amount for member, amount in balances.items() if amount}


def numbered(circles: Iterable[Iterable[tuple[str, str, int]]]) -> tuple[Line, ...]:
    return tuple(Line(number, *each) for number, circle in enumerate(circles, 1) for each in circle)


def _with_members(lines: tuple[Line, ...], ids: Mapping[str, str]) -> tuple[Line, ...]:
    if not ids:
        return lines
    renamed = (Line(c, ids.get(one, one), ids.get(other, other), n) for c, one, other, n in lines)
    return tuple(line for line in renamed if line.sender != line.receiver)


def _refit(lines: list[Line], balances: Mapping[str, int]) -> list[Line]:
    """The same lines with the amounts that clear `balances`, or none if no amounts do."""
    touching: dict[str, set[int]] = defaultdict(set)
    for index, line in enumerate(lines):
        touching[line.sender].add(index)
        touching[line.receiver].add(index)
    due = {member: balances.get(member, 0) for member in touching}
    fitted = list(lines)
    leaves = [member for member, indexes in touching.items() if len(indexes) == 1]
    while leaves:
        leaf = leaves.pop()
        if not touching[leaf]:
            continue
        index = touching[leaf].pop()
        line = lines[index]
        amount = due[leaf] if leaf == line.receiver else -due[leaf]
        if amount < 0:
            return []
        fitted[index] = line._replace(amount=amount)
        due[line.sender] += amount
        due[line.receiver] -= amount
        other = line.sender if leaf == line.receiver else line.receiver
        touching[other].remove(index)
        if len(touching[other]) == 1:
            leaves.append(other)
    return [] if any(due.values()) or any(touching.values()) else fitted
