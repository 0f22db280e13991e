"""|S⁰| at every size."""

import csv
import pickle
from importlib.resources import files
from math import comb, inf
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledger_tui.engine.budget import Budget
from ledger_tui.engine.count import methods
from ledger_tui.engine.count.generating_functions import count_by_totals
from ledger_tui.engine.count.sampling import estimate_by_sampling

from .. import brute_force, cases
from ..helpers import LARGEST_AMOUNT, balanced, graph_of, small_groups
from .families import FAMILIES


def random_group(members: int, spread: int) -> list[int]:
    random = Random(members)
    return balanced(
        [random.choice((-1, 1)) * random.randint(1, spread) for _ in range(members - 1)]
    )


@settings(max_examples=100)
@given(small_groups())
def test_small_groups(debts: list[int]) -> None:
    assert graph_of(debts).count_zero_sums() == (brute_force.zero_sum_count(debts), True)


@pytest.mark.parametrize(
    ("members", "spread"), [(40, 300), (41, 300), (127, 50), (222, 20), (300, 9)]
)
def test_large_groups_of_small_amounts(members: int, spread: int) -> None:
    debts = random_group(members, spread)
    assert graph_of(debts).count_zero_sums() == (brute_force.zero_sum_count(debts), True)


@pytest.mark.parametrize("amount", [1, LARGEST_AMOUNT])
@pytest.mark.parametrize("half", [20, 63, 64, 111, 112, 600, 2500])
def test_all_equal(half: int, amount: int) -> None:
    count = graph_of([amount, -amount] * half).count_zero_sums()
    assert count == (comb(2 * half, half) - 1, True)


def test_one_creditor() -> None:
    assert graph_of(balanced(range(10**9, 10**9 + 4999))).count_zero_sums() == (1, True)


def test_many_members_with_few_distinct_large_amounts() -> None:
    a, b = 10**15 + 37, 10**14 + 31
    count = graph_of([a, -a, b, -b] * 30).count_zero_sums()
    assert count == (comb(60, 30) ** 2 - 1, True)


@pytest.mark.parametrize("base", [100, 2**64])
def test_forty_members_at_any_magnitude(base: int) -> None:
    """Circles at different powers of the base cannot mix, so S⁰ is their unions."""
    debts = [debt * base**power for power in range(8) for debt in (1, 2, 4, 8, -15)]
    assert graph_of(debts).count_zero_sums() == (2**8 - 1, True)


def test_edits_across_the_size_at_which_the_tables_are_dropped() -> None:
    debts = [*random_group(38, 20), 0, 0, 0, 0]
    graph = graph_of(debts)
    for u, v, amount in [(0, 38, 3), (1, 39, 4), (39, 40, 4), (2, 39, 1), (3, 41, 2), (41, 40, 2)]:
        for sender, receiver in ((u, v), (v, u), (u, v)):
            graph.insert_arc(sender, receiver, amount)
            debts[sender] += amount
            debts[receiver] -= amount
            assert graph.count_zero_sums() == (brute_force.zero_sum_count(debts), True)


def test_an_estimate_is_close_flagged_and_not_remembered_if_it_came_from_cancelling() -> None:
    graph = graph_of(random_group(60, 2000))
    estimate = graph.count_zero_sums(cancelled=lambda: True)
    count = graph.count_zero_sums()
    assert (estimate.exact, count.exact) == (False, True)
    assert estimate.value == pytest.approx(count.value, rel=0.05)


def test_without_evidence_there_is_a_bound_and_no_estimate() -> None:
    count = graph_of([*random_group(100, LARGEST_AMOUNT), 5, 5, -5, -5]).count_zero_sums()
    assert (count, count.at_least) == ((2 * comb(4, 2) - 1, False), True)
    assert pickle.loads(pickle.dumps(count)).at_least


def test_a_trip_of_110_that_five_paid_for_has_one_zero_sum_set() -> None:
    with files(cases).joinpath("one-zero-sum-set.csv").open() as file:
        debts = [-int(row["balance"].replace(".", "")) for row in csv.DictReader(file)]
    count = graph_of(debts).count_zero_sums()
    assert (count, count.at_least) == ((1, True), False)


def test_few_creditors_are_counted_however_large_the_shares() -> None:
    share = 10**14
    debts = balanced([*[share] * 90, *[share + 1] * 90, *[share + 2] * 20, -70 * share - 3])
    # Seventy shares with three odd cents between them: three ones, or a one and a two.
    ways = comb(90, 67) * comb(90, 3) + comb(90, 68) * 90 * 20
    assert graph_of(debts).count_zero_sums() == (2 * ways + 1, True)


def test_scales_that_cannot_mix_are_counted_apart() -> None:
    part = random_group(30, 1000)
    debts = [debt * scale for scale in (1, 10**5 + 1, (10**5 + 1) ** 2) for debt in part]
    count = (brute_force.zero_sum_count(part) + 1) ** 3 - 1
    assert graph_of(debts).count_zero_sums() == (count, True)


def test_scales_that_just_touch_are_counted_together() -> None:
    debts = [*[1, -1] * 20, 20, 40, -60]
    assert graph_of(debts).count_zero_sums() == (brute_force.zero_sum_count(debts), True)


@pytest.mark.parametrize("family", FAMILIES)
def test_awkward_groups_are_counted_estimated_and_bounded_truly(family, monkeypatch) -> None:
    groups = [family(Random(seed), 42 + 3 * seed, 40 + 60 * seed) for seed in range(6)]
    counts = list(map(brute_force.zero_sum_count, groups))
    assert [graph_of(debts).count_zero_sums() for debts in groups] == [(c, True) for c in counts]

    monkeypatch.setattr(methods, "_count", lambda *_: None)
    guesses = [graph_of(debts).count_zero_sums() for debts in groups]
    assert sum(guess.at_least for guess in guesses) <= 2
    for guess, count in zip(guesses, counts, strict=True):
        assert not guess.exact
        assert guess.value <= count if guess.at_least else count / 2 <= guess.value <= 2 * count

    monkeypatch.setattr(methods, "estimate_by_sampling", lambda *_: None)
    for debts, count in zip(groups, counts, strict=True):
        bound = graph_of(debts).count_zero_sums()
        assert bound.at_least
        assert 1 <= bound.value <= count


@settings(max_examples=300)
@given(st.sampled_from(FAMILIES), st.integers(0, 2**32), st.integers(8, 14), st.integers(7, 60))
def test_counting_by_totals(family, seed, members, scale) -> None:
    debts = list(filter(None, family(Random(seed), members, scale)))
    assert count_by_totals(debts, Budget(inf)) == brute_force.zero_sum_count(debts) + 1


@pytest.mark.parametrize("paid", [(31_407, 52_501), (30_033, 50_051)])
def test_a_cancelled_count_where_a_few_paid_is_close_or_a_bound(paid) -> None:
    shares = [1000 + member % 3 for member in range(120)]
    graph = graph_of(balanced([*shares, *(-amount for amount in paid)]))
    guess = graph.count_zero_sums(cancelled=lambda: True)
    assert not guess.exact
    assert (0 if guess.at_least else 0.5) < guess.value / graph.zero_sum_count < 2


def test_an_estimate_far_out_in_the_tail() -> None:
    """One creditor is owed a tenth of the money, so a fair draw would never pay just them."""
    shares = [1 + member * 37 % 101 for member in range(300)]
    debts = balanced([*shares, -sum(shares) // 10])
    estimate = estimate_by_sampling(debts, Budget(inf))
    assert 0.7 < estimate / graph_of(debts).zero_sum_count < 1.4
