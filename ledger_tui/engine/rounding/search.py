"""More circles for a group too large to split exactly: a large-neighbourhood search.

A few circles at a time are dissolved and their members split again exactly. Every step keeps a
valid partition, so stopping at any moment is safe. It proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from ..budget import Budget
from .exact import split_exactly
from .spans import Circles, Span, round_circles

_NEIGHBOURHOOD = 16
_PATIENCE = 20
"""Steps without a gain, for each member, after which the search gives up."""


def better_splits(spans: Sequence[Span], circles: Circles, budget: Budget) -> Iterator[Circles]:
    """Partitions with ever more circles."""
    random = Random(0)
    idle = 0
    while idle < _PATIENCE * len(spans):
        kept = sorted(circles, key=lambda circle: len(circle) * random.random())
        freed: list[int] = []
        while kept and len(freed) < _NEIGHBOURHOOD:
            freed += kept.pop()
        random.shuffle(freed)
        # Members who do not fit the neighbourhood stay together, as one debt.
        rounded = round_circles(spans, circles)
        parts = [[member] for member in freed[:_NEIGHBOURHOOD]] + [freed[_NEIGHBOURHOOD:]]
        local = [spans[member] for member in freed[:_NEIGHBOURHOOD]]
        if parts[-1]:
            local.append(Span(sum(rounded[member] for member in parts[-1])))
        found = [[m for part in c for m in parts[part]] for c in split_exactly(local, budget)]
        gain = len(kept) + len(found) - len(circles)
        idle = 0 if gain > 0 else idle + 1
        if gain >= 0:
            circles = kept + found
        if gain > 0:
            yield circles
