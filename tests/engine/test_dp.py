"""The exact method for small groups, against brute force."""

from hypothesis import given, settings

from . import brute_force
from .helpers import assert_best_choices, assert_proven, graph_of, small_groups


@settings(max_examples=60)
@given(small_groups(15))
def test_the_exact_tables_at_their_own_sizes(debts: list[int]) -> None:
    graph = graph_of(debts)
    assert_proven(graph.query(0), debts, brute_force.fewest_transfers(debts))
    assert_best_choices(graph.removal_choices(0, 0), dict(enumerate(debts)), 0)
