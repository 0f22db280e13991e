"""The paper's two experiments: one Query at the end, and a Query after every arc."""

from time import perf_counter

from ledger_tui.engine import DebtGraph
from tests.engine.cases import PAPER_CASES, Case
from tests.engine.paper import PaperGraph

from .measure import duration, load_engine, print_table, ratio, timed

CAP = 5.0
"""Seconds after which the paper's algorithm is given no further arc."""


def run() -> None:
    load_engine()
    columns = ["ours", "the paper's", "ratio"]
    header = [f"{when}: {column}" for when in ("At the end", "Every arc") for column in columns]
    rows = ([case["test"], *_cells(case, False), *_cells(case, True)] for case in PAPER_CASES)
    print_table("The paper's 15 tests", ["Test", *header], rows)


def _cells(case: Case, every_arc: bool) -> list[str]:
    ours, _ = timed(_run_ours, case, every_arc, runs=5)
    theirs, finished = timed(_run_paper, case, every_arc)
    if theirs < 0.1:
        theirs, _ = timed(_run_paper, case, every_arc, runs=5)
    over = "" if finished else "over "
    return [duration(ours), over + duration(theirs), over + ratio(theirs, ours)]


def _run_ours(case: Case, every_arc: bool) -> None:
    graph: DebtGraph[int] = DebtGraph()
    for node in range(case["nodes"]):
        graph.insert_node(node)
    for step, (u, v, amount) in enumerate(case["arcs"]):
        graph.insert_arc(u - 1, v - 1, amount)
        if every_arc or step == len(case["arcs"]) - 1:
            assert len(graph.query().transfers) == case["minimum"][step]


def _run_paper(case: Case, every_arc: bool) -> bool:
    """Whether it finished within the cap."""
    deadline = perf_counter() + CAP
    graph = PaperGraph(case["nodes"])
    for step, (u, v, amount) in enumerate(case["arcs"]):
        if perf_counter() > deadline:
            return False
        graph.insert_arc(u - 1, v - 1, amount)
        if every_arc or step == len(case["arcs"]) - 1:
            assert graph.query() == case["minimum"][step]
    return True
