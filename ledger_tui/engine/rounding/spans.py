"""A debt as the span between its two neighbouring multiples, counted in units.

Members can form a circle when their floors add up to at most zero and their ceilings to at least
zero: rounding up just enough of them then makes the sum zero. Each circle does so by itself, so
the fewest transfers is still the number of members less the most circles.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

Circles = list[list[int]]
"""A partition. Members are named by their positions in a list of spans."""


class Span(NamedTuple):
    """A debt of `floor` units and `remainder` minor units."""

    floor: int
    remainder: int = 0

    @property
    def ceiling(self) -> int:
        return self.floor + (self.remainder > 0)


def is_circle(spans: Sequence[Span]) -> bool:
    """Whether some rounding makes these debts sum to zero."""
    return sum(span.floor for span in spans) <= 0 <= sum(span.ceiling for span in spans)


def round_circles(spans: Sequence[Span], circles: Iterable[Iterable[int]]) -> list[int]:
    """Each debt in units, when every circle rounds up its largest remainders."""
    rounded = [span.floor for span in spans]
    for circle in circles:
        members = sorted(circle, key=lambda member: (-spans[member].remainder, member))
        for member in members[: -sum(rounded[member] for member in members)]:
            rounded[member] += 1
    return rounded


def clear_whole_pairs(spans: Sequence[Span]) -> tuple[Circles, list[int]]:
    """The circles of one and two among debts that need no rounding, and the other members.

    Such a pair is opposite under every rounding, so ClearPairs is safe for it.
    """
    circles: Circles = []
    rest: list[int] = []
    waiting: dict[int, list[int]] = {}
    for member, (floor, remainder) in enumerate(spans):
        if remainder:
            rest.append(member)
        elif not floor:
            circles.append([member])
        elif waiting.get(-floor):
            circles.append([waiting[-floor].pop(), member])
        else:
            waiting.setdefault(floor, []).append(member)
    return circles, rest + [member for members in waiting.values() for member in members]


def pairs_first(spans: Sequence[Span]) -> Circles:
    """A greedy partition: members who can round to zero, then pairs, then everyone else.

    In a large group most circles are that small. One is taken only if the others still form one.
    """
    circles: Circles = []
    free = dict.fromkeys(sorted(range(len(spans)), key=spans.__getitem__))
    floors, ceilings = sum(span.floor for span in spans), sum(span.ceiling for span in spans)

    def take(*members: int) -> bool:
        nonlocal floors, ceilings
        low = sum(spans[member].floor for member in members)
        high = sum(spans[member].ceiling for member in members)
        if not (floors <= low <= 0 <= high <= ceilings):
            return False
        floors, ceilings = floors - low, ceilings - high
        circles.append(list(members))
        for member in members:
            del free[member]
        return True

    creditors: dict[int, list[int]] = {}
    for member in list(free):
        if not take(member) and spans[member].floor < 0:
            creditors.setdefault(spans[member].floor, []).append(member)
    for debtor in [member for member in free if spans[member].floor >= 0]:
        for gap in range(3):
            waiting = creditors.get(-spans[debtor].floor - gap)
            if waiting and take(debtor, waiting[-1]):
                waiting.pop()
                break
    return [*circles, list(free)]


def most_circles(spans: Sequence[Span]) -> int:
    """A first bound on the circles under every rounding.

    Members who can round to zero account for at most one circle each. Any other circle holds a
    debtor and a creditor, and has three members unless its two can be rounded to opposites.
    """
    reachable = {value for span in spans for value in (span.floor, span.ceiling)}
    alone = [span for span in spans if is_circle([span])]
    others = [span for span in spans if not is_circle([span])]
    paired = sum(-span.floor in reachable or -span.ceiling in reachable for span in others)
    by_size = Fraction(paired, 2) + Fraction(len(others) - paired, 3)
    debtors = sum(span.floor > 0 for span in others)
    return len(alone) + min(int(by_size), debtors, len(others) - debtors)
