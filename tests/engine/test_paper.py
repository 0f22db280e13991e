"""The paper's own examples and tests, and the five places where it needs care."""

from statistics import mean

import pytest

from ledger_tui.engine import DebtGraph

from .cases import PAPER_CASES, Case
from .helpers import assert_proven, graph_of


def test_example_one() -> None:
    graph = graph_of([0] * 6)
    for arc in [(1, 2, 10), (2, 3, 5), (3, 1, 5), (1, 4, 5), (4, 5, 10)]:
        graph.insert_arc(*arc)
    assert (graph.active_count, graph.zero_sum_count) == (4, 3)
    assert graph.query().transfers == ((1, 5, 10), (4, 2, 5))


@pytest.mark.parametrize("case", PAPER_CASES, ids=lambda case: str(case["test"]))
def test_every_step_of_the_fifteen_tests(case: Case) -> None:
    graph: DebtGraph[int] = DebtGraph()
    debts = [0] * (case["nodes"] + 1)
    for node in range(len(debts)):
        graph.insert_node(node)
    counts = []
    for (u, v, amount), fewest in zip(case["arcs"], case["minimum"], strict=True):
        graph.insert_arc(u, v, amount)
        debts[u] += amount
        debts[v] -= amount
        counts.append((graph.active_count, graph.zero_sum_count))
        assert_proven(graph.query(0), debts, fewest)
    assert counts == list(zip(case["active"], case["zero_sum"], strict=True))
    if published := case.get("published"):
        means = [mean(column) for column in zip(*counts, strict=True)]
        printed = [published["mean_active"], published["mean_zero_sum"]]
        assert means == pytest.approx(printed, abs=0.01)
        assert len(graph.query().transfers) == published["minimum"]


def test_the_empty_set_is_no_zero_sum_set_but_the_whole_group_is() -> None:
    assert graph_of([0, 0]).zero_sum_count == 0
    assert graph_of([3, -1, -2]).zero_sum_count == 1


def test_a_pair_that_is_not_chosen_strands_nobody() -> None:
    debts = [1, 1, -1, 2, -3]
    assert_proven(graph_of(debts).query(), debts, 3)


def test_a_leaver_may_take_half_of_a_pair() -> None:
    choices = graph_of([4, 2, 4, 1, -6, -2, -3]).removal_choices(0)
    assert [set(choice.members) for choice in choices] == [{0, 1, 4}]


def test_a_leaver_may_not_take_a_smaller_circle_that_costs_a_transfer() -> None:
    choices = graph_of([-2, -2, -9, -8, 12, -7, 9, 7]).removal_choices(0)
    assert [set(choice.members) for choice in choices] == [{0, 1, 3, 4}]


def test_remove_arc_works_on_net_balances() -> None:
    graph = graph_of([0] * 4)
    graph.insert_arc(0, 1, 10)
    graph.insert_arc(2, 3, 4)
    assert graph.remove_arc(0, 2) is None
    assert graph.remove_arc(0, 3) == (3, 0, 4)
    assert [graph.debt(node) for node in range(4)] == [6, -10, 4, 0]
