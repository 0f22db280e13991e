"""Twenty members, the paper's largest group: Query beside `owe`, InsertArc beside the paper."""

import gc
from collections.abc import Iterator, Sequence
from itertools import count, islice
from random import Random
from statistics import median

from ledger_tui.engine import DebtGraph
from tests.engine.paper import PaperGraph

from .groups import random_debts
from .measure import duration, graph_of, load_engine, print_table, ratio, timed
from .peers import installed, owe_transfers

MEMBERS = 20
KINDS = ("five", "whole", "cents")
GROUPS = 5
ARCS = 10


def run() -> None:
    load_engine()
    if installed("owe"):
        header = ["Kind", "Ours", "`owe`", "Median ratio", "Least ratio", "Same count"]
        title = f"Building and Query at {MEMBERS} members, medians of {GROUPS} groups"
        print_table(title, header, map(_query_row, KINDS))
    title = f"InsertArc and the new count of S⁰ at {MEMBERS} members, medians of {ARCS} arcs"
    print_table(title, ["Kind", "Ours", "The paper's", "Ratio"], map(_edit_row, KINDS))


def _all_unsettled(kind: str) -> Iterator[list[int]]:
    return filter(all, (random_debts(kind, MEMBERS, seed) for seed in count()))


def _build_and_query(debts: Sequence[int]) -> int:
    # Taking a snapshot builds the subset sums, which a query alone would not.
    return len(graph_of(debts).snapshot().query().transfers)


def _query_row(kind: str) -> list[str]:
    ours, theirs, same = [], [], 0
    for debts in islice(_all_unsettled(kind), GROUPS):
        our_time, our_count = timed(_build_and_query, debts, runs=3)
        their_time, their_count = timed(owe_transfers, debts, runs=3)
        gc.collect()  # owe leaves its table of 2^20 sums in a reference cycle.
        ours.append(our_time)
        theirs.append(their_time)
        same += our_count == their_count
    ratios = [their_time / our_time for their_time, our_time in zip(theirs, ours, strict=True)]
    times = [duration(median(ours)), duration(median(theirs))]
    return [kind, *times, ratio(median(ratios), 1), ratio(min(ratios), 1), f"{same} of {GROUPS}"]


def _our_edit(graph: DebtGraph[int], arc: tuple[int, int, int]) -> int:
    graph.insert_arc(*arc)
    return graph.zero_sum_count


def _paper_edit(graph: PaperGraph, arc: tuple[int, int, int]) -> int:
    graph.insert_arc(*arc)
    return len(graph.zero_sums())


def _edit_row(kind: str) -> list[str]:
    debts = next(_all_unsettled(kind))
    graph, paper = graph_of(debts).snapshot(), PaperGraph(MEMBERS)
    for member in range(1, MEMBERS):
        paper.insert_arc(member, 0, debts[member])
    random = Random(0)
    ends = (random.sample(range(MEMBERS), 2) for _ in range(ARCS))
    arcs = [(u, v, 500 * random.randint(1, 20)) for u, v in ends]
    ours, our_counts = zip(*(timed(_our_edit, graph, arc) for arc in arcs), strict=True)
    theirs, their_counts = zip(*(timed(_paper_edit, paper, arc) for arc in arcs), strict=True)
    assert our_counts == their_counts
    our_time, their_time = median(ours), median(theirs)
    return [kind, duration(our_time), duration(their_time), ratio(their_time, our_time)]
