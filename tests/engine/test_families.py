"""Plain Python and numpy give the same answers, in the same order, and both match brute force."""

from contextlib import contextmanager
from unittest.mock import patch

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ledger_tui.engine import families, graph
from ledger_tui.engine.rounding import find_rounded_plan

from . import brute_force
from .helpers import NO_HURRY, assert_best_choices, assert_proven, graph_of, small_groups

groups = st.integers(2, 14).flatmap(small_groups)
MANY_TIES = [10] * 12 + [-50, -70]


@contextmanager
def with_numpy():
    with patch.object(families, "PLAIN_LIMIT", -1), patch.object(graph, "PLAIN_LIMIT", -1):
        yield


def answers(debts):
    group = graph_of(debts)
    choices = [group.removal_choices(member) for member in range(len(debts))]
    return group.count_zero_sums(), group.query(), choices, list(group.atomic_sets(5000))


@settings(max_examples=150)
@given(groups)
@example(MANY_TIES)
def test_numpy_gives_the_same_answers(debts):
    plain = answers(debts)
    with with_numpy():
        assert answers(debts) == plain


@settings(max_examples=100)
@given(groups, st.sampled_from([2, 5, 10, 100]))
@example(MANY_TIES, 3)
def test_numpy_gives_the_same_rounding(debts, unit):
    plain = find_rounded_plan(dict(enumerate(debts)), unit, NO_HURRY)
    with with_numpy():
        assert find_rounded_plan(dict(enumerate(debts)), unit, NO_HURRY) == plain


@pytest.mark.parametrize("plain_limit", [14, -1], ids=["plain", "numpy"])
@settings(max_examples=40)
@given(groups)
def test_the_answers_match_brute_force(plain_limit, debts):
    with patch.object(families, "PLAIN_LIMIT", plain_limit):
        count, plan, choices, atomic = answers(debts)
    assert count == (brute_force.zero_sum_count(debts), True)
    assert_proven(plan, debts, brute_force.fewest_transfers(debts))
    assert_best_choices(choices[0], dict(enumerate(debts)), 0)
    assert atomic == brute_force.atomic_sets(debts)
