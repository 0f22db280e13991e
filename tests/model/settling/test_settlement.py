"""A plan's bound is kept only for balances that it was proven for."""

import pytest

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import NO_CURRENCY
from ledger_tui.model.settling.settlement import AcceptedPlan, Line, Settlement, numbered

LINES = numbered([[("a", "b", 5), ("a", "c", 3)], [("d", "e", 5)]])
PLAN = Settlement(NO_CURRENCY, LINES, 3)


def test_a_circle_that_cuts_another_leaves_no_bound():
    plan = PLAN.with_circle([Line(1, "d", "b", 5)])
    assert (plan.lines, plan.lower_bound) == ((Line(1, "d", "b", 5),), 0)


def test_a_circle_that_only_changes_its_own_lines_keeps_the_bound():
    plan = PLAN.with_circle([Line(9, "a", "b", 8), Line(9, "b", "c", 3)])
    assert plan.all_lines == (Line(1, "a", "b", 8), Line(1, "b", "c", 3), Line(2, "d", "e", 5))
    assert plan.lower_bound == 3


def test_each_line_that_changes_lowers_the_bound_by_one():
    plan = PLAN.carried_to({"a": -4, "b": 4, "d": -5, "e": 5})
    assert ([line.amount for line in plan.all_lines], plan.lower_bound) == ([4, 0, 5], 1)
    assert (plan.started, plan.optimal, plan.held) == (True, False, True)
    assert PLAN.carried_to({}).lower_bound == 0


@pytest.mark.parametrize("first_circle", [{"a": 1, "b": -1}, {"a": -8, "f": 8}])
def test_a_circle_that_no_longer_fits_is_dropped_with_the_bound(first_circle):
    plan = PLAN.carried_to({**first_circle, "d": -5, "e": 5})
    assert (plan.all_lines, plan.lower_bound) == (LINES[2:], 0)


def test_a_merge_of_members_leaves_no_bound():
    assert PLAN.with_members({"x": "y"}) == PLAN
    merged = PLAN.with_members({"c": "a", "e": "b"})
    assert (merged.lines, merged.lower_bound) == ((LINES[0], Line(2, "d", "b", 5)), 0)


@pytest.mark.parametrize(
    ("lines", "balances", "left"),
    [
        ([[("a", "b", 5), ("b", "c", 3)]], {"a": -5, "b": 2, "c": 3}, 0),
        ([[("a", "b", 5)], [("a", "c", 5)]], {"a": -5, "b": 5, "c": 5, "d": -5}, 1),
    ],
)
def test_nobody_passes_money_on_or_is_in_two_circles_after_a_merge(lines, balances, left):
    assert len(Settlement(NO_CURRENCY, numbered(lines), 0).carried_to(balances).lines) == left


@pytest.mark.parametrize(
    ("balances", "only_paid"),
    [
        ({"a": -8, "b": 5}, True),
        ({"b": 1}, True),
        ({"b": 6}, False),
        ({"b": -1}, False),
        ({"f": 1}, False),
    ],
)
def test_an_accepted_plan_knows_whether_it_was_only_paid(balances, only_paid):
    assert AcceptedPlan.of(PLAN).is_only_paid_down(balances) is only_paid


def test_a_part_of_a_line_is_more_than_nothing_and_at_most_all():
    assert [[n.amount for n in LINES[0].split(paid)] for paid in (1, 5)] == [[1, 4], [5, 0]]
    for paid in (0, 6):
        with pytest.raises(LedgerError):
            LINES[0].split(paid)


def test_a_plan_is_held_only_once_a_line_is_paid():
    unproven = Settlement(NO_CURRENCY, LINES, 0)
    assert (unproven.started, unproven.held) == (False, False)
    paid = PLAN.carried_to({"a": -3, "c": 3, "d": -5, "e": 5})
    assert (paid.started, paid.optimal, paid.held) == (True, True, False)


@pytest.mark.parametrize(
    ("members", "lines"), [("abc", LINES[:2]), ("de", LINES[2:]), ("ab", ()), ("bde", ())]
)
def test_only_people_who_settle_among_themselves_have_lines_of_their_own(members, lines):
    assert PLAN.lines_among(members) == lines


def test_a_debt_outside_the_plan_leaves_no_bound():
    plan = PLAN.carried_to({"a": -8, "b": 5, "c": 3, "d": -5, "e": 5, "f": -1, "g": 1})
    assert (plan.lines, plan.lower_bound) == (LINES, 0)


def test_a_circle_keeps_the_lines_that_only_a_paid_line_joins_to_it():
    lines = numbered([[("c", "d", 3), ("c", "b", 0), ("a", "b", 5)]])
    plan = Settlement(NO_CURRENCY, lines, 2).with_circle([Line(7, "a", "b", 5)])
    assert (plan.lines, plan.lower_bound) == ((lines[0], lines[2]), 2)


def test_a_treasurer_passes_money_on():
    lines = numbered([[("a", "t", 5), ("t", "b", 5)]])
    plan = Settlement(NO_CURRENCY, lines, 0, "t").carried_to({"a": -2, "t": -3, "b": 5})
    assert [line.amount for line in plan.all_lines] == [2, 5]


def test_nobody_is_in_the_first_circle_and_the_third():
    lines = numbered([[("a", "b", 5)], [("c", "d", 1)], [("a", "e", 5)]])
    balances = {"a": -5, "b": 5, "c": -1, "d": 1, "e": 5, "f": -5}
    assert Settlement(NO_CURRENCY, lines, 0).carried_to(balances).lines == lines[:2]


def test_an_accepted_plan_follows_a_merge_of_its_treasurer():
    plan = AcceptedPlan(NO_CURRENCY, numbered([[("a", "t", 5), ("t", "b", 5)]]), "t")
    merged = plan.with_members({"t": "u"})
    assert (merged.treasurer, merged.lines) == ("u", numbered([[("a", "u", 5), ("u", "b", 5)]]))
