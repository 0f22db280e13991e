"""The paper's two experiments: one Query at the end, and a Query after every arc."""

from collections.abc import Callable, Sized
from time import perf_counter

from ledger_tui.engine import DebtGraph
from tests.engine.cases import PAPER_CASES, Case
from tests.engine.paper import PaperGraph

from .measure import duration, graph_of, load_engine, print_table, ratio, timed

CAP = 5.0
"""Seconds after which the paper's algorithm is given no further arc."""
Operations = tuple[Callable[[int, int, int], None], Callable[[], Sized]]
"""InsertArc and Query."""


def run() -> None:
    load_engine()
    columns = ["ours", "the paper's", "ratio"]
    header = [f"{when}: {column}" for when in ("At the end", "Every arc") for column in columns]
    rows = ([case["test"], *_cells(case, False), *_cells(case, True)] for case in PAPER_CASES)
    print_table("The paper's 15 tests", ["Test", *header], rows)


def _cells(case: Case, every_arc: bool) -> list[str]:
    """Setting up is not timed: the paper's array of 2^20 sums would outweigh the easy tests."""
    our_runs, their_runs = [], []
    deadline = perf_counter() + 1
    # The two take turns, so that a busy moment of the machine slows both.
    while perf_counter() < deadline:
        our_runs.append(timed(_replay, _ours(graph_of([0] * case["nodes"])), case, every_arc))
        their_runs.append(timed(_replay, _theirs(PaperGraph(case["nodes"])), case, every_arc))
    (ours, _), (theirs, finished) = min(our_runs), min(their_runs)
    over = "" if finished else "over "
    return [duration(ours), over + duration(theirs), over + ratio(theirs, ours)]


def _ours(graph: DebtGraph[int]) -> Operations:
    return graph.insert_arc, lambda: graph.query().transfers


def _theirs(graph: PaperGraph) -> Operations:
    return graph.insert_arc, graph.query


def _replay(operations: Operations, case: Case, every_arc: bool) -> bool:
    """Whether it finished within the cap."""
    insert_arc, query = operations
    deadline = perf_counter() + CAP
    for step, (u, v, amount) in enumerate(case["arcs"]):
        if perf_counter() > deadline:
            return False
        insert_arc(u - 1, v - 1, amount)
        if every_arc or step == len(case["arcs"]) - 1:
            assert len(query()) == case["minimum"][step]
    return True
