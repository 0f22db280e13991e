"""The most circles under any rounding, by the layers of bits that solve the unrounded problem.

Each layer has a row for every number u of members rounded up. A set is in row u only if its floors
add up to -u, and adding a member with a remainder either keeps a set in its row or moves it up one.
As in `engine.dp`, one member is left out, and their circle is whoever remains.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..budget import Budget
from ..families import Family, sets_with_sums
from .spans import Circles, Span, clear_whole_pairs, is_circle, round_circles


def split_exactly(spans: Sequence[Span], budget: Budget) -> Circles:
    """The most circles in `spans`, which together must be able to form one."""
    circles, members = clear_whole_pairs(spans)
    rest = [spans[member] for member in members]
    outer = (1 << len(rest)) - 1
    for layer in reversed(_layers(rest, budget)):
        for inner in layer.within(outer):
            budget.spend(5)
            ring = [member for i, member in enumerate(members) if (outer ^ inner) >> i & 1]
            if is_circle([spans[member] for member in ring]):
                circles.append(ring)
                outer = inner
                break
    if outer:
        circles.append([member for i, member in enumerate(members) if outer >> i & 1])
    return circles


def fairer_splits(
    spans: Sequence[Span], circles: Circles, unit: int, budget: Budget
) -> Iterator[Circles]:
    """Partitions with as many circles or more, each with smaller differences than the last.

    Members are fixed one by one, starting with whoever the farther multiple would put out most.
    Each gets the nearer multiple unless that costs a circle. So in the last partition the largest
    difference is as small as so many circles allow.
    """
    spans = list(spans)
    rounded = round_circles(spans, circles)
    open_members = [member for member, span in enumerate(spans) if span.remainder]
    for member in sorted(open_members, key=lambda m: -abs(2 * spans[m].remainder - unit)):
        floor, remainder = spans[member]
        nearer = floor + (2 * remainder >= unit)
        spans[member] = Span(nearer)
        if rounded[member] != nearer and is_circle(spans):
            trial = split_exactly(spans, budget)
            if len(trial) >= len(circles):
                circles, rounded = trial, round_circles(spans, trial)
                yield circles
        spans[member] = Span(rounded[member])


def _layers(spans: Sequence[Span], budget: Budget) -> list[Family]:
    """Layer k holds the sets without the last member that split into k circles and leave one.

    The members with a remainder must come first.
    """
    if len(spans) < 2:
        return []
    floors = [span.floor for span in spans]
    ups, downs = -sum(floors), sum(span.ceiling for span in spans)
    if downs < ups:
        # Swapping debtors and creditors gives the same circles with fewer rows.
        floors, ups, downs = [-span.ceiling for span in spans], downs, ups
    climbing = min(ups + downs, len(spans) - 1)
    budget.spend(100 + (ups + 1) * 2 ** (len(spans) // 2) // 4)
    closed = sets_with_sums(floors[:-1], range(0, -ups - 1, -1))
    # A set must have enough members to round up, and leave the others enough as well.
    closed.keep_by_climbers(climbing, downs, budget)
    layers, layer = [], closed
    while layer:
        layers.append(layer.in_any_row())
        layer = layer.strict_supersets(climbing, budget) & closed
    return layers
