"""Query and RemoveNode on groups whose answers are known without solving them."""

from itertools import pairwise

import pytest

from ledger_tui.engine import Plan

from ..cases import LARGE_CASES, Case
from ..helpers import (
    LARGEST_AMOUNT,
    NO_HURRY,
    assert_clears,
    assert_proven,
    assert_valid,
    balanced,
    graph_of,
    planted,
)
from .helpers import after

PROVEN = [case for case in LARGE_CASES if case["tier"] == "prove"]


def debts_named(name: str) -> list[int]:
    return next([-b for b in case["balances"]] for case in LARGE_CASES if case["name"] == name)


@pytest.mark.parametrize("case", PROVEN, ids=lambda case: case["name"])
def test_known_minimum(case: Case) -> None:
    debts = debts_named(case["name"])
    graph = graph_of(debts)
    assert graph.largest_first_count() == case["largest_first"]
    assert_proven(graph.query(NO_HURRY), debts, case["best_known"])


@pytest.mark.parametrize(
    ("circles", "size", "spread"),
    [(40, 3, 1000), (12, 4, 5000), (100, 4, 30), (6, 6, 10**5), (3, 12, 10**9), (4, 25, 3000)],
)
def test_planted_circles(circles: int, size: int, spread: int) -> None:
    debts = planted(circles, size, spread)
    assert_proven(graph_of(debts).query(NO_HURRY), debts, circles * (size - 1))


@pytest.mark.parametrize("spread", [LARGEST_AMOUNT // 3, 10**40])
def test_amounts_at_and_beyond_the_limit(spread: int) -> None:
    debts = planted(15, 4, spread)
    assert_proven(graph_of(debts).query(NO_HURRY), debts, 45)


@pytest.mark.parametrize(
    ("debts", "fewest"),
    [
        ([LARGEST_AMOUNT, -LARGEST_AMOUNT] * 2500, 2500),
        ([2, 2, 2, -3, -3] * 1000, 4000),
        (balanced(range(1, 5000)), 4999),
    ],
    ids=["all equal", "two amounts", "one creditor"],
)
def test_five_thousand_members(debts: list[int], fewest: int) -> None:
    graph = graph_of(debts)
    assert_proven(graph.query(NO_HURRY), debts, fewest)
    choices = graph.removal_choices(0, NO_HURRY)
    assert choices.optimal
    assert len(choices[0].transfers) + choices.remaining == fewest


def test_circles_too_large_to_list() -> None:
    """Each debt is 1 more than a multiple of 30, so a circle takes 30 members or all 60."""
    owing = [30 * (i % 7) + 91 for i in range(25)]
    debts = [d for k in (3, 5) for d in balanced([*owing, *(1 - 30 * k * i for i in range(1, 5))])]
    graph = graph_of(debts)
    assert_proven(graph.query(NO_HURRY), debts, 58)
    choices = graph.removal_choices(0, NO_HURRY)
    assert (choices.optimal, len(choices[0].members)) == (True, 30)


def test_twenty_four_members_are_exact_without_any_time() -> None:
    debts = planted(6, 4, 10**6)
    graph = graph_of(debts)
    assert_proven(graph.query(0, cancelled=lambda: True), debts, 18)
    choices = graph.removal_choices(0, 0, cancelled=lambda: True)
    assert (choices.optimal, choices.more, len(choices[0].members)) == (True, False, 4)


@pytest.mark.parametrize("case", LARGE_CASES, ids=lambda case: case["name"])
def test_no_time_still_gives_a_plan_and_a_true_bound(case: Case) -> None:
    debts = debts_named(case["name"])
    plan = graph_of(debts).query(0)
    assert_valid(plan, debts)
    assert plan.lower_bound <= case["best_known"]


@pytest.mark.parametrize("polls", [0, 1, 10, 100, 1000])
def test_a_cancelled_search_returns_the_best_plan_that_it_reported(polls: int) -> None:
    debts = debts_named("cents-300-a")
    seen: list[Plan[int]] = []
    plan = graph_of(debts).query(NO_HURRY, cancelled=after(polls), on_progress=seen.append)
    assert not plan.optimal
    assert plan == seen[-1]
    for reported in seen:
        assert_valid(reported, debts)
    for earlier, later in pairwise(seen):
        gains = (
            len(earlier.transfers) - len(later.transfers),
            later.lower_bound - earlier.lower_bound,
        )
        assert min(gains) >= 0
        assert max(gains) > 0


@pytest.mark.parametrize("polls", [0, 30, 300])
def test_a_cancelled_removal_offers_a_circle_but_no_proof(polls: int) -> None:
    debts = debts_named("cents-100-a")
    choices = graph_of(debts).removal_choices(0, NO_HURRY, cancelled=after(polls))
    assert not choices.optimal
    assert_clears(choices[0].transfers, {node: debts[node] for node in choices[0].members})


@pytest.mark.parametrize("name", ["five-100-a", "whole-40-a", "cents-30-a"])
def test_leaving_a_large_group_costs_the_others_nothing(name: str) -> None:
    graph = graph_of(debts_named(name))
    fewest = len(graph.query(NO_HURRY).transfers)
    for leaver in range(4):
        assert graph.removal_choices(leaver, NO_HURRY).optimal
        fewest -= len(graph.remove_node(leaver, NO_HURRY))
        assert len(graph.query(NO_HURRY).transfers) == fewest


def test_the_same_debts_give_the_same_proven_answers() -> None:
    one, other = (graph_of(debts_named("whole-60-a")) for _ in range(2))
    assert one.query(NO_HURRY) == other.query(NO_HURRY / 2)
    other.removal_choices(5, NO_HURRY)
    assert one.removal_choices(1, NO_HURRY) == other.removal_choices(1, NO_HURRY)
