"""Column generation by itself."""

from functools import partial
from math import inf
from random import Random

import numpy as np
import pytest

from ledger_tui.engine.budget import Budget
from ledger_tui.engine.search.diving import Dive
from ledger_tui.engine.search.knapsack import lightest_circles
from ledger_tui.engine.search.multisets import circle_of

from ..helpers import (
    balanced,
)
from .helpers import finish, most_circles_in, without_pairs


@pytest.mark.parametrize("seed", range(30))
def test_a_dive_gives_true_bounds_and_whole_partitions(seed: int) -> None:
    random = Random(seed)
    spread = random.choice([6, 40, 600])
    debts = without_pairs(balanced([random.randint(-spread, spread // 3) for _ in range(21)]))
    most = most_circles_in(debts)
    values = sorted(set(debts))
    everyone = np.array([[debts.count(value) for value in values]])
    dive = Dive(everyone, partial(lightest_circles, values), random, Budget(inf))
    assert min(dive.bounds()) in (most, most + 1)
    taken, rest = finish(dive.descend(1, lambda counts: not counts.any()))
    found = [circle_of(values, row) for row in [*taken, rest] if row.any()]
    assert not any(map(sum, found))
    assert sorted(debt for circle in found for debt in circle) == debts
    assert len(found) >= most - 1
