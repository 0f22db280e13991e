"""A plan to settle one currency.

The lines of a circle form a tree, so the balances of its members fix the amount on every line.
Working those amounts out again for other balances shows which circles of a plan still fit.
"""

import datetime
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

    @property
    def pair(self) -> tuple[str, str]:
        return self.sender, self.receiver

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
    """Circle by circle. A line that was paid stays, with amount zero."""
    lower_bound: int
    """No plan for these balances has fewer transfers. Zero if nothing is known."""
    treasurer: str = ""
    """The member with whom everyone deals, if the plan has one."""
    remarks: tuple[str, ...] = ()
    """Sentences that tell the group of any rounding or rate behind the amounts."""
    warnings: tuple[str, ...] = ()
    """Sentences that hold only for today, and so are never stored with the plan."""
    agreed_on: datetime.date | None = None
    """None unless this is what is left of the agreed plan."""
    replaces: datetime.date | None = None
    """The date of the agreed plan whose place it took."""
    paid: tuple[Line, ...] = ()
    """What has been paid on each agreed line, if anything."""
    left_out: tuple[str, ...] = ()
    """Sentences about what waits for the next plan."""

    @property
    def footnotes(self) -> tuple[str, ...]:
        return (*self.remarks, *self.left_out, *self.warnings)

    @property
    def is_plain(self) -> bool:
        """Whether it is simply today's shortest plan, and so comparable with the direct debts."""
        return not (self.treasurer or self.footnotes or self.agreed_on)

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

    def _sound_circles(self) -> Iterator[list[Line]]:
        """The circles that are still valid.

        Merging members can put someone in two circles, or on both sides of one.
        """
        placed: set[str] = set()
        for circle in self.circles():
            senders, receivers = {n.sender for n in circle}, {n.receiver for n in circle}
            if senders & receivers <= {self.treasurer} and placed.isdisjoint(senders | receivers):
                placed |= senders | receivers
                yield circle


class LineChange(NamedTuple):
    sender: str
    receiver: str
    before: int
    after: int


@dataclass(frozen=True, slots=True)
class WayOut:
    """One circle in which a member can settle and leave."""

    members: tuple[str, ...]
    lines: tuple[Line, ...]
    keeps_plan: bool = False
    """The others' agreed lines stay as they are. Any other way out replaces an agreed plan."""

    def lines_of(self, member: str) -> list[Line]:
        return [line for line in self.lines if line.involves(member)]

    def due_on_leaving(self, leaver: str, whole_circle: bool) -> Sequence[Line]:
        """The lines that are paid when `leaver` goes."""
        return self.lines if whole_circle else self.lines_of(leaver)


@dataclass(frozen=True, slots=True)
class WaysOut:
    currency: Currency
    member: str
    choices: tuple[WayOut, ...]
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


def line_changes(old: Iterable[Line], new: Iterable[Line]) -> list[LineChange]:
    """The pairs between whom two plans differ."""
    before, after = ({line.pair: line.amount for line in each} for each in (old, new))
    every = (LineChange(*pair, before.get(pair, 0), after.get(pair, 0)) for pair in before | after)
    return [each for each in every if each.before != each.after]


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
