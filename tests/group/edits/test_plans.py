"""The plan holds still as it is paid, and leaving costs the others nothing."""

import random

import pytest

from ledger_tui.group import Group
from ledger_tui.group.samples import SAMPLES, copy_sample
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.settling.proposal import PlanOptions
from tests.ledger import (
    balances,
    leave,
    lend,
    member,
    paper_example,
    pay,
    shown_plan,
    spoken,
)


def random_loans(group, seed, people, largest):
    chance = random.Random(seed)
    names = [group.members.add([f"P{number}"])[0].name for number in range(people)]
    for _ in range(2 * people):
        lend(group, *chance.sample(names, 2), str(chance.randint(1, largest)))
    return chance


@pytest.fixture
def scratch(tmp_path):
    with Group.blank(tmp_path / "scratch.sqlite") as group:
        yield group


def test_the_papers_example(trip):
    paper_example(trip)
    graph, plan = trip.graph(trip.standing.currency), shown_plan(trip)
    assert (graph.active_count, graph.zero_sum_count, plan.optimal) == (4, 3, True)
    assert spoken(trip, plan.lines) == ["Ana>Eve 10.00", "Dan>Ben 5.00"]


@pytest.mark.parametrize("seed", range(12))
def test_paying_any_line_leaves_the_others_as_they_were(scratch, seed):
    chance = random_loans(scratch, seed, 10, 6)
    lines = list(shown_plan(scratch).lines)
    while lines:
        paid = lines.pop(chance.randrange(len(lines)))
        name = scratch.standing.name
        pay(
            scratch,
            name(paid.sender),
            name(paid.receiver),
            scratch.standing.currency.plain(paid.amount),
        )
        plan = shown_plan(scratch)
        assert (list(plan.lines), plan.optimal) == (lines, True)


def test_the_plan_holds_after_a_restart_and_an_undo(trip):
    random_loans(trip, 1, 8, 5)
    plan = shown_plan(trip)
    trip.plans.pay(plan, plan.lines[1:2])
    with Group.open(trip.path) as again:
        assert shown_plan(again).lines == plan.lines[:1] + plan.lines[2:]
        again.history.undo()
        assert shown_plan(again).lines == plan.lines


def test_a_part_payment_keeps_the_plan(trip):
    paper_example(trip)
    plan = shown_plan(trip)
    trip.plans.pay(plan, plan.lines[0].split(500)[:1])
    assert spoken(trip, shown_plan(trip).lines) == ["Ana>Eve 5.00", "Dan>Ben 5.00"]


def test_a_part_payment_that_allows_a_shorter_plan_gets_it(trip):
    for loan in ("Cai Ana 7", "Dan Ana 3", "Dan Ben 8"):
        lend(trip, *loan.split())
    plan = shown_plan(trip)
    assert spoken(trip, plan.lines) == ["Ana>Cai 7.00", "Ana>Dan 3.00", "Ben>Dan 8.00"]
    pay(trip, "Ben", "Dan", "1")
    assert sorted(spoken(trip, shown_plan(trip).lines)) == ["Ana>Dan 10.00", "Ben>Cai 7.00"]


def test_a_part_paid_plan_that_is_not_proven_is_replaced_only_on_request(scratch):
    random_loans(scratch, 2, 45, 90)
    hasty = shown_plan(scratch, time_limit=0)
    assert not hasty.optimal
    scratch.plans.pay(hasty, hasty.lines[:1])
    assert shown_plan(scratch).lines == hasty.lines[1:]
    solver = scratch.plans.solver(scratch.standing.currency)
    assert solver.plan().lines == hasty.lines[1:]
    assert len(solver.plan(replan=True).lines) < len(hasty.lines) - 1


def test_a_plan_for_other_balances_cannot_be_paid(trip):
    paper_example(trip)
    plan = shown_plan(trip)
    with Group.open(trip.path) as other:
        other.plans.pay(plan, plan.lines[:1])
    with pytest.raises(ConflictError):
        trip.plans.pay(plan, plan.lines[:1])
    assert balances(trip) == {"Ben": "5.00", "Dan": "-5.00"}


@pytest.mark.parametrize(("whole_circle", "left"), [(False, ["Cai>Ben 6.00"]), (True, [])])
def test_leaving_records_only_the_leavers_payments_unless_asked(trip, whole_circle, left):
    lend(trip, "Ben", "Ana", "4")
    lend(trip, "Ben", "Cai", "6")
    before, ana, currency = balances(trip), member(trip, "Ana").id, trip.standing.currency
    solver = trip.plans.solver(currency)
    (way,) = solver.choices(ana, solver.plan()).choices
    trip.plans.leave(ana, {currency: way}, whole_circle=whole_circle)
    assert member(trip, "Ana").left
    assert spoken(trip, shown_plan(trip).lines) == left
    trip.history.undo()
    assert (balances(trip), member(trip, "Ana").left) == (before, False)


def test_nobody_leaves_with_a_balance_in_any_currency(trip):
    lend(trip, "Ben", "Ana", "4", currency="CHF")
    with pytest.raises(LedgerError):
        trip.plans.leave(member(trip, "Ana").id, {})
    assert not member(trip, "Ana").left


def test_calling_it_even_cancels_the_smaller_balance(trip):
    paper_example(trip)
    currency, ids = trip.standing.currency, [member(trip, n).id for n in ("Ben", "Ana", "Dan")]
    trip.entries.call_even(trip.entries.preview_even(*ids[:2], currency), currency)
    assert balances(trip) == {"Ana": "-5.00", "Dan": "-5.00", "Eve": "10.00"}
    with pytest.raises(LedgerError, match="Nothing to call even"):
        trip.entries.preview_even(*ids[1:], currency)


@pytest.mark.parametrize("key", SAMPLES)
def test_each_sample_shows_what_it_says(key, tmp_path):
    with Group.open(copy_sample(key, tmp_path)) as group:
        solver = group.plans.solver(group.standing.currency)
        plan = solver.plan()
        assert plan.optimal and len(plan.lines) < len(solver.debts)
        if key in ("cards", "trip"):
            assert len(plan.lines) < solver.greedy_count()
        if key == "leaving":
            assert len(solver.choices(member(group, "Ana").id, plan).choices) > 1


def test_a_small_groups_plan_is_minimal_after_leaving_and_a_part_payment(trip):
    for loan in ("Cai Ana 7", "Dan Ana 3", "Dan Ben 8", "Dan Eve 20"):
        lend(trip, *loan.split())
    leave(trip, "Eve")
    pay(trip, "Ben", "Dan", "1")
    plan = shown_plan(trip)
    assert (len(plan.lines), plan.optimal) == (2, True)


def test_undoing_a_departure_brings_back_the_plan_that_was_shown(tmp_path):
    with Group.open(copy_sample("leaving", tmp_path)) as group:
        shown = shown_plan(group)
        leave(group, "Ana", choice=1)
        after = shown_plan(group)
        group.history.undo()
        assert shown_plan(group) == shown
        group.history.redo()
        assert shown_plan(group) == after


def test_an_accepted_plan_that_is_not_proven_holds_still(scratch):
    random_loans(scratch, 2, 45, 90)
    proposal = scratch.plans.solver(scratch.standing.currency).propose(PlanOptions(), time_limit=0)
    scratch.plans.accept([proposal])
    assert not proposal.plan.optimal and shown_plan(scratch).lines == proposal.plan.lines


@pytest.mark.parametrize("loan", ["Ben Ana 1", "Ben Cai 1"])
def test_leaving_is_refused_once_the_circles_balances_have_moved(trip, loan):
    lend(trip, "Ben", "Ana", "4")
    ana, currency = member(trip, "Ana").id, trip.standing.currency
    solver = trip.plans.solver(currency)
    (choice,) = solver.choices(ana, solver.plan()).choices
    lend(trip, *loan.split())
    with pytest.raises(ConflictError):
        trip.plans.leave(ana, {currency: choice})


def test_leaving_pays_in_every_currency(trip):
    lend(trip, "Ben", "Ana", "4")
    lend(trip, "Ana", "Cai", "6", currency="CHF")
    assert leave(trip, "Ana") == "Ana left, with 2 payments"
    assert (balances(trip), balances(trip, "CHF")) == ({}, {})


def test_someone_leaves_again_only_if_they_owe_again(trip):
    for _ in range(2):
        lend(trip, "Ben", "Ana", "4")
        leave(trip, "Ana")
    with pytest.raises(LedgerError, match="Ana has left already"):
        leave(trip, "Ana")
    assert balances(trip) == {}


def test_someone_whose_only_entries_are_under_a_merged_name_stays_on_record(trip):
    lend(trip, "Ben", "Cai", "4")
    pay(trip, "Cai", "Ben", "4")
    trip.members.merge(member(trip, "Ben"), member(trip, "Ana"))
    assert leave(trip, "Ana") == "Ana left" and member(trip, "Ben").left
