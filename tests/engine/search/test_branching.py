"""Branch and bound by itself."""

from math import inf
from random import Random

import pytest

from ledger_tui.engine.budget import Budget
from ledger_tui.engine.search import branching
from ledger_tui.engine.search.branching import Tree
from ledger_tui.engine.search.catalogue import Catalogue, Effort

from ..helpers import (
    balanced,
    planted,
)
from .helpers import awkward_group, finish, most_circles_in, treated_as_large, without_pairs


@pytest.mark.parametrize("shallow", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_a_tree_alone_finds_the_most_circles_and_refutes_one_more(seed: int, shallow: bool) -> None:
    """With no good partition to start from, a branch cut in error would show."""
    random = Random(seed)
    spread = random.choice([12, 40, 150, 600])
    members = range(random.randint(12, 19))
    debts = without_pairs(balanced([random.randint(-spread, spread) for _ in members]))
    most = most_circles_in(debts)
    tree = Tree(Budget(inf))
    with treated_as_large(shallow=shallow):
        found = finish(tree.split(debts, most))
        assert finish(tree.split(debts, most + 1)) is None
    assert tree.exhaustive
    assert found is not None
    assert [sum(circle) for circle in found] == [0] * most
    assert sorted(debt for circle in found for debt in circle) == debts


@pytest.mark.parametrize("look_ups", [0, 60, 600])
@pytest.mark.parametrize("seed", range(18))
def test_a_tree_that_misses_a_partition_says_that_it_was_cut_short(seed, look_ups, monkeypatch):
    debts = awkward_group(seed)
    most = most_circles_in(debts)
    monkeypatch.setattr(branching, "ESSENTIAL", Effort(look_ups, 1000))
    monkeypatch.setattr(branching, "LONG_LIST", 0)
    tree = Tree(Budget(inf))
    with treated_as_large(shallow=True):
        found = finish(tree.split(debts, most))
    assert len(found) == most if found else not tree.exhaustive


@pytest.mark.parametrize("members", [16, 28], ids=["by dp", "by listing"])
def test_a_tree_gives_at_least_the_circles_wanted_and_never_fewer(members):
    """There are more debtors and creditors than circles, so counting them refutes nothing."""
    quarter = [11, 20, -2, -29]
    debts = sorted(debt * 100**power for power in range(members // 4) for debt in quarter)
    most = members // 4
    tree = Tree(Budget(inf))
    answers = [finish(tree.split(debts, wanted)) for wanted in (most - 1, most, most + 1)]
    assert [answer and len(answer) for answer in answers] == [most, most, None]
    assert tree.exhaustive


def test_a_tree_splits_a_group_that_no_exact_method_could():
    debts = without_pairs(planted(16, 3, 10**6))
    assert len(finish(Tree(Budget(inf)).split(debts, 16))) == 16


def test_too_few_members_are_refuted_by_the_catalogue_alone():
    catalogue = Catalogue(sorted(planted(3, 5, 10**9)), Budget(inf))
    assert branching.deepen(catalogue, 3)
    assert not branching.deepen(catalogue, 4)
