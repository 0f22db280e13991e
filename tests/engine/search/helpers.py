"""Making the methods for large groups work on groups small enough to check."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from itertools import count
from random import Random
from typing import TypeVar

import pytest

from ledger_tui.engine.circles import clear_pairs
from ledger_tui.engine.search.catalogue import Effort

from ..helpers import (
    balanced,
    graph_of,
    planted,
)

T = TypeVar("T")

_SHORTCUTS = {
    "EXACT_LIMIT": ["query", "remove_node", "graph", "search.branching", "search.portfolio"],
    "QUICK_LIMIT": ["search.packing", "search.branching"],
    "SHORT_LIST": ["search.portfolio", "search.packing", "search.branching", "search.choices"],
}


@contextmanager
def treated_as_large(*, listing: bool = False, shallow: bool = False) -> Iterator[None]:
    """Turn off the exact tables, and unless `listing`, the chaining of a listed S⁰ too."""
    with pytest.MonkeyPatch.context() as patcher:
        for name, modules in _SHORTCUTS.items():
            for module in () if listing and name == "SHORT_LIST" else modules:
                patcher.setattr(f"ledger_tui.engine.{module}.{name}", 0)
        if shallow:
            patcher.setattr("ledger_tui.engine.search.branching.OPTIONAL", Effort(0, 0))
        yield


def finish(steps: Generator[None, None, T]) -> T:
    try:
        while True:
            next(steps)
    except StopIteration as end:
        found: T = end.value
        return found


def without_pairs(debts: list[int]) -> list[int]:
    return clear_pairs(filter(None, debts))[1]


def most_circles_in(debts):
    """By the exact method, which tests/engine/test_dp.py checks against brute force."""
    return len(debts) - len(graph_of(debts).query(0).transfers)


def awkward_group(seed):
    """Sorted debts without pairs: unrelated, lopsided, or made of circles of one size."""
    random = Random(seed)
    spread = random.choice([8, 40, 150, 600, 10**6])
    if seed % 3 == 0:
        size = random.randint(3, 6)
        return without_pairs(planted(18 // size, size, spread, seed))
    lowest = -spread if seed % 3 == 1 else -spread // 4
    return without_pairs(balanced([random.randint(lowest, spread) for _ in range(17)]))


def after(polls):
    """A cancel switch that goes by how often it was asked, and not by the clock."""
    asked = count()
    return lambda: next(asked) >= polls
