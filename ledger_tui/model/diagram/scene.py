"""What a drawing shows, before anything has a place."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from heapq import nlargest
from typing import NamedTuple

from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line

OTHERS = ""
"""Stands for everyone outside a circle that is drawn alone. No member has this id."""
MOST_ARROWS = 300


class Arrow(NamedTuple):
    payer: str
    payee: str
    amount: int


class Circle(NamedTuple):
    """People who settle among themselves."""

    number: int
    arrows: tuple[Arrow, ...]

    @property
    def people(self) -> list[str]:
        return people_of(self.arrows)


class Highlight(NamedTuple):
    people: frozenset[str] = frozenset()
    way_out: tuple[Arrow, ...] = ()
    """A way to leave. It is drawn in place of the circles that hold its people."""

    @classmethod
    def of_lines(cls, lines: Iterable[Line]) -> Highlight:
        arrows = tuple(Arrow(line.sender, line.receiver, line.amount) for line in lines)
        return cls(frozenset(people_of(arrows)), arrows)

    def lights(self, arrow: Arrow) -> bool:
        """The arrows among the people, or all the arrows of one person."""
        lit_ends = (arrow.payer in self.people) + (arrow.payee in self.people)
        return lit_ends >= min(len(self.people), 2) > 0


@dataclass(frozen=True, eq=False)
class Scene:
    name: Callable[[str], str]
    currency: Currency
    balances: Mapping[str, int]
    circles: Sequence[Circle]
    debts: Sequence[Arrow] | None = None
    """The largest MOST_ARROWS of them. None draws the plan alone."""
    debt_count: int = 0
    debts_by_circle: Mapping[int, Sequence[Arrow]] | None = None
    """For each circle, the debts inside it and each member's net debt with OTHERS."""
    caveat: str = ""
    """What must be said about the debts, if they do not add up to the plan."""
    of_circles: int = 0
    """If this is one circle of a larger plan, how many that has."""
    replanned: int = 0
    """How many people a way to leave takes out of their circles."""

    @classmethod
    def of(
        cls,
        name: Callable[[str], str],
        currency: Currency,
        circles: Sequence[Circle],
        debts: Iterable[tuple[str, str, int]] | None = None,
    ) -> Scene:
        """This reads every debt, so that nothing after it has to. Any thread may call it."""
        balances: Counter[str] = Counter()
        for payer, payee, amount in (arrow for circle in circles for arrow in circle.arrows):
            balances[payer] -= amount
            balances[payee] += amount
        if debts is None:
            return cls(name, currency, balances, circles)
        arrows = [Arrow(*debt) for debt in debts]
        by_circle = _by_circle(arrows, circles)
        return cls(name, currency, balances, circles, largest(arrows), len(arrows), by_circle)

    @property
    def people(self) -> list[str]:
        arrows = [*(self.debts or ()), *(a for circle in self.circles for a in circle.arrows)]
        return [person for person in people_of(arrows) if person != OTHERS]

    def plan_alone(self) -> Scene:
        return replace(self, debts=None, debt_count=0, debts_by_circle=None)

    def one_circle(self, index: int) -> Scene:
        circle = self.circles[index]
        part = replace(self, circles=[circle], of_circles=len(self.circles), replanned=0)
        if self.debts_by_circle is None:
            return part
        debts = self.debts_by_circle.get(circle.number, ())
        return replace(part, debts=largest(debts), debt_count=len(debts))

    def with_way_out(self, arrows: Sequence[Arrow]) -> Scene:
        """These transfers as the first circle, numbered 0, in place of those that they cut."""
        leaving = set(people_of(arrows))
        kept = [circle for circle in self.circles if leaving.isdisjoint(circle.people)]
        staying = sum(len(circle.people) for circle in kept)
        everyone = {person for circle in self.circles for person in circle.people}
        way_out = Circle(0, tuple(arrows))
        by_circle = self.debts_by_circle
        if by_circle is not None:
            # Only the whole list of debts could give true nets with the others.
            whole = self.debts is not None and len(self.debts) == self.debt_count
            by_circle = {**by_circle, **_by_circle(self.debts or (), [way_out])} if whole else None
        return replace(
            self,
            circles=[way_out, *kept],
            debts=None if by_circle is None else self.debts,
            debts_by_circle=by_circle,
            replanned=len(everyone - leaving) - staying,
        )


def circles_of(lines: Sequence[Line]) -> list[Circle]:
    """A plan's circles, under its numbers unless a paid line has cut one of them in two."""
    parts = connected([Arrow(line.sender, line.receiver, line.amount) for line in lines])
    number_of = {line.sender: line.circle for line in lines}
    numbers = [number_of[part[0].payer] for part in parts]
    if len(set(numbers) - {0}) < len(parts):
        numbers = list(range(1, len(parts) + 1))
    return list(map(Circle, numbers, parts))


def people_of(arrows: Iterable[Arrow]) -> list[str]:
    return list(dict.fromkeys(person for arrow in arrows for person in arrow[:2]))


def connected(arrows: Sequence[Arrow]) -> list[tuple[Arrow, ...]]:
    """The arrows in groups that share no person, each in its first order."""
    neighbours: dict[str, list[str]] = defaultdict(list)
    for payer, payee, _ in arrows:
        neighbours[payer].append(payee)
        neighbours[payee].append(payer)
    home: dict[str, str] = {}
    for first in neighbours:
        waiting = [first]
        while waiting:
            if (person := waiting.pop()) not in home:
                home[person] = first
                waiting += neighbours[person]
    parts: dict[str, list[Arrow]] = defaultdict(list)
    for arrow in arrows:
        parts[home[arrow.payer]].append(arrow)
    return list(map(tuple, parts.values()))


def largest(arrows: Sequence[Arrow]) -> Sequence[Arrow]:
    if len(arrows) <= MOST_ARROWS:
        return arrows
    return nlargest(MOST_ARROWS, arrows, key=lambda arrow: arrow.amount)


def _by_circle(debts: Sequence[Arrow], circles: Sequence[Circle]) -> dict[int, list[Arrow]]:
    number_of = {person: circle.number for circle in circles for person in circle.people}
    found: dict[int, list[Arrow]] = {circle.number: [] for circle in circles}
    owed_outside: Counter[str] = Counter()
    for debt in debts:
        number = number_of.get(debt.payer)
        if number is not None and number == number_of.get(debt.payee):
            found[number].append(debt)
        else:
            owed_outside[debt.payer] += debt.amount
            owed_outside[debt.payee] -= debt.amount
    for person, number in number_of.items():
        if net := owed_outside[person]:
            found[number].append(
                Arrow(person, OTHERS, net) if net > 0 else Arrow(OTHERS, person, -net)
            )
    return found
