"""RemoveNode by search, against brute force."""

from unittest.mock import patch

from hypothesis import example, given, settings
from hypothesis import strategies as st

from ledger_tui.engine.search.catalogue import Effort
from ledger_tui.engine.search.knapsack import is_affordable

from .. import brute_force
from ..helpers import (
    NO_HURRY,
    assert_best_choices,
    graph_of,
    small_groups,
)
from .helpers import treated_as_large


@settings(max_examples=100)
@given(small_groups(), st.booleans())
def test_removal_choices(debts: list[int], listing: bool) -> None:
    graph = graph_of(debts)
    for leaver in (0, 1, len(debts) - 1):
        with treated_as_large(listing=listing):
            choices = graph.removal_choices(leaver, NO_HURRY)
        assert_best_choices(choices, dict(enumerate(debts)), leaver)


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


@settings(max_examples=60)
@given(small_groups().filter(lambda debts: debts[0]), st.sampled_from([0, 300]))
def test_circles_that_could_not_be_decided_are_neither_offered_nor_ruled_out(debts, work):
    best = brute_force.leaving_circles(dict(enumerate(debts)), 0)
    with treated_as_large(), patch("ledger_tui.engine.search.choices._WORK_IF_PROVEN", work):
        choices = graph_of(debts).removal_choices(0, NO_HURRY)
    listed = {frozenset(choice.members) for choice in choices}
    assert listed <= best or not choices.optimal
    assert listed == best or choices.more
    assert len(choices[0].transfers) + choices.remaining == brute_force.fewest_transfers(debts)
