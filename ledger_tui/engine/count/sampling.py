"""An estimate of |S⁰| that checks itself: rejection sampling with exponential tilting.

Some members have all their subset sums put in a table. Subsets of the others
are drawn at random, and each scores the number of ways in which the table completes it to zero, as
a share of the best score possible. The count is a known ceiling times the mean score.

Scores are independent and lie between 0 and 1, so by Chernoff's bound their total says how good
the estimate is, whatever the debts look like. At a total of 10, the chance of being out tenfold
is below one in a hundred thousand. Below that total no estimate is given.

Where a few members outweigh all the others, a fair draw would hardly ever be completed. So the
draws are tilted towards the sums that the table needs, and the scores are corrected for the tilt.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import inf, log

import numpy as np

from ..arrays import Floats, Ints
from ..budget import Budget, Stopped

_ROUNDS = ((1 << 12, 1 << 20, 400), (1 << 16, 1 << 23, 25), (1 << 19, 1 << 26, 0))
"""The entries of the table, the members drawn in all, and the score that spares the next round."""
_LEAST_SCORE = 10
_MOST_DRAWS = 1 << 18
_MOST_TABLED = 500
_DRAWN_TOGETHER = 10


def estimate_by_sampling(debts: Sequence[int], budget: Budget) -> int | None:
    """The zero-sum sets, the empty one included. The same debts always give the same answer.

    The first round takes milliseconds, and runs even if the budget has been cancelled.
    """
    if sum(map(abs, debts)) >> 62:
        return None
    random = np.random.default_rng(0)
    amounts = _in_table_order(debts, random)
    best_score, estimate = 0.0, None
    with suppress(Stopped):
        for number, (entries, drawn, enough) in enumerate(_ROUNDS):
            draws = min(_MOST_DRAWS, drawn // len(amounts))
            score, bits = _sample(
                amounts, entries, draws, random, budget if number else Budget(inf)
            )
            if score >= max(best_score, _LEAST_SCORE):
                best_score, estimate = score, _power_of_two(bits + log(score / draws, 2))
            if score >= enough:
                break
    return estimate


def _in_table_order(debts: Sequence[int], random: np.random.Generator) -> Ints:
    """Large and small amounts by turns. Any order is sound, but this one scores well.

    The large must be in the table since they would swamp a draw, and the small fill its gaps. The
    order is a little random, because amounts of unlike sizes give fewer equal sums.
    """
    amounts = np.sort(np.abs(np.array(debts)))
    amounts = amounts[np.argsort(amounts * random.uniform(0.25, 1, len(amounts)), kind="stable")]
    return np.column_stack((amounts[::-1], amounts)).ravel()[: len(amounts)]


def _sample(
    amounts: Ints, entries: int, draws: int, random: np.random.Generator, budget: Budget
) -> tuple[float, float]:
    """The total score, and the base-2 logarithm of the ceiling.

    The debts sum to zero, so a zero-sum set is a way to give each amount a sign such that they
    cancel. Turning all the signs round gives another, so the table keeps only sums of zero or more.
    """
    sums, ways, tabled = _signed_sums(amounts, entries, budget)
    others = amounts[tabled:]
    sums, log_ways = sums[sums >= 0], np.log(np.where(sums, 2 * ways, ways)[sums >= 0])
    tilt = _best_tilt(others, sums, log_ways, budget)
    log_scores = log_ways - tilt * sums
    drawn = np.sort(_draw_signed_sums(others, tilt, draws, random, budget))
    found = sums.searchsorted(drawn).clip(max=len(sums) - 1)
    scores = np.exp(log_scores[found[sums[found] == drawn]] - log_scores.max())
    return float(scores.sum()), _log_ceiling(others, sums, log_ways, tilt) / log(2)


def _signed_sums(amounts: Ints, entries: int, budget: Budget) -> tuple[Ints, Floats, int]:
    """The sums of the first amounts with every choice of signs, their ways, and how many fit."""
    sums, ways = np.zeros(1, np.int64), np.ones(1)
    tabled = work = 0
    while tabled < min(len(amounts), _MOST_TABLED) and len(sums) < entries and work < 4 * entries:
        budget.spend()
        sums = np.concatenate((sums - amounts[tabled], sums + amounts[tabled]))
        order = sums.argsort(kind="stable")
        sums = sums[order]
        firsts = np.flatnonzero(np.diff(sums, prepend=sums[0] - 1))
        sums, ways = sums[firsts], np.add.reduceat(np.tile(ways, 2)[order], firsts)
        tabled, work = tabled + 1, work + len(sums)
    return sums, ways, tabled


def _log_ceiling(others: Ints, sums: Ints, log_ways: Floats, tilt: float) -> float:
    """What the count would be if every draw had the best score."""
    weight_of_all_draws = np.logaddexp(tilt * others, -tilt * others).sum()
    return float(weight_of_all_draws + (log_ways - tilt * sums).max())


def _best_tilt(others: Ints, sums: Ints, log_ways: Floats, budget: Budget) -> float:
    """The tilt with about the lowest ceiling, and so the highest scores. Any tilt is sound."""
    # The best score belongs to a sum that has more ways than every smaller one.
    leading = np.diff(np.maximum.accumulate(log_ways), prepend=-1) > 0
    sums, log_ways = sums[leading], log_ways[leading]
    low, high = -50.0, 2.0
    for _ in range(24):
        budget.spend()
        tilt = float(np.exp((low + high) / 2))
        too_low = (others * np.tanh(tilt * others)).sum() < sums[(log_ways - tilt * sums).argmax()]
        low, high = (log(tilt), high) if too_low else (low, log(tilt))
    return tilt


def _draw_signed_sums(
    amounts: Ints, tilt: float, draws: int, random: np.random.Generator, budget: Budget
) -> Ints:
    """Independent draws, in which a sum s is as likely as its ways times e^(tilt × s)."""
    signs = 1 - 2 * (np.arange(1 << _DRAWN_TOGETHER)[:, None] >> np.arange(_DRAWN_TOGETHER) & 1)
    drawn = np.zeros(draws, np.int64)
    for few in np.pad(amounts, (0, -len(amounts) % _DRAWN_TOGETHER)).reshape(-1, _DRAWN_TOGETHER):
        budget.spend()
        sums = signs @ few
        odds = np.exp(tilt * (sums - sums.max()))
        drawn += random.permutation(sums.repeat(random.multinomial(draws, odds / odds.sum())))
    return drawn


def _power_of_two(bits: float) -> int:
    shift = max(0, int(bits) - 50)
    return round(2 ** (bits - shift)) << shift
