from itertools import count
from math import comb
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.engine import DebtGraph, atomic, zero_sums

from . import brute_force
from .helpers import NO_HURRY, balanced, graph_of, planted, small_groups


def test_the_papers_example_has_two_pairs():
    graph = DebtGraph.from_debts({"Ana": 10, "Ben": -5, "Cai": 0, "Dan": 5, "Eve": -10})
    sets = graph.atomic_sets()
    assert (list(sets), sets.more) == ([("Ana", "Eve"), ("Ben", "Dan")], False)
    graph.insert_arc("Cai", "Eve", 1)
    assert list(graph.atomic_sets()) == [("Ben", "Dan"), ("Ana", "Cai", "Eve")]


def test_a_settled_group_has_no_sets():
    sets = graph_of([0, 0]).atomic_sets(0)
    assert (len(sets), sets.more) == (0, False)


@given(small_groups(12), st.sampled_from([0, 1, 3, 200]))
def test_a_small_group_matches_brute_force(debts, limit):
    expected, sets = (
        brute_force.atomic_sets(debts),
        graph_of(debts).atomic_sets(limit, time_limit=0),
    )
    assert (list(sets), sets.more) == (expected[:limit], len(expected) > limit)


@pytest.mark.parametrize("short_list", [0, 5000])
@given(small_groups(12), st.sampled_from([1, 4, 1000]))
def test_the_methods_for_large_groups_match_brute_force(short_list, debts, limit):
    expected = brute_force.atomic_sets(debts)
    with patch.object(atomic, "EXACT_LIMIT", 0), patch.object(zero_sums, "SHORT_LIST", short_list):
        sets = graph_of(debts).atomic_sets(limit, time_limit=NO_HURRY)
    assert len(set(sets)) == len(sets)
    assert set(sets) <= set(expected)
    assert [*map(len, sets)] == [*map(len, expected[:limit])]
    assert sets.more == (len(expected) > limit)


@pytest.mark.parametrize(
    ("debts", "total", "size"),
    [
        ([1] * 12 + [-1] * 12, 144, 2),
        ([1] * 16 + [-2] * 8, comb(16, 2) * 8, 3),
        ([1] * 22 + [-2, -20], 2 * comb(22, 2), 3),
        ([1] * 23 + [-23], 1, 24),
        ([13] * 11 + [-11] * 13, 1, 24),
        ([1] * 15 + [-1] * 15, 225, 2),
        ([17] * 23 + [-23] * 17, 1, 40),
        ([1] * 4999 + [-4999], 1, 5000),
    ],
)
def test_equal_balances_are_counted_to_the_last_set(debts, total, size):
    graph = graph_of(debts)
    whole, cut = (graph.atomic_sets(limit, time_limit=NO_HURRY) for limit in (total, total - 1))
    assert (len(set(whole)), whole.more, len(whole[0])) == (total, False, size)
    assert (len(cut), cut.more) == (total - 1, True)


@pytest.mark.parametrize(
    "debts", [[1] * 22 + [-11] * 2, [1] * 200 + [-50] * 4, planted(25, 4, 900)]
)
def test_a_long_list_stops_at_200(debts):
    sets = graph_of(debts).atomic_sets(time_limit=NO_HURRY)
    assert (len(set(sets)), sets.more) == (200, True)
    assert not any(sum(debts[node] for node in each) for each in sets)


def test_a_group_beyond_reach_says_that_there_may_be_more():
    debts = balanced([(-1) ** i * pow(7, 99 + i, 10**15 + 37) for i in range(70)])
    sets = graph_of([5, -5, *debts]).atomic_sets(time_limit=NO_HURRY)
    assert (list(sets), sets.more) == ([(0, 1)], True)


@pytest.mark.parametrize("circles", [6, 20])
def test_cancelling_keeps_the_start_of_the_list(circles):
    graph = graph_of(planted(circles, 4, 900))
    whole, looks = graph.atomic_sets(time_limit=NO_HURRY), count()
    cut = graph.atomic_sets(time_limit=NO_HURRY, cancelled=lambda: next(looks) > 25)
    assert cut.more
    assert len(cut) < len(whole)
    assert cut == whole[: len(cut)]


@pytest.mark.parametrize(("limit", "error"), [(-1, ValueError), (2.5, TypeError)])
def test_a_bad_limit_is_refused(limit, error):
    with pytest.raises(error):
        graph_of([1, -1]).atomic_sets(limit)
