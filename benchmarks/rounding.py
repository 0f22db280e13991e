"""Groups with odd cents: what round amounts save, and how long the proof takes."""

from collections.abc import Sequence
from statistics import mean, median

from ledger_tui.engine.rounding import find_rounded_plan

from .groups import random_debts
from .measure import duration, graph_of, load_engine, print_table, timed

SIZES = {"cents": (6, 8, 12, 16, 20, 30, 40, 60), "trip": (6, 12, 20, 40), "hosts": (8, 20)}
SEEDS = range(100, 120)
UNITS = (100, 500)


def run() -> None:
    load_engine()
    header = ["Kind", "Members", "Greedy", "Exact", "To 1, then greedy"]
    header += ["To 1, fewest", "To 5, fewest", "Proven", "Median", "Slowest"]
    rows = (_row(kind, members) for kind in SIZES for members in SIZES[kind])
    print_table(f"Mean transfers of {len(SEEDS)} random groups", header, rows)


def _row(kind: str, members: int) -> list[object]:
    groups = [random_debts(kind, members, seed) for seed in SEEDS]
    runs = [
        [timed(find_rounded_plan, dict(enumerate(debts)), unit) for debts in groups]
        for unit in UNITS
    ]
    transfers = [
        [graph_of(debts).largest_first_count() for debts in groups],
        [len(graph_of(debts).query().transfers) for debts in groups],
        [graph_of(_nearest(debts, UNITS[0])).largest_first_count() for debts in groups],
        *([len(result.plan.transfers) for _, result in run] for run in runs),
    ]
    times = [seconds for run in runs for seconds, _ in run]
    proven = sum(result.plan.optimal for run in runs for _, result in run)
    means = [f"{mean(column):.2f}" for column in transfers]
    timing = [duration(median(times)), duration(max(times))]
    return [kind, members, *means, f"{proven} of {len(times)}", *timing]


def _nearest(debts: Sequence[int], unit: int) -> list[int]:
    """Each debt in units. The largest remainders go up, as many as keep the sum zero."""
    rounded = [debt // unit for debt in debts]
    by_remainder = sorted(range(len(debts)), key=lambda member: -(debts[member] % unit))
    for member in by_remainder[: -sum(rounded)]:
        rounded[member] += 1
    return rounded
