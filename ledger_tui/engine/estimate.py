"""An estimate of |S⁰| for groups in which counting would take too long.

Zero-sum sets pair off with their complements, so it is enough to count those without the largest
debt. Taking each other member at random, with odds tilted until the expected sum is zero, makes
that sum nearly normal, and the height of its peak gives the count (a saddle-point estimate).
That fails where a few paid and the others all owe nearly the same, since the sums then cluster.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from math import gcd, lgamma, log, pi

import numpy as np

from .circles import amounts_by_side, subset_sums

_FEW_PAYERS = 12


def estimate_zero_sums(debts: Sequence[int]) -> int:
    scarce, plenty = amounts_by_side(debts)
    if 0 < len(scarce) <= _FEW_PAYERS and _are_nearly_equal(plenty):
        return _estimate_by_head_count(scarce, plenty)
    others = _usable(sorted(debts, key=abs)[:-1])
    if not others:
        return 1
    scale = abs(others[-1])
    shares = np.array([debt / scale for debt in others])
    # The tilt is searched through sinh, since the debts may span many orders of magnitude.
    low, high = -80.0, 80.0
    for _ in range(60):
        middle = (low + high) / 2
        exponents = np.sinh(middle) * shares
        odds = (1 + np.tanh(exponents / 2)) / 2
        low, high = (low, middle) if (odds * shares).sum() > 0 else (middle, high)
    variance = max(float((odds * (1 - odds) * shares**2).sum()), 1e-300)
    spread = log(2 * pi * variance) / 2 + log(scale // gcd(*others))
    bits = (float(np.logaddexp(0, exponents).sum()) - max(spread, 0)) / log(2)
    return 1 + 2 * _power_of_two(bits)


def _are_nearly_equal(amounts: Sequence[int]) -> bool:
    """Whether the sums of k of them and of k + 1 of them lie apart, with a gap between."""
    return 0 < _scatter(amounts) * len(amounts) < sum(amounts) ** 2


def _scatter(amounts: Sequence[int]) -> int:
    """Their variance times the square of their number."""
    return len(amounts) * sum(amount * amount for amount in amounts) - sum(amounts) ** 2


def _estimate_by_head_count(payers: Sequence[int], sharers: Sequence[int]) -> int:
    """A few paid for everyone. Only one number of sharers can match a given set of payers."""
    count, total, scatter = len(sharers), sum(sharers), _scatter(sharers)
    lowest = [0, *accumulate(sorted(sharers))]
    unit = gcd(*(share - sharers[0] for share in sharers))
    found = 0
    for paid in subset_sums(payers[:-1])[1:]:
        heads = (2 * paid * count + total) // (2 * total)
        in_range = lowest[heads] <= paid <= total - lowest[count - heads]
        if in_range and (paid - lowest[heads]) % unit == 0:
            # The variance of the sum of so many sharers, times count^2 (count - 1).
            variance = heads * (count - heads) * scatter
            miss = (paid * count - heads * total) ** 2 * (count - 1) / (2 * variance)
            spread = (log(2 * pi) + log(variance) - log((count * unit) ** 2 * (count - 1))) / 2
            ways = lgamma(count + 1) - lgamma(heads + 1) - lgamma(count - heads + 1)
            found += _power_of_two((ways - miss - max(spread, 0)) / log(2))
    return 1 + 2 * found


def _power_of_two(bits: float) -> int:
    shift = max(0, int(bits) - 50)
    return round(2 ** (bits - shift)) << shift


def _usable(debts: list[int]) -> list[int]:
    """Drop from the end of debts, sorted by size, those that the other side cannot match."""
    totals = [sum(-debt for debt in debts if debt < 0), sum(debt for debt in debts if debt > 0)]
    while debts and abs(debts[-1]) > totals[debts[-1] < 0]:
        dropped = debts.pop()
        totals[dropped > 0] -= abs(dropped)
    return debts
