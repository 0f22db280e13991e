"""The stored groups of 30 to 1,000 members, each with ten seconds."""

from collections.abc import Iterator
from statistics import median

from tests.engine.cases import LARGE_CASES

from .measure import duration, graph_of, load_engine, outcome, print_table, timed
from .peers import debts_transfers, installed

TIME_LIMIT = 10


def run() -> None:
    load_engine()
    with_peer = installed("debts")
    header = ["Group", "Transfers", "Time", "Stored best", "Stored bound", "Greedy", "`debts`"]
    for tier in ("prove", "reach"):
        times: list[float] = []
        print_table(f'Tier "{tier}"', header, _rows(tier, with_peer, times))
        print(f"Median {duration(median(times))}, slowest {duration(max(times))}.\n")


def _rows(tier: str, with_peer: bool, times: list[float]) -> Iterator[list[object]]:
    for case in LARGE_CASES:
        if case["tier"] == tier:
            debts = [-balance for balance in case["balances"]]
            graph = graph_of(debts)
            seconds, plan = timed(graph.query, TIME_LIMIT)
            times.append(seconds)
            stored = [case["best_known"], case["lower_bound"]]
            peers = [
                graph.largest_first_count(),
                debts_transfers(debts) if with_peer else "skipped",
            ]
            yield [case["name"], outcome(plan), duration(seconds), *stored, *peers]
