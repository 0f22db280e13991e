"""Circles as multisets of debts, and what can be done with them in plain Python.

The solver never sees who owes: two members with the same D are interchangeable. A circle is a
sorted tuple of debts that sums to zero, and a partition into c circles takes |V*| - c transfers.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple, TypeVar

Circle = tuple[int, ...]
Partition = list[Circle]
T = TypeVar("T", bound=Hashable)

PLAIN_LIMIT = 14
"""Up to this many unsettled members, plain Python is as quick as numpy, which is slow to load."""
EXACT_LIMIT = 24
"""Up to this many unsettled members, `dp` proves the minimum within milliseconds."""
SUMS_LIMIT = 40
"""Past this many, counting S⁰ from the subset sums would be too slow, so none are kept."""


class ChoiceCircles(NamedTuple):
    """The debts of a leaver's choices: circles of one size that keep the plan minimal."""

    circles: list[Circle]
    smallest: bool
    """No smaller circle would do."""
    complete: bool
    """Every circle as good is listed, or else as many as were asked for."""


def require_int(amount: object) -> None:
    """Raise TypeError unless `amount` is an int. A bool does not count as one."""
    if not isinstance(amount, int) or isinstance(amount, bool):
        raise TypeError(f"an amount must be an int, not {amount!r}")


def require_debts(debts: Collection[int]) -> None:
    """Raise unless these are ints that sum to zero."""
    for debt in debts:
        require_int(debt)
    if total := sum(debts):
        raise ValueError(f"the debts must sum to zero, not to {total}")


def subset_sums(debts: Sequence[int]) -> list[int]:
    """The sum of each subset, at the index that is its bit mask."""
    sums = [0]
    for debt in debts:
        sums += [total + debt for total in sums]
    return sums


def members_of(mask: int, debts: Sequence[int]) -> Circle:
    """The debts that a bit mask selects."""
    return tuple([debt for i, debt in enumerate(debts) if mask >> i & 1])


def nested_to_circles(debts: Sequence[int], nested: Sequence[int]) -> Partition:
    """What each zero-sum set adds to the next one inside it. The masks run from outer to inner."""
    return [members_of(outer ^ inner, debts) for outer, inner in pairwise([*nested, 0])]


def clear_pairs(debts: Iterable[int]) -> tuple[Partition, list[int]]:
    """ClearPairs: the circles of two, and the other debts in order.

    Taking a pair never loses a circle. If a best partition has its two members in different
    circles, then the pair and the rest of those two circles are two circles again.
    """
    pairs: Partition = []
    waiting: dict[int, int] = {}
    for debt in debts:
        if waiting.get(-debt):
            waiting[-debt] -= 1
            pairs.append((-abs(debt), abs(debt)))
        else:
            waiting[debt] = waiting.get(debt, 0) + 1
    return pairs, sorted([debt for debt, count in waiting.items() for _ in range(count)])


def without_pairs(partition: Partition) -> Partition:
    """Take the pairs out of a partition, merging the two circles that each pair was split over."""
    waiting: dict[int, list[int]] = {}
    links = [(index, index) for index in range(len(partition))]
    for index, circle in enumerate(partition):
        for debt in circle:
            if waiting.get(-debt):
                links.append((index, waiting[-debt].pop()))
            else:
                waiting.setdefault(debt, []).append(index)
    root = connect(links)
    merged: dict[int, list[int]] = {}
    for debt, homes in sorted(waiting.items()):
        for index in homes:
            merged.setdefault(root[index], []).append(debt)
    return [tuple(circle) for circle in merged.values()]


def without(debts: Iterable[int], circles: Iterable[Circle]) -> list[int]:
    """The debts that `circles` leave over, in order."""
    left = Counter(debts)
    left.subtract(debt for circle in circles for debt in circle)
    return sorted(left.elements())


def amounts_by_side(debts: Sequence[int]) -> list[list[int]]:
    """What the debtors owe and what the creditors are owed, the side with fewer members first."""
    return sorted(([sign * debt for debt in debts if sign * debt > 0] for sign in (1, -1)), key=len)


def most_circles(debts: Sequence[int]) -> int:
    """A first bound. Without pairs, a circle needs three members, a debtor and a creditor."""
    debtors = sum(debt > 0 for debt in debts)
    return min(debtors, len(debts) - debtors, len(debts) // 3)


def largest_first(debts: Sequence[int]) -> list[tuple[int, int, int]]:
    """The largest debtor pays the largest creditor, over and over: (index, index, amount).

    Ties are between equal amounts, so the number of transfers does not depend on how they break.
    """
    owing = [(-debt, index) for index, debt in enumerate(debts) if debt > 0]
    owed = [(debt, index) for index, debt in enumerate(debts) if debt < 0]
    heapify(owing)
    heapify(owed)
    transfers = []
    while owing:
        (debt, sender), (credit, receiver) = heappop(owing), heappop(owed)
        transfers.append((sender, receiver, -max(debt, credit)))
        if debt < credit:
            heappush(owing, (debt - credit, sender))
        elif credit < debt:
            heappush(owed, (credit - debt, receiver))
    return transfers


def largest_first_circles(debts: Sequence[int]) -> Partition:
    """The circles that the largest-first plan happens to fall into."""
    root = connect((sender, receiver) for sender, receiver, _ in largest_first(debts))
    circles: dict[int, list[int]] = {}
    for index, debt in enumerate(debts):
        circles.setdefault(root[index], []).append(debt)
    return [tuple(sorted(circle)) for circle in circles.values()]


def connect(links: Iterable[tuple[T, T]]) -> dict[T, T]:
    """Map everything linked to one representative of its connected part."""
    parent: dict[T, T] = {}

    def find(item: T) -> T:
        while parent.setdefault(item, item) != item:
            parent[item] = parent[parent[item]]
            item = parent[item]
        return item

    for a, b in links:
        parent[find(a)] = find(b)
    return {item: find(item) for item in parent}
