"""Listing the atomic sets, for groups of 24 and beyond."""

from .groups import random_debts
from .measure import duration, graph_of, load_engine, print_table, timed

EQUAL = {
    "12 pairs": [1] * 12 + [-1] * 12,
    "22 equal debts, two creditors": [1] * 22 + [-11] * 2,
    "One set, the whole group": [13] * 11 + [-11] * 13,
}


def run() -> None:
    load_engine()
    groups = list(EQUAL.items())
    groups += [
        (kind, random_debts(kind, members, 0))
        for members in (24, 30, 100, 1000)
        for kind in ("five", "whole", "cents")
    ]
    header = ["Kind", "Unsettled", "Listed", "More", "Time"]
    print_table("`atomic_sets`, best of 3", header, (_sets_row(*each) for each in groups))


def _sets_row(kind: str, debts: list[int]) -> list[object]:
    graph = graph_of(debts)
    seconds, sets = timed(graph.atomic_sets, runs=3)
    return [kind, graph.active_count, len(sets), "yes" if sets.more else "no", duration(seconds)]
