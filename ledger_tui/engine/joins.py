"""Meeting in the middle: a subset sums to zero when its two halves have opposite sums."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from math import gcd

import numpy as np
from numpy.typing import NDArray

from .budget import Budget
from .circles import members_of, subset_sums
from .sums import Table

_TABLE_BITS = 18
PRIME = 2**61 - 1
Ints = NDArray[np.int64]


def count_opposites(low: Table, high: Table, budget: Budget) -> int:
    """How many pairs of entries add up to zero modulo 2^64. Sorts `low` in place."""
    wanted = -high
    for table in (low, wanted):
        budget.spend()
        table.sort()
    pairs = 0
    for start in range(0, len(wanted), 1 << _TABLE_BITS):
        budget.spend()
        part = wanted[start : start + (1 << _TABLE_BITS)]
        pairs += int((low.searchsorted(part, "right") - low.searchsorted(part, "left")).sum())
    return pairs


def count_by_residues(debts: Sequence[int], budget: Budget) -> int:
    """Count the zero-sum subsets of debts too large for a machine word.

    Halves are sorted into classes that agree modulo one number after another. Once the product of
    those coprime numbers passes every possible sum, agreeing halves are truly opposite.
    """
    low, high = debts[::2], [-debt for debt in debts[1::2]]
    boundary = 1 << len(low)
    alive = np.arange(boundary + (1 << len(high)))
    classes = np.zeros_like(alive)
    for modulus in _coprime_moduli(sum(map(abs, debts))):
        budget.spend()
        residues = np.concatenate((_sums_modulo(low, modulus), _sums_modulo(high, modulus)))
        budget.spend()
        kinds, classes = np.unique(classes * modulus + residues[alive], return_inverse=True)
        budget.spend()
        split = alive.searchsorted(boundary)
        matches = np.bincount(classes[:split], minlength=len(kinds))
        matches *= np.bincount(classes[split:], minlength=len(kinds))
        matched = matches[classes] > 0
        alive, classes = alive[matched], classes[matched]
    return int(matches.sum())


def subsets_with_sum(debts: Sequence[int], target: int, budget: Budget) -> Iterator[int]:
    """Bit masks of the subsets of up to 62 debts that sum to `target`, the same on every run.

    Sums are matched modulo a prime and then checked in full. Debts that do not fit the two tables
    are tried in an outer loop, so no step is long.
    """
    low_count = min(_TABLE_BITS, len(debts) // 2)
    high_count = min(_TABLE_BITS, len(debts) - low_count)
    tabled = low_count + high_count
    low, low_masks = _sorted_sums(debts[:low_count], budget)
    high, high_masks = _sorted_sums([-debt for debt in debts[low_count:tabled]], budget)
    may_wrap = sum(map(abs, debts)) + abs(target) >= PRIME
    for outer, outer_sum in enumerate(subset_sums(debts[tabled:])):
        budget.spend(len(high) // 30)
        wanted = (high + (target - outer_sum) % PRIME) % PRIME
        first = low.searchsorted(wanted)
        hits = np.flatnonzero(low.take(first, mode="clip") == wanted)
        for hit in hits[high_masks[hits].argsort()]:
            budget.spend(5)
            upper = outer << tabled | int(high_masks[hit]) << low_count
            matching = low_masks[first[hit] : low.searchsorted(wanted[hit], "right")]
            for mask in sorted(matching.tolist()):
                if not may_wrap or sum(members_of(upper | mask, debts)) == target:
                    yield upper | mask


def _sorted_sums(debts: Sequence[int], budget: Budget) -> tuple[Ints, Ints]:
    budget.spend(100 + 2 ** len(debts) // 20)
    sums = _sums_modulo(debts, PRIME)
    masks = sums.argsort()
    return sums[masks], masks


def _coprime_moduli(beyond: int) -> Iterator[int]:
    """Numbers small enough to share a word with a class, until their product passes `beyond`."""
    product = 1
    for modulus in count(2**41 - 1, -2):
        if gcd(modulus, product) == 1:
            yield modulus
            product *= modulus
            if product > beyond:
                return


def _sums_modulo(debts: Sequence[int], modulus: int) -> Ints:
    sums = np.zeros(1, np.int64)
    for debt in debts:
        sums = np.concatenate((sums, (sums + debt % modulus) % modulus))
    return sums
