"""|S⁰| at every size."""

from math import comb
from random import Random

import pytest
from hypothesis import given, settings

from . import brute_force
from .helpers import LARGEST_AMOUNT, balanced, graph_of, small_groups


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


def test_the_largest_group_with_the_largest_amounts_gets_an_estimate() -> None:
    count = graph_of(random_group(5000, LARGEST_AMOUNT)).count_zero_sums()
    assert not count.exact
    # 2^5000 sums spread over some 2^60 values.
    assert 4930 < count.value.bit_length() < 4950


@pytest.mark.parametrize("paid", [(31_407, 52_501), (30_033, 50_051)])
def test_an_estimate_where_a_few_paid_and_the_others_owe_nearly_the_same(
    paid: tuple[int, int],
) -> None:
    shares = [1000 + member % 3 for member in range(120)]
    graph = graph_of(balanced([*shares, *(-amount for amount in paid)]))
    estimate = graph.count_zero_sums(cancelled=lambda: True)
    assert not estimate.exact
    assert 0.5 < estimate.value / graph.zero_sum_count < 2
