"""Meeting in the middle: a subset sums to zero when its two halves have opposite sums."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from math import gcd

import numpy as np
from numpy.typing import NDArray

from .budget import Budget
from .sums import Table

HALVES_LIMIT = 40
Ints = NDArray[np.int64]


def count_opposites(low: Table, high: Table) -> int:
    """How many pairs of entries add up to zero modulo 2^64. Sorts `low` in place."""
    wanted = -high
    low.sort()
    wanted.sort()
    return int((low.searchsorted(wanted, "right") - low.searchsorted(wanted, "left")).sum())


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
        budget.check()
        residues = np.concatenate((_sums_modulo(low, modulus), _sums_modulo(high, modulus)))
        budget.check()
        kinds, classes = np.unique(classes * modulus + residues[alive], return_inverse=True)
        budget.check()
        split = alive.searchsorted(boundary)
        matches = np.bincount(classes[:split], minlength=len(kinds))
        matches *= np.bincount(classes[split:], minlength=len(kinds))
        matched = matches[classes] > 0
        alive, classes = alive[matched], classes[matched]
    return int(matches.sum())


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
        sums = np.concatenate((sums, sums + debt % modulus))
    return sums % modulus
