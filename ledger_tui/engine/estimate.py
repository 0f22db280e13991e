"""An estimate of |S⁰| for groups in which counting would take too long.

Zero-sum sets pair off with their complements, so it is enough to count those without the largest
debt. Taking each other member at random, with odds tilted until the expected sum is zero, makes
that sum nearly normal, and the height of its peak gives the count (a saddle-point estimate).
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, log, pi

import numpy as np


def estimate_zero_sums(debts: Sequence[int]) -> int:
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
    shift = max(0, int(bits) - 50)
    return 1 + (round(2 ** (bits - shift)) << (shift + 1))


def _usable(debts: list[int]) -> list[int]:
    """Drop from the end of debts, sorted by size, those that the other side cannot match."""
    totals = [sum(-debt for debt in debts if debt < 0), sum(debt for debt in debts if debt > 0)]
    while debts and abs(debts[-1]) > totals[debts[-1] < 0]:
        dropped = debts.pop()
        totals[dropped > 0] -= abs(dropped)
    return debts
