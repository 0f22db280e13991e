"""A good partition, quickly and without proof: belief propagation with decimation.

Circles of a catalogue compete for members. Each member tells each of its circles how free it would
be without that circle, and a circle's standing is the product of what its members say, raised for
being small. After a few rounds, the circles whose members have no alternative stand highest. The
best few are taken (the decimation), and the rest compete again. As the group shrinks, larger
circles come within reach of a new catalogue, and the last members are split exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

import numpy as np

from ..budget import Budget
from ..circles import Partition, most_circles, without
from ..dp import QUICK_LIMIT, split_exactly
from ..zero_sums import SHORT_LIST, split_by_listing
from .catalogue import ESSENTIAL, OPTIONAL, Catalogue
from .knapsack import is_affordable
from .peeling import peel_circle

_SIZE_BONUS = 3.0
"""The logarithm of how much better a circle stands for each member fewer."""
_FIRST_ROUNDS, _ROUNDS = 20, 5
_MEMBERS_PER_PICK = 130
_RELIST_AT = 0.6
_CIRCLES_PER_KIND = 8


def pack(debts: Sequence[int], random: Random, budget: Budget, circles: Partition) -> None:
    """Split sorted `debts` that hold no pair, adding to `circles` so that a stop loses nothing."""
    while len(debts) > QUICK_LIMIT and most_circles(debts) > 1:
        if exact := split_by_listing(debts, SHORT_LIST, budget):
            circles += exact
            return
        known = len(circles)
        if len(catalogue := _list_enough(debts, budget)):
            _decimate(catalogue, random, budget, circles)
        elif peeled := peel_circle(debts, random, budget):
            circles.append(peeled)
        else:
            circles.append(tuple(debts))
        debts = without(debts, circles[known:])
    budget.spend(300)
    circles += split_exactly(debts)


def _list_enough(debts: Sequence[int], budget: Budget) -> Catalogue:
    """A catalogue that gives each kind several circles, where that is affordable."""
    catalogue = Catalogue(debts, budget)
    kinds = len(catalogue.values)
    can_peel = is_affordable(debts)
    while len(catalogue) < _CIRCLES_PER_KIND * kinds:
        # With a side this scarce, circles are large on average and peeling finds them sooner.
        lopsided = most_circles(debts) * 8 < len(debts)
        starved = len(catalogue) < kinds // 6 + 1 and not lopsided and not can_peel
        if not catalogue.grow(ESSENTIAL if starved or catalogue.size < 3 else OPTIONAL):
            break
    return catalogue


def _decimate(catalogue: Catalogue, random: Random, budget: Budget, circles: Partition) -> None:
    """Take circles from the catalogue until a fresh one would be worth listing."""
    counts, kinds = catalogue.counts, catalogue.kinds
    floor = max(QUICK_LIMIT, counts.sum() * _RELIST_AT)
    allowed = np.arange(len(catalogue))
    luck = np.random.default_rng(random.getrandbits(32)).random(len(allowed))
    members_saved = np.minimum(catalogue.size + 1.0 - catalogue.sizes, 6)
    merit = np.exp(_SIZE_BONUS * members_saved + luck / 2)
    freedom = np.full(kinds.shape, 0.1)
    rounds = _FIRST_ROUNDS
    while len(allowed) and counts.sum() > floor:
        padding = kinds == len(counts) - 1
        supply = np.maximum(counts, 1.0)[kinds]
        for _ in range(rounds):
            budget.spend(25 + kinds.size // 80)
            freedom[padding] = 1
            with np.errstate(over="ignore"):
                standing = np.minimum(freedom.prod(0) * merit, 1e30)
            claims = standing / freedom
            rivals = np.bincount(kinds.ravel(), claims.ravel())[kinds] - claims / supply
            # Averaging with the last round keeps the messages from swinging.
            freedom = np.sqrt(freedom * supply / (1 + rivals.clip(0, 1e30)))
        rounds = _ROUNDS
        picks = min(len(allowed), 1 + int(counts.sum()) // _MEMBERS_PER_PICK)
        for _ in range(picks):
            best = standing.argmax()
            standing[best] = -1
            left = catalogue.less(counts, allowed[best])
            if left.min() >= 0:
                counts = left
                circles.append(catalogue.circle(allowed[best]))
        fits = catalogue.fits(allowed, counts)
        allowed, merit = allowed[fits], merit[fits]
        kinds, freedom = kinds.compress(fits, 1), freedom.compress(fits, 1)
