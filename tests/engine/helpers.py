"""Groups to test with, and the checks that every answer must pass."""

from collections.abc import Iterable, Mapping, Sequence
from random import Random

from hypothesis import strategies as st

from ledger_tui.engine import Choices, DebtGraph, Plan, Transfer

from . import brute_force

NO_HURRY = 600.0
"""A time limit that no test reaches, so that no result depends on the machine."""
LARGEST_AMOUNT = 10**16 - 1
"""Just below 10^12 whole units with four decimals."""


def graph_of(debts: Iterable[int]) -> DebtGraph[int]:
    return DebtGraph.from_debts(dict(enumerate(debts)))


def balanced(debts: Sequence[int]) -> list[int]:
    return [*debts, -sum(debts)]


@st.composite
def small_groups(draw: st.DrawFn, most: int = 13) -> list[int]:
    """From many equal debts to hardly any zero sum, some with a part that no word can hold."""
    random = Random(draw(st.integers(0, 2**32)))
    spread = draw(st.sampled_from([3, 8, 20, 60, 300]))
    lowest = draw(st.sampled_from([-spread, -spread // 4]))
    high_part = draw(st.sampled_from([0, 0, 2**61 - 1, 2**64]))
    members = range(random.randint(most // 2, most - 1))
    return balanced(
        [random.randint(lowest, spread) + high_part * random.randint(-1, 1) for _ in members]
    )


def planted(circles: int, size: int, spread: int, seed: int = 0) -> list[int]:
    """Each circle has one creditor, so no plan has more circles than those planted."""
    random = Random(seed)
    debts = [
        debt
        for _ in range(circles)
        for debt in balanced([random.randint(1, spread) for _ in range(size - 1)])
    ]
    random.shuffle(debts)
    return debts


def assert_clears(transfers: Iterable[Transfer[int]], debts: Mapping[int, int]) -> None:
    left = dict(debts)
    for sender, receiver, amount in transfers:
        assert type(amount) is int
        assert amount > 0
        assert debts[sender] > 0 > debts[receiver]
        left[sender] -= amount
        left[receiver] += amount
    assert not any(left.values())


def assert_valid(plan: Plan[int], debts: Sequence[int]) -> None:
    assert_clears(plan.transfers, dict(enumerate(debts)))
    assert plan.lower_bound <= len(plan.transfers) <= graph_of(debts).largest_first_count()


def assert_proven(plan: Plan[int], debts: Sequence[int], fewest: int) -> None:
    assert_valid(plan, debts)
    assert (len(plan.transfers), plan.lower_bound, plan.optimal) == (fewest, fewest, True)


def assert_best_choices(choices: Choices[int], debts: Mapping[int, int], leaver: int) -> None:
    expected = brute_force.leaving_circles(debts, leaver)
    listed = {frozenset(choice.members) for choice in choices}
    assert listed <= expected
    assert len(listed) == len(choices) == min(len(expected), 20)
    assert (choices.optimal, choices.more) == (True, len(expected) > 20)
    fewest = brute_force.fewest_transfers(list(debts.values()))
    for choice in choices:
        assert choice.members[0] == leaver
        assert len(choice.transfers) + choices.remaining == fewest
        assert_clears(choice.transfers, {node: debts[node] for node in choice.members})
