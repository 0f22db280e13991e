"""A plan's bound is kept only for balances that it was proven for."""

import pytest

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import NO_CURRENCY
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.model.settling.settlement import Settlement, numbered

LINES = numbered([[("a", "b", 5), ("a", "c", 3)], [("d", "e", 5)]])
PLAN = Settlement(NO_CURRENCY, LINES, 3)


def test_each_line_that_changes_lowers_the_bound_by_one():
    plan = PLAN.carried_to({"a": -4, "b": 4, "d": -5, "e": 5})
    assert ([line.amount for line in plan.all_lines], plan.lower_bound) == ([4, 0, 5], 1)
    assert (plan.started, plan.optimal) == (True, False)
    assert PLAN.carried_to({}).lower_bound == 0


@pytest.mark.parametrize("first_circle", [{"a": 1, "b": -1}, {"a": -8, "f": 8}])
def test_a_circle_that_no_longer_fits_is_dropped_with_the_bound(first_circle):
    plan = PLAN.carried_to({**first_circle, "d": -5, "e": 5})
    assert (plan.all_lines, plan.lower_bound) == (LINES[2:], 0)


@pytest.mark.parametrize(
    ("lines", "balances", "left"),
    [
        ([[("a", "b", 5), ("b", "c", 3)]], {"a": -5, "b": 2, "c": 3}, 0),
        ([[("a", "b", 5)], [("a", "c", 5)]], {"a": -5, "b": 5, "c": 5, "d": -5}, 1),
    ],
)
def test_nobody_passes_money_on_or_is_in_two_circles_after_a_merge(lines, balances, left):
    assert len(Settlement(NO_CURRENCY, numbered(lines), 0).carried_to(balances).lines) == left


def test_a_part_of_a_line_is_more_than_nothing_and_at_most_all():
    assert [[n.amount for n in LINES[0].split(paid)] for paid in (1, 5)] == [[1, 4], [5, 0]]
    for paid in (0, 6):
        with pytest.raises(LedgerError):
            LINES[0].split(paid)


@pytest.mark.parametrize(
    ("members", "lines"), [("abc", LINES[:2]), ("de", LINES[2:]), ("ab", ()), ("bde", ())]
)
def test_only_people_who_settle_among_themselves_have_lines_of_their_own(members, lines):
    assert PLAN.lines_among(members) == lines


def test_a_debt_outside_the_plan_leaves_no_bound():
    plan = PLAN.carried_to({"a": -8, "b": 5, "c": 3, "d": -5, "e": 5, "f": -1, "g": 1})
    assert (plan.lines, plan.lower_bound) == (LINES, 0)


def test_a_treasurer_passes_money_on():
    lines = numbered([[("a", "t", 5), ("t", "b", 5)]])
    plan = Settlement(NO_CURRENCY, lines, 0, "t").carried_to({"a": -2, "t": -3, "b": 5})
    assert [line.amount for line in plan.all_lines] == [2, 5]


def test_nobody_is_in_the_first_circle_and_the_third():
    lines = numbered([[("a", "b", 5)], [("c", "d", 1)], [("a", "e", 5)]])
    balances = {"a": -5, "b": 5, "c": -1, "d": 1, "e": 5, "f": -5}
    assert Settlement(NO_CURRENCY, lines, 0).carried_to(balances).lines == lines[:2]


def test_an_agreed_plan_follows_a_merge_of_its_treasurer():
    plan = AgreedPlan(NO_CURRENCY, numbered([[("a", "t", 5), ("t", "b", 5)]]), "t")
    merged = plan.with_members({"t": "u"})
    assert (merged.treasurer, merged.lines) == ("u", numbered([[("a", "u", 5), ("u", "b", 5)]]))
