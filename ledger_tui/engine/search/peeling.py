"""Finding one circle where all circles are too large for a catalogue.

That happens when a few members are owed by all the others, or when the amounts are large and odd.
A knapsack finds one if the amounts are small enough. Otherwise most of a circle is chosen greedily,
and the rest is a subset-sum problem over a window of at most 36 members, solved by meeting in the
middle. That is a heuristic, and may find nothing.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

import numpy as np

from ..budget import Budget
from ..circles import Circle, members_of
from ..zero_sums import subsets_with_sum
from .knapsack import TOTAL_WEIGHT, is_affordable, lightest_circles
from .multisets import circle_of

_WINDOWS = (16, 24, 30, 36)
_SAMPLES = 200


def peel_circle(debts: Sequence[int], random: Random, budget: Budget) -> Circle | None:
    """Some circle, if one turns up."""
    if is_affordable(debts):
        return _peel_by_knapsack(debts, random, budget)
    for width in _WINDOWS:
        for fixed, window in _attempts(debts, width, random):
            masks = islice(subsets_with_sum(window, -sum(fixed), budget), _SAMPLES)
            circles = (fixed + members_of(mask, window) for mask in masks)
            proper = [circle for circle in circles if 0 < len(circle) < len(debts)]
            if proper:
                shortest = min(proper, key=len)
                return tuple(sorted(shortest))
    # Last, since this may spend several members of the scarce side on one circle.
    window = sorted(debts, key=lambda debt: abs(debt) * random.randint(1, 16))[: _WINDOWS[-1]]
    masks = islice(subsets_with_sum(window[: len(debts) - 1], 0, budget), _SAMPLES)
    smallest = min(filter(None, masks), key=int.bit_count, default=0)
    return tuple(sorted(members_of(smallest, window))) or None


def _peel_by_knapsack(debts: Sequence[int], random: Random, budget: Budget) -> Circle:
    """Each side weighs about the same in all, so the lightest circle takes few of the scarcer."""
    tally = Counter(debts)
    sides = Counter(debt > 0 for debt in debts)
    weights = [int(TOTAL_WEIGHT * random.uniform(0.4, 0.5) / sides[debt > 0]) for debt in tally]
    counts = np.array(list(tally.values()))
    _, circles = lightest_circles(list(tally), counts, np.array(weights), 1, budget)
    return circle_of(list(tally), circles[0])


def _attempts(
    debts: Sequence[int], width: int, random: Random
) -> Iterator[tuple[Circle, list[int]]]:
    """Members who are sure to be in the circle, and a window from which to complete it.

    The former are one member of the scarcer side, with opposites who cover most of their amount.
    """
    scarce, plenty = sorted(
        ([debt for debt in debts if debt > 0], [debt for debt in debts if debt < 0]), key=len
    )
    for lone in sorted(scarce, key=lambda debt: abs(debt) * random.randint(2, 4))[:3]:
        opposites = [debt for debt in plenty if abs(debt) < abs(lone)]
        random.shuffle(opposites)
        window, fixed = opposites[:width], [lone]
        # The window has the most subsets that sum to half of its total.
        surplus = abs(lone) - abs(sum(window)) // 2
        for debt in sorted(opposites[width:], key=abs, reverse=True):
            if abs(debt) <= surplus:
                fixed.append(debt)
                surplus -= abs(debt)
        yield tuple(fixed), window
