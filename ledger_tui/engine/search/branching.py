"""Can these debts be split into so many circles? Depth-first branch and bound, a step at a time.

A branch either takes one more copy of a catalogued circle or forbids that circle, so the two
together miss no partition. A branch is cut when its members weigh too little for the circles still
wanted (see `relaxation`). A circle whose own excess weight would cause that is forbidden at once,
which is called reduced-cost fixing.

Circles too large for the catalogue are never branched on. When all those still wanted could be
that large, the members left get a deeper catalogue of their own. The last circle needs no search,
since whoever remains sums to zero.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Ints
from ..budget import Budget
from ..circles import EXACT_LIMIT, Partition, most_circles
from ..dp import QUICK_LIMIT, split_exactly
from ..zero_sums import LONG_LIST, SHORT_LIST, split_by_listing
from .catalogue import ESSENTIAL, OPTIONAL, Catalogue
from .multisets import circle_of
from .relaxation import Relaxation

Steps = Generator[None, None, Partition | None]
"""Yields between steps, so that several searches can take turns. Returns what it found."""

MOST_KINDS = 1_200
"""With more distinct debts, a single linear program takes seconds."""


class _Branch(NamedTuple):
    counts: Ints
    allowed: Ints
    """The catalogued circles that may still be taken."""
    taken: tuple[int, ...]


class _Parent(NamedTuple):
    """The branch whose members a deeper search goes on with."""

    catalogue: Catalogue
    allowed: Ints


class Tree:
    """One search. Its finding nothing is a proof only if it is still `exhaustive`.

    It branches on the circle that the fractional packing uses most.
    """

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self.exhaustive = True

    def split(self, debts: Sequence[int], wanted: int, parent: _Parent | None = None) -> Steps:
        """At least `wanted` circles from sorted `debts`, which hold no pair."""
        if wanted > most_circles(debts):
            return None
        if len(debts) <= EXACT_LIMIT:
            self._budget.spend(200 + 2 ** len(debts) // 2000)
            exact: Partition | None = split_exactly(debts)
        elif wanted <= 1:
            return [tuple(debts)]
        else:
            exact = split_by_listing(debts, SHORT_LIST, self._budget)
        if exact is None:
            catalogue = Catalogue(debts, self._budget)
            if not deepen(catalogue, wanted):
                return None
            if len(debts) < wanted * (catalogue.size + 1) and len(catalogue.values) <= MOST_KINDS:
                return (yield from self._branch(catalogue, wanted, parent))
            exact = split_by_listing(debts, LONG_LIST, self._budget)
        if exact is None:
            self.exhaustive = False
        return exact if exact and len(exact) >= wanted else None

    def _branch(self, catalogue: Catalogue, wanted: int, parent: _Parent | None) -> Steps:
        relaxation = Relaxation(catalogue, self._budget)
        allowed = _still_open(catalogue, parent) if parent else np.arange(len(catalogue))
        stack = [_Branch(catalogue.counts, allowed, ())]
        while stack:
            yield
            self._budget.spend(100)
            counts, allowed, taken = stack.pop()
            needed, members = wanted - len(taken), int(counts.sum())
            if _fewest_members(catalogue, allowed, needed) > members:
                continue
            if members <= QUICK_LIMIT or members >= needed * (catalogue.size + 1) or needed == 1:
                debts = circle_of(catalogue.values, counts)
                found = yield from self.split(debts, needed, _Parent(catalogue, allowed))
                if found:
                    return [*map(catalogue.circle, taken), *found]
                continue
            weighing = relaxation.weigh(counts, allowed)
            affordable = weighing.excess <= weighing.slack(needed)
            allowed = allowed[affordable]
            if not len(allowed):
                continue
            pick = int(weighing.shares[affordable].argmax())
            left = catalogue.less(counts, allowed[pick])
            stack.append(_Branch(counts, np.delete(allowed, pick), taken))
            stack.append(
                _Branch(left, allowed[catalogue.fits(allowed, left)], (*taken, allowed[pick]))
            )
        return None


def deepen(catalogue: Catalogue, wanted: int) -> bool:
    """List a little past the average size of `wanted` circles. False if they cannot all fit."""
    members = int(catalogue.counts.sum())
    while _fewest_members(catalogue, np.arange(len(catalogue)), wanted) <= members:
        average = members / wanted
        effort = ESSENTIAL if catalogue.size + 1 <= average + 0.5 else OPTIONAL
        if catalogue.size >= average + 1 or not catalogue.grow(effort):
            return True
    return False


def _fewest_members(catalogue: Catalogue, allowed: Ints, circles: int) -> int:
    """No fewer members can form so many circles, even if the smallest did not overlap."""
    smallest = allowed[:circles]
    kinds, copies = catalogue.kinds[:, smallest], catalogue.copies[:, smallest]
    uses = np.where(copies, catalogue.counts[kinds] // np.maximum(copies, 1), circles).min(0)
    sizes = np.repeat(catalogue.sizes[smallest], np.minimum(uses, circles))[:circles]
    return int(sizes.sum()) + (circles - len(sizes)) * (catalogue.size + 1)


def _still_open(catalogue: Catalogue, parent: _Parent) -> Ints:
    """The circles of a deeper catalogue, less those that the branch above has forbidden.

    Two circles with one fingerprint can only keep a circle too many, which does no harm.
    """
    kept = parent.catalogue.fingerprints(parent.allowed)
    is_open = catalogue.sizes > parent.catalogue.size
    is_open[~is_open] = np.isin(catalogue.fingerprints(np.flatnonzero(~is_open)), kept)
    return np.flatnonzero(is_open)
