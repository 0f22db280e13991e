"""The bound for lopsided groups."""

from math import inf
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledger_tui.engine.budget import Budget
from ledger_tui.engine.search.scarce_side import most_circles_by_scarce_side

from .. import brute_force
from ..helpers import (
    small_groups,
)
from .helpers import without_pairs


@settings(max_examples=150)
@given(small_groups().map(without_pairs).filter(bool), st.sampled_from([5, 40, 1 << 24]))
def test_the_bound_is_true_even_where_large_totals_go_unchecked(debts, reach):
    with patch("ledger_tui.engine.search.scarce_side._MOST_BITS", reach):
        bound = most_circles_by_scarce_side(debts, Budget(inf))
    assert bound >= len(debts) - brute_force.fewest_transfers(debts)


@pytest.mark.parametrize("sign", [3, -1])
@pytest.mark.parametrize(
    ("owed", "most"),
    [((20, 30, 70), 3), ((21, 29, 70), 2), ((21, 31, 68), 1), ((5, 5, 5, 105), 2)],
)
def test_a_creditor_who_cannot_be_paid_exactly_is_half_a_circle(owed, most, sign):
    debts = [sign * debt for debt in [*[10] * 12, *(-amount for amount in owed)]]
    assert most_circles_by_scarce_side(debts, Budget(inf)) == most
