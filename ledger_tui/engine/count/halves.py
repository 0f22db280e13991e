"""Counting by meeting in the middle (Horowitz and Sahni).

A subset sums to zero when its two halves have opposite sums, so two tables of 2^(n/2) sums stand
for all 2^n subsets.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from math import gcd

import numpy as np

from ..arrays import Ints
from ..budget import Budget
from ..sums import Factors, SubsetSums
from ..zero_sums import sums_modulo
from .generating_functions import PYTHON_STEPS, ways_by_sum

_LOOK_UPS = 1 << 18
"""How many sums are looked up between two checks for a cancel."""


def count_opposites(sums: SubsetSums, budget: Budget) -> int:
    """Count the zero-sum subsets of debts whose sums all fit a machine word."""
    low, high = map(_multiplied_out, sums.halves())
    wanted = -high
    for table in (low, wanted):
        budget.spend()
        table.sort()
    pairs = 0
    for start in range(0, len(wanted), _LOOK_UPS):
        budget.spend()
        part = wanted[start : start + _LOOK_UPS]
        first = low.searchsorted(part)
        found = low.take(first, mode="clip") == part
        pairs += int((low.searchsorted(part[found], "right") - first[found]).sum())
    return pairs


def _multiplied_out(factors: Factors) -> Ints:
    a, b, c = factors
    return np.add.outer([x + y for x in a for y in b], c, dtype=np.int64).ravel()


def count_by_residues(debts: Sequence[int], budget: Budget) -> int:
    """Count the zero-sum subsets of debts too large for a machine word.

    Halves are sorted into classes that agree modulo one number after another. Once the product of
    those coprime numbers passes every possible sum, agreeing halves are truly opposite.
    """
    low, high = debts[::2], [-debt for debt in debts[1::2]]
    boundary = 1 << len(low)
    unrefuted = np.arange(boundary + (1 << len(high)))
    classes = np.zeros_like(unrefuted)
    for modulus in _coprime_moduli(sum(map(abs, debts))):
        budget.spend()
        residues = np.concatenate((sums_modulo(low, modulus), sums_modulo(high, modulus)))
        budget.spend()
        kinds, classes = np.unique(classes * modulus + residues[unrefuted], return_inverse=True)
        budget.spend()
        split = unrefuted.searchsorted(boundary)
        matches = np.bincount(classes[:split], minlength=len(kinds))
        matches *= np.bincount(classes[split:], minlength=len(kinds))
        matched = matches[classes] > 0
        unrefuted, classes = unrefuted[matched], classes[matched]
    return int(matches.sum())


def count_by_repeats(debts: Sequence[int], budget: Budget) -> int | None:
    """Count for any number of members with few distinct debts, by how many of each are taken."""
    halves: tuple[list[tuple[int, int]], ...] = ([], [])
    sizes = [1, 1]
    for debt, repeats in Counter(debts).most_common():
        smaller = sizes[1] < sizes[0]
        halves[smaller].append((debt, repeats))
        sizes[smaller] *= repeats + 1
    if sum(sizes) * 5 * (1 + len(debts) // 500) > PYTHON_STEPS:
        return None
    low, high = (ways_by_sum(half, budget) for half in halves)
    return sum(ways * high.get(-total, 0) for total, ways in low.items())


def _coprime_moduli(beyond: int) -> Iterator[int]:
    """Numbers small enough to share a word with a class, until their product passes `beyond`."""
    product = 1
    for modulus in count(2**41 - 1, -2):
        if gcd(modulus, product) == 1:
            yield modulus
            product *= modulus
            if product > beyond:
                return
