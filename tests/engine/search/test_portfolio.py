"""The whole search, against the exact answer."""

from math import inf

import highspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledger_tui.engine import Plan
from ledger_tui.engine.budget import Budget
from ledger_tui.engine.search import branching, portfolio
from ledger_tui.engine.search.catalogue import Effort
from ledger_tui.engine.search.portfolio import Search

from .. import brute_force
from ..helpers import (
    NO_HURRY,
    assert_proven,
    assert_valid,
    graph_of,
    small_groups,
)
from .helpers import after, awkward_group, most_circles_in, treated_as_large


@settings(max_examples=150)
@given(small_groups(), st.booleans())
def test_every_plan_and_bound_on_the_way_is_true(debts: list[int], listing: bool) -> None:
    fewest = brute_force.fewest_transfers(debts)
    seen: list[Plan[int]] = []
    with treated_as_large(listing=listing):
        plan = graph_of(debts).query(NO_HURRY, on_progress=seen.append)
    assert_proven(plan, debts, fewest)
    for reported in seen:
        assert_valid(reported, debts)
        assert reported.lower_bound <= fewest


@pytest.mark.parametrize("look_ups", [0, 60, 600])
@pytest.mark.parametrize("seed", range(18))
def test_a_search_that_is_cut_short_proves_nothing_false(seed, look_ups, monkeypatch):
    """With no packing the partition stays poor, so a bound that fell too far would show."""
    debts = awkward_group(seed)
    fewest = len(debts) - most_circles_in(debts)
    monkeypatch.setattr(portfolio, "pack", lambda *_: None)
    monkeypatch.setattr(portfolio, "is_affordable", lambda _: False)
    monkeypatch.setattr(branching, "ESSENTIAL", Effort(look_ups, 1000))
    monkeypatch.setattr(branching, "LONG_LIST", 0)
    with treated_as_large(shallow=True):
        plan = graph_of(debts).query(NO_HURRY, cancelled=after(300))
    assert_valid(plan, debts)
    assert plan.lower_bound <= fewest


@pytest.mark.parametrize("most_work", [0, 2_000, 10**7])
@pytest.mark.parametrize("seed", range(9))
def test_asking_for_so_many_circles_gets_a_true_answer_or_none(seed, most_work):
    debts = awkward_group(seed)
    most = most_circles_in(debts)
    with treated_as_large():
        enough, too_many = (
            Search(debts, [tuple(debts)], Budget(inf)).reaches(wanted, most_work)
            for wanted in (most, most + 1)
        )
    assert enough is not False
    assert too_many is not True
    assert (enough, too_many) == (True, False) or most_work < 10**7


@pytest.mark.parametrize("seed", range(9))
def test_a_failing_linear_program_makes_no_bound_false(seed, monkeypatch):
    debts = awkward_group(seed)
    fewest = len(debts) - most_circles_in(debts)
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with treated_as_large():
        plan = graph_of(debts).query(NO_HURRY, cancelled=after(1000))
    assert_valid(plan, debts)
    assert plan.lower_bound <= fewest
