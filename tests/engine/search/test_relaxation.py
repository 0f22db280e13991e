"""The bound by weights, with the catalogue cut short."""

from math import inf
from unittest.mock import patch

import highspy
import numpy as np
import pytest

from ledger_tui.engine.budget import Budget
from ledger_tui.engine.search.catalogue import ESSENTIAL, Catalogue
from ledger_tui.engine.search.relaxation import Relaxation

from ..helpers import (
    balanced,
    planted,
)
from .helpers import awkward_group, most_circles_in


def weigh(debts, size):
    catalogue = Catalogue(debts, Budget(inf))
    while catalogue.size < size:
        assert catalogue.grow(ESSENTIAL)
    return Relaxation(catalogue, Budget(inf)).weigh(catalogue.counts, np.arange(len(catalogue)))


@pytest.mark.parametrize("seed", range(30))
def test_the_bound_is_true_wherever_the_catalogue_ends(seed):
    debts = awkward_group(seed)
    most = most_circles_in(debts)
    bounds = [weigh(debts, size).most_circles for size in range(2, 7)]
    assert min(bounds) >= most
    assert bounds[-1] <= most + 1


@pytest.mark.parametrize("size", [3, 4, 5])
def test_circles_just_beyond_the_catalogue_are_allowed_for_exactly(size):
    weighing = weigh(sorted(planted(4, size, 10**9)), size - 1)
    assert (weighing.most_circles, weighing.slack(4)) == (4, 0)
    assert weighing.slack(5) < 0


def test_circles_that_all_need_one_member_count_once():
    """Counting members alone would allow four circles of three."""
    debts = [-1_000_000, *(500_000 + sign * 10**power for power in range(5) for sign in (1, -1))]
    assert weigh(sorted(balanced(debts)), 3).most_circles == 3


def test_the_excesses_of_any_partition_add_up_to_its_slack():
    """Branching forbids circles by this rule. Without duals, every member weighs the same."""
    debts = sorted([*planted(2, 3, 10**9), *planted(1, 4, 10**9, seed=1)])
    with patch("highspy.Highs.run", return_value=highspy.HighsStatus.kError):
        weighing = weigh(debts, 4)
    assert weighing.excess.tolist() == [0, 0, weighing.slack(3)]
    assert weighing.slack(3) > 0
