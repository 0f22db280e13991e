"""Round amounts, against trying every rounding."""

import subprocess
import sys
from functools import cache
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledger_tui.engine import DebtGraph
from ledger_tui.engine.rounding import find_rounded_plan, query, round_for_treasurer

quick = settings(max_examples=150, derandomize=True, deadline=None, database=None)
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


def roundings(debts, unit):
    options = [{debt // unit * unit, -(-debt // unit) * unit} for debt in debts.values()]
    return [dict(zip(debts, r, strict=True)) for r in product(*options) if not sum(r)]


@cache
def fewest_transfers(debts):
    if not debts:
        return 0
    first, *others = debts
    return min(
        size + fewest_transfers(tuple(d for i, d in enumerate(others) if i not in circle))
        for size in range(len(debts))
        for circle in combinations(range(len(others)), size)
        if first + sum(others[i] for i in circle) == 0
    )


def transfers_for(rounded):
    return fewest_transfers(tuple(sorted(filter(None, rounded.values()))))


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


@pytest.mark.parametrize("seed", range(12))
def test_the_search_for_large_groups_keeps_a_true_bound(seed, monkeypatch):
    debts = odd_cents(9 + seed % 4, seed, reach=[300, 1_000, 4_000][seed % 3])
    fewest = len(find_rounded_plan(debts, 100).plan.transfers)
    monkeypatch.setattr(query, "PROVEN_LIMIT", 0)
    monkeypatch.setattr(query, "_TIMED_LIMIT", 0)
    result = find_rounded_plan(debts, 100, 0.1)
    assert_valid(debts, 100, result)
    assert result.plan.lower_bound <= fewest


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
