"""The methods for large groups, made to work on groups small enough to check."""

from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import combinations
from math import inf
from random import Random
from typing import TypeVar
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ledger_tui.engine import Plan
from ledger_tui.engine.budget import Budget
from ledger_tui.engine.circles import clear_pairs
from ledger_tui.engine.search.branching import Tree
from ledger_tui.engine.search.catalogue import ESSENTIAL, Catalogue, Effort
from ledger_tui.engine.search.diving import Dive
from ledger_tui.engine.search.knapsack import is_affordable, lightest_circles
from ledger_tui.engine.search.multisets import circle_of

from .. import brute_force
from ..helpers import (
    NO_HURRY,
    assert_best_choices,
    assert_proven,
    assert_valid,
    balanced,
    graph_of,
    small_groups,
)

T = TypeVar("T")

_SHORTCUTS = {
    "EXACT_LIMIT": ["query", "remove_node", "graph", "search.branching", "search.strands"],
    "QUICK_LIMIT": ["search.packing", "search.branching"],
    "SHORT_LIST": ["search.strands", "search.packing", "search.branching", "search.choices"],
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


@settings(max_examples=150)
@given(small_groups(), st.booleans())
def test_every_plan_and_bound_on_the_way_is_true(debts: list[int], listing: bool) -> None:
    fewest = brute_force.fewest_transfers(debts)
    seen: list[Plan[int]] = []
    with treated_as_large(listing=listing):
        plan = graph_of(debts).query(NO_HURRY, on_progress=seen.append)
    assert_proven(plan, debts, fewest)
    for reported in seen:
        assert_valid(reported, debts)
        assert reported.lower_bound <= fewest


@settings(max_examples=100)
@given(small_groups(), st.booleans())
def test_removal_choices(debts: list[int], listing: bool) -> None:
    graph = graph_of(debts)
    for leaver in (0, 1, len(debts) - 1):
        with treated_as_large(listing=listing):
            choices = graph.removal_choices(leaver, NO_HURRY)
        assert_best_choices(choices, dict(enumerate(debts)), leaver)


@settings(max_examples=60)
@given(small_groups(15))
def test_the_exact_tables_at_their_own_sizes(debts: list[int]) -> None:
    graph = graph_of(debts)
    assert_proven(graph.query(0), debts, brute_force.fewest_transfers(debts))
    assert_best_choices(graph.removal_choices(0, 0), dict(enumerate(debts)), 0)


@pytest.mark.parametrize("shallow", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_a_tree_alone_finds_the_most_circles_and_refutes_one_more(seed: int, shallow: bool) -> None:
    """With no good partition to start from, a branch cut in error would show."""
    random = Random(seed)
    spread = random.choice([12, 40, 150, 600])
    members = range(random.randint(12, 19))
    debts = without_pairs(balanced([random.randint(-spread, spread) for _ in members]))
    most = len(debts) - len(graph_of(debts).query(0).transfers)
    tree = Tree(Budget(inf), scarce_first=bool(seed % 2))
    with treated_as_large(shallow=shallow):
        found = finish(tree.split(debts, most))
        assert finish(tree.split(debts, most + 1)) is None
    assert tree.exhaustive
    assert found is not None
    assert [sum(circle) for circle in found] == [0] * most
    assert sorted(debt for circle in found for debt in circle) == debts


@settings(max_examples=60)
@given(small_groups().map(without_pairs).filter(bool))
def test_a_catalogue_holds_each_circle_once(debts: list[int]) -> None:
    catalogue = Catalogue(debts, Budget(inf))
    with patch("ledger_tui.engine.search.multisets._CHUNK", 40):
        while catalogue.size < 7 and catalogue.grow(ESSENTIAL):
            pass
    sets = (members for size in range(3, 8) for members in combinations(debts, size))
    listed = sorted(map(catalogue.circle, range(len(catalogue))))
    assert listed == sorted({members for members in sets if not sum(members)})


@settings(max_examples=80)
@given(small_groups().map(without_pairs).filter(lambda debts: debts and is_affordable(debts)))
def test_the_knapsack_finds_the_lightest_circle(debts: list[int]) -> None:
    tally, random = Counter(debts), Random(len(debts))
    weight = {debt: random.randint(1, 1000) for debt in tally}
    counts, weights = (np.array(list(column.values())) for column in (tally, weight))
    lightest, rows = lightest_circles(list(tally), counts, weights, 5, Budget(inf))
    sets = (members for size in range(len(debts)) for members in combinations(debts, size + 1))
    assert lightest == min(sum(map(weight.__getitem__, s)) for s in sets if not sum(s))
    assert rows[0] @ weights == lightest
    assert (rows <= counts).all()
    assert not (rows @ list(tally)).any()


@pytest.mark.parametrize("seed", range(30))
def test_a_dive_gives_true_bounds_and_whole_partitions(seed: int) -> None:
    random = Random(seed)
    spread = random.choice([6, 40, 600])
    debts = without_pairs(balanced([random.randint(-spread, spread // 3) for _ in range(21)]))
    most = len(debts) - len(graph_of(debts).query(0).transfers)
    values = sorted(set(debts))
    everyone = np.array([[debts.count(value) for value in values]])
    dive = Dive(everyone, partial(lightest_circles, values), random, Budget(inf))
    assert min(dive.bounds()) in (most, most + 1)
    taken, rest = finish(dive.descend(1, lambda counts: not counts.any()))
    found = [circle_of(values, row) for row in [*taken, rest] if row.any()]
    assert not any(map(sum, found))
    assert sorted(debt for circle in found for debt in circle) == debts
    assert len(found) >= most - 1


@settings(max_examples=60)
@given(small_groups().filter(lambda debts: debts[0] and is_affordable(debts)))
@example([11, 1, 6, -3, -5, 5, -6, 7, 11, -8, 2, -21])  # The samples miss the best circle.
def test_removal_without_a_list_of_circles_claims_only_what_is_true(debts: list[int]) -> None:
    best = brute_force.leaving_circles(dict(enumerate(debts)), 0)
    smallest = len(next(iter(best)))
    with treated_as_large(), patch("ledger_tui.engine.search.choices.ESSENTIAL", Effort(0, 0)):
        choices = graph_of(debts).removal_choices(0, NO_HURRY)
    for choice in choices:
        others = [debt for node, debt in enumerate(debts) if node not in choice.members]
        assert choices.remaining == brute_force.fewest_transfers(others)
        assert len(choice.transfers) + choices.remaining == brute_force.fewest_transfers(debts)
        assert len(choice.members) == smallest or not choices.optimal
