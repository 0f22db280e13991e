"""Timing, and printing what was measured."""

from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from time import perf_counter
from typing import TypeVar

from ledger_tui.engine import DebtGraph, Plan, warm_up

T = TypeVar("T")


def load_engine() -> None:
    """Import numpy and HiGHS now, so that the first row of a table does not pay for them."""
    warm_up()
    for module in ("search.choices", "rounding.rounded_diving"):
        import_module(f"ledger_tui.engine.{module}")


def graph_of(debts: Sequence[int]) -> DebtGraph[int]:
    return DebtGraph.from_debts(dict(enumerate(debts)))


def timed(work: Callable[..., T], *arguments: object, runs: int = 1) -> tuple[float, T]:
    """The shortest time of so many runs, and the result."""
    times = []
    for _ in range(runs):
        start = perf_counter()
        result = work(*arguments)
        times.append(perf_counter() - start)
    return min(times), result


def duration(seconds: float) -> str:
    value, unit = (seconds, "s") if seconds >= 0.9995 else (seconds * 1000, "ms")
    return f"{value:.3g} {unit}" if value >= 1 else f"{value:.2g} {unit}"


def ratio(theirs: float, ours: float) -> str:
    factor = theirs / ours
    return f"{factor:,.0f}×" if factor >= 10 else f"{factor:.1f}×"


def outcome(plan: Plan[int]) -> str:
    count = len(plan.transfers)
    return f"{count}, proven" if plan.optimal else f"{count}, at least {plan.lower_bound}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"### {title}\n\n| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
