"""Round amounts, against trying every rounding."""

import subprocess
import sys
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledger_tui.engine import DebtGraph
from ledger_tui.engine.rounding import find_rounded_plan, round_for_treasurer, rounded_query
from ledger_tui.engine.rounding.spans import Span, is_circle, most_circles, pairs_first

from .. import brute_force
from ..helpers import NO_HURRY

quick = settings(max_examples=150)
units = st.sampled_from([1, 2, 5, 10, 100])


@st.composite
def groups(draw):
    reach = draw(st.sampled_from([12, 40, 400]))
    debts = draw(st.lists(st.integers(-reach, reach), max_size=7))
    return dict(enumerate([*debts, -sum(debts)]))


def odd_cents(size, seed, reach=20_000):
    random = Random(seed)
    debts = [random.randint(-reach, reach) for _ in range(size - 1)]
    return dict(enumerate([*debts, -sum(debts)]))


def balanced_without_cents(debts, members):
    debts = [debt - debt % 100 * (node < members) for node, debt in debts.items()][:-1]
    return dict(enumerate([*debts, -sum(debts)]))


def roundings(debts, unit):
    options = [{debt // unit * unit, -(-debt // unit) * unit} for debt in debts.values()]
    return [dict(zip(debts, r, strict=True)) for r in product(*options) if not sum(r)]


def transfers_for(rounded):
    return brute_force.fewest_transfers(list(rounded.values()))


def differences(debts, rounded):
    return sorted((abs(rounded[node] - debts[node]) for node in debts), reverse=True)


def assert_valid(debts, unit, result):
    assert result.debts.keys() == debts.keys()
    assert all(d % unit == 0 and abs(d - debts[node]) < unit for node, d in result.debts.items())
    left = dict(result.debts)
    for sender, receiver, amount in result.plan.transfers:
        assert 0 < amount <= min(left[sender], -left[receiver])
        left[sender] -= amount
        left[receiver] += amount
    assert not any(left.values())
    assert result.plan.lower_bound <= len(result.plan.transfers)


@quick
@given(groups(), units)
def test_the_plan_is_the_shortest_of_all_roundings_and_then_the_fairest(debts, unit):
    seen = []
    result = find_rounded_plan(debts, unit, 0, on_progress=seen.append)
    fewest, worst = min(
        (transfers_for(r), differences(debts, r)[0]) for r in roundings(debts, unit)
    )
    assert len(result.plan.transfers) == result.plan.lower_bound == fewest
    assert differences(debts, result.debts)[0] == worst
    assert seen[-1] == result
    for step in seen:
        assert_valid(debts, unit, step)
        assert step.plan.lower_bound <= fewest


@quick
@given(groups(), units)
def test_each_circle_rounds_up_its_largest_remainders(debts, unit):
    result = find_rounded_plan(debts, unit)
    for circle in result.plan.circles:
        members = {node for line in circle for node in line[:2]}
        up = [debts[node] % unit for node in members if result.debts[node] > debts[node]]
        down = [debts[node] % unit for node in members if result.debts[node] <= debts[node]]
        assert min(up, default=unit) >= max(down, default=0)


@quick
@given(groups(), units, st.randoms(use_true_random=False))
def test_the_order_of_the_mapping_does_not_matter(debts, unit, random):
    shuffled = dict(random.sample(list(debts.items()), len(debts)))
    assert find_rounded_plan(shuffled, unit) == find_rounded_plan(debts, unit)
    assert round_for_treasurer(shuffled, unit, 0) == round_for_treasurer(debts, unit, 0)


@quick
@given(groups(), units)
def test_a_treasurer_deals_with_the_fewest_people(debts, unit):
    def cost(rounded):
        return sum(bool(d) for node, d in rounded.items() if node), differences(debts, rounded)

    rounded = round_for_treasurer(debts, unit, 0)
    assert rounded in roundings(debts, unit)
    assert cost(rounded) == min(map(cost, roundings(debts, unit)))


def test_twenty_people_are_proven_with_no_time_at_all():
    debts = odd_cents(20, seed=1)
    result = find_rounded_plan(debts, 100, 0)
    assert_valid(debts, 100, result)
    assert result.plan.optimal
    assert len(result.plan.transfers) < len(DebtGraph.from_debts(debts).query().transfers)


def test_a_cancelled_search_gives_a_valid_plan_and_claims_no_proof():
    debts = odd_cents(20, seed=1)
    result = find_rounded_plan(debts, 100, cancelled=lambda: True)
    assert_valid(debts, 100, result)
    assert not result.plan.optimal


@pytest.mark.parametrize("seed", range(60))
def test_the_search_for_large_groups_keeps_a_true_bound(seed, monkeypatch):
    """Checked against the exact method, which brute force checks above."""
    debts = odd_cents(6 + seed % 11, seed, reach=[90, 300, 1_000, 4_000, 20_000][seed % 5])
    if seed % 3 == 0:
        debts = balanced_without_cents(debts, members=3)
    fewest = len(find_rounded_plan(debts, 100).plan.transfers)
    monkeypatch.setattr(rounded_query, "PROVEN_LIMIT", 0)
    monkeypatch.setattr(rounded_query, "EXACT_LIMIT", 0)
    monkeypatch.setattr(rounded_query, "_QUICK_DIVE", 100 * (seed % 2))
    monkeypatch.setattr("ledger_tui.engine.rounding.rounded_diving._SMALL", 3)
    seen = []
    result = find_rounded_plan(debts, 100, NO_HURRY, on_progress=seen.append)
    assert len(result.plan.transfers) == fewest
    for step in seen:
        assert_valid(debts, 100, step)
        assert fewest >= step.plan.lower_bound
    assert result.plan.lower_bound >= fewest - 1


@quick
@given(groups(), units)
def test_taking_pairs_first_leaves_a_partition_into_circles(debts, unit):
    spans = [Span(*divmod(debt, unit)) for debt in debts.values()]
    circles = pairs_first(spans)
    assert sorted(member for circle in circles for member in circle) == list(debts)
    assert all(is_circle([spans[member] for member in circle]) for circle in circles)


def test_taking_pairs_first_finds_debts_up_to_two_units_apart():
    spans = [Span(*divmod(debt, 100)) for debt in (510, -690, 1_390, -1_210, 20, 3_040, -3_060)]
    assert sorted(map(sorted, pairs_first(spans))) == [[], [0, 1], [2, 3], [4], [5, 6]]


@pytest.mark.parametrize("members", [26, 40, 60])
def test_a_large_group_is_proven_and_beats_rounding_to_the_nearest(members):
    debts = odd_cents(members, seed=2)
    seen = []
    result = find_rounded_plan(debts, 100, NO_HURRY, on_progress=seen.append)
    assert_valid(debts, 100, result)
    assert result.plan.optimal
    nearest = DebtGraph.from_debts(seen[0].debts).query(NO_HURRY)
    assert len(result.plan.transfers) < len(nearest.transfers)
    assert find_rounded_plan(dict(reversed(debts.items())), 100, NO_HURRY) == result


def test_a_group_just_past_the_limit_is_proven_at_any_magnitude():
    debts = odd_cents(21, seed=0, reach=10**14)
    plan = find_rounded_plan(debts, 100, NO_HURRY).plan
    assert (len(plan.transfers), plan.optimal) == (20, True)


def test_debts_that_are_round_already_get_the_plan_and_the_bound_of_query():
    debts = {node: 100 * debt for node, debt in odd_cents(30, seed=0, reach=200).items()}
    result = find_rounded_plan(debts, 100, NO_HURRY)
    assert (result.debts, result.plan) == (debts, DebtGraph.from_debts(debts).query(NO_HURRY))


def test_amounts_beyond_a_machine_word_and_keys_that_do_not_compare():
    big = 10**30
    debts = {"a": big + 40, 1: -big - 70, None: 3 * big + 60, (): -3 * big - 30}
    result = find_rounded_plan(debts, 100)
    assert_valid(debts, 100, result)
    assert len(result.plan.transfers) == 2


@pytest.mark.parametrize(
    ("debts", "unit", "error"),
    [({0: 1}, 5, ValueError), ({}, 0, ValueError), ({}, 0.5, TypeError), ({0: 0.0}, 5, TypeError)],
)
def test_bad_arguments_are_refused(debts, unit, error):
    with pytest.raises(error):
        find_rounded_plan(debts, unit)


def test_importing_does_not_load_numpy():
    code = "import sys, ledger_tui.engine.rounding; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("debts", "most"),
    [
        ([510, -490, 1_010, -1_190, 2_050, -1_890], 2),
        ([510, -490, 1_010, -1_190, 2_050, -1_950, 60], 4),
        ([*[450] * 4, *[-1_050] * 3, 1_350], 2),
        ([*[-150] * 9, 1_350], 1),
        ([100, -100, 100, -100], 2),
    ],
)
def test_the_first_bound_counts_zeros_pairs_and_sides(debts, most, sign):
    assert most_circles([Span(*divmod(sign * debt, 100)) for debt in debts]) == most
