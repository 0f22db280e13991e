"""The lightest circle, against trying every set."""

from collections import Counter
from itertools import combinations
from math import inf
from random import Random

import numpy as np
from hypothesis import given, settings

from ledger_tui.engine.budget import Budget
from ledger_tui.engine.search.knapsack import is_affordable, lightest_circles

from ..helpers import (
    small_groups,
)
from .helpers import without_pairs


@settings(max_examples=80)
@given(small_groups().map(without_pairs).filter(lambda debts: debts and is_affordable(debts)))
def test_the_knapsack_finds_the_lightest_circle(debts: list[int]) -> None:
    tally, random = Counter(debts), Random(len(debts))
    weight = {debt: random.randint(1, 1000) for debt in tally}
    counts, weights = (np.array(list(column.values())) for column in (tally, weight))
    lightest, rows = lightest_circles(list(tally), counts, weights, 5, Budget(inf))
    sets = (members for size in range(len(debts)) for members in combinations(debts, size + 1))
    assert lightest == min(sum(map(weight.__getitem__, s)) for s in sets if not sum(s))
    assert rows[0] @ weights == lightest
    assert (rows <= counts).all()
    assert not (rows @ list(tally)).any()
