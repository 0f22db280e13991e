"""Random groups of every kind: how often the minimum is proven, and what it saves."""

from statistics import mean, median

from .groups import random_debts
from .measure import duration, graph_of, load_engine, print_table, timed
from .peers import debts_transfers, installed

TIME_LIMIT = 10
SEEDS = range(100, 110)
FEW_SEEDS = SEEDS[:2]
WITHIN_REACH = {
    "five": (12, 40, 200, 1000),
    "whole": (12, 30, 60, 100, 200, 1000),
    "cents": (12, 20, 30, 40, 50, 60),
    "trip": (25, 32, 40, 60),
    "club": (25, 32, 40, 50),
    "hosts": (25, 40, 100),
    "tickets": (25, 40, 100),
    "odd": (25, 32, 40),
    "huge": (25, 40),
}
BEYOND = {"cents": (100, 300, 1000, 5000), "trip": (300,), "club": (150,), "huge": (60,)}


def run() -> None:
    load_engine()
    with_peer = installed("debts")
    header = ["Kind", "Members", "Proven", "Median", "Slowest"]
    header += ["Transfers", "Bound", "Greedy", "`debts`"]
    for sizes, seeds in ((WITHIN_REACH, SEEDS), (BEYOND, FEW_SEEDS)):
        rows = (_row(kind, n, seeds, with_peer) for kind in sizes for n in sizes[kind])
        print_table(f"Means of {len(seeds)} random groups, {TIME_LIMIT} s each", header, rows)


def _row(kind: str, members: int, seeds: range, with_peer: bool) -> list[object]:
    groups = [random_debts(kind, members, seed) for seed in seeds]
    times, plans = zip(*(timed(graph_of(debts).query, TIME_LIMIT) for debts in groups), strict=True)
    return [
        kind,
        members,
        sum(plan.optimal for plan in plans),
        duration(median(times)),
        duration(max(times)),
        f"{mean(len(plan.transfers) for plan in plans):.1f}",
        f"{mean(plan.lower_bound for plan in plans):.1f}",
        f"{mean(graph_of(debts).largest_first_count() for debts in groups):.1f}",
        f"{mean(map(debts_transfers, groups)):.1f}" if with_peer else "skipped",
    ]
