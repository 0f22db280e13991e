"""What a caller of DebtGraph can rely on, apart from the answers being the best."""

import subprocess
import sys
from collections.abc import Callable
from typing import Any

import pytest

from ledger_tui.engine import DebtGraph, Transfer

from .helpers import graph_of

REFUSED: list[tuple[Callable[[Any], object], type[Exception], str]] = [
    (lambda graph: graph.insert_node(0), ValueError, "already exists"),
    (lambda graph: graph.insert_arc(0, 0, 1), ValueError, "two different nodes"),
    (lambda graph: graph.insert_arc(0, 9, 1), KeyError, "unknown node 9"),
    (lambda graph: graph.insert_arc(0, 1, 0), ValueError, "must be positive"),
    (lambda graph: graph.insert_arc(0, 1, -1), ValueError, "must be positive"),
    (lambda graph: graph.insert_arc(0, 1, 1.0), TypeError, "must be an int"),
    (lambda graph: graph.insert_arc(0, 1, True), TypeError, "must be an int"),
    (lambda graph: graph.remove_arc(9, 0), KeyError, "unknown node 9"),
    (lambda graph: graph.remove_node(9), KeyError, "unknown node 9"),
    (lambda graph: graph.remove_node(0, -1), ValueError, "time limit"),
    (lambda graph: graph.query(float("nan")), ValueError, "time limit"),
    (lambda graph: graph.query(start=[(0, 1, 2)]), ValueError, "do not clear"),
    (lambda graph: graph.query(start=[(1, 0, 2)]), ValueError, "does not fit"),
    (lambda graph: graph.from_debts({0: 1}), ValueError, "sum to zero"),
]


@pytest.mark.parametrize(("call", "error", "message"), REFUSED)
def test_a_refused_call_changes_nothing(
    call: Callable[[Any], object], error: type[Exception], message: str
) -> None:
    graph = graph_of([5, -2, -3])
    with pytest.raises(error, match=message):
        call(graph)
    assert [graph.debt(node) for node in range(3)] == [5, -2, -3]
    assert (graph.active_count, graph.zero_sum_count) == (3, 1)


def test_keys_need_only_be_hashable() -> None:
    graph: DebtGraph[object] = DebtGraph.from_debts({None: 3, (1, 2): 3, "a": -3, 7: -3})
    assert graph.query().transfers == ((None, "a", 3), ((1, 2), 7, 3))
    assert graph.remove_node(None) == ((None, "a", 3),)


def test_a_snapshot_and_its_graph_go_their_own_ways() -> None:
    graph = graph_of([1, 2, -1, -2])
    twin = graph.snapshot()
    graph.insert_arc(0, 3, 4)
    twin.insert_arc(0, 2, 1)
    assert (graph.debt(0), graph.zero_sum_count) == (5, 1)
    assert (twin.debt(0), twin.zero_sum_count) == (2, 5)


def test_members_who_have_dealt_with_each_other_pay_each_other() -> None:
    graph = graph_of([0] * 4)
    graph.insert_arc(0, 3, 5)
    graph.insert_arc(1, 2, 5)
    assert set(graph.query().transfers) == {(0, 3, 5), (1, 2, 5)}
    plan = graph.query(dealt=lambda a, b: (a + b) % 2 == 0)
    assert set(plan.transfers) == {(0, 2, 5), (1, 3, 5)}


def test_a_leaver_makes_as_few_transfers_as_the_circle_allows() -> None:
    transfers = graph_of([7, 11, -2, -3, -13]).removal_choices(0)[0].transfers
    assert [transfer for transfer in transfers if transfer.sender == 0] == [(0, 4, 7)]


def test_a_starting_plan_is_kept_unless_there_is_a_shorter_one() -> None:
    crossed = (Transfer(0, 3, 5), Transfer(1, 2, 5))
    assert graph_of([5, 5, -5, -5]).query(start=crossed).transfers == crossed
    longer = (Transfer(0, 3, 3), Transfer(0, 2, 2), Transfer(1, 2, 3))
    assert graph_of([5, 3, -5, -3]).query(start=longer).transfers == ((0, 2, 5), (1, 3, 3))


def test_importing_and_editing_load_no_heavy_library() -> None:
    script = """
import sys
from ledger_tui.engine import DebtGraph
graph = DebtGraph.from_debts({"a": 0, "b": 0, "c": 0})
graph.insert_arc("a", "b", 5)
graph.remove_arc("a", "b")
graph.remove_node("c")
print(*{"numpy", "highspy"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == []
