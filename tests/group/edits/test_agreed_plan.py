"""An agreed plan's lines stand until they are paid, everyone is settled, or it is replaced."""

import itertools
import random
from dataclasses import replace

import pytest

from ledger_tui.group import Group
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import ConflictError
from ledger_tui.model.money import NO_CURRENCY, currency_named
from ledger_tui.model.settling.rerouting import towards
from ledger_tui.model.settling.settlement import balances_cleared_by, numbered
from tests.ledger import (
    agreed,
    answer,
    balances,
    bring_in,
    change,
    day,
    draft,
    edit,
    export,
    leave,
    lend,
    member,
    pay,
    propose,
    repeat,
    shown_plan,
    spend,
    spoken,
)

LINES = ["Ana>Eve 10.00", "Dan>Ben 5.00"]


@pytest.fixture
def bill(trip):
    """The first of the two entries for which `LINES` are agreed."""
    entry = lend(trip, "Eve", "Ana", "10", date="2026-01-01")
    lend(trip, "Ben", "Dan", "5", date="2026-01-01")
    trip.plans.accept(propose(trip))
    return entry


def asked(group):
    return [question.about for question in group.questions.open()]


def test_a_late_bill_waits_and_the_live_plan_clears_it(trip, bill):
    spend(trip, "8", "Cai", note="coffee")
    live = trip.plans.solver(trip.standing.currency).plan()
    assert (agreed(trip), asked(trip)) == (LINES, [])
    assert live.optimal and live.clears(trip.standing.nets(live.currency))
    assert shown_plan(trip).left_out[0] == "Not included: Cai paid 8.00 EUR for 5 (coffee)."


@pytest.mark.parametrize(
    ("payment", "left"),
    [
        ("Ana Eve 4", ["Ana>Eve 6.00", LINES[1]]),
        ("Ana Eve 11", LINES[1:]),
        ("Eve Ana 4", LINES),
        ("Ana Ben 4", LINES),
    ],
)
def test_only_its_own_payments_change_a_line(trip, bill, payment, left):
    pay(trip, *payment.split())
    assert (agreed(trip), asked(trip)) == (left, [])


@pytest.mark.parametrize(
    "payments", [("Ana Eve 10", "Dan Ben 5"), ("Ana Dan 10", "Dan Eve 10", "Dan Ben 5")]
)
def test_a_plan_that_is_over_comes_back_with_an_undo_and_not_with_a_bill(trip, bill, payments):
    for payment in payments:
        before = agreed(trip)
        pay(trip, *payment.split())
    spend(trip, "50", "Eve")
    assert agreed(trip) is None
    trip.history.undo()
    trip.history.undo()
    assert agreed(trip) == before is not None


def test_deleting_a_payment_opens_its_line_again(trip, bill):
    first = pay(trip, "Ana", "Eve", "10")
    pay(trip, "Dan", "Ben", "5")
    trip.entries.delete(first)
    assert agreed(trip) == LINES[:1]
    assert pay(trip, "Ana", "Eve", "10").id == first.id


def test_a_paid_plan_is_forgotten_in_the_end(trip, bill, monkeypatch):
    monkeypatch.setattr("ledger_tui.group.plan_endings._AGE_TO_FORGET", 3)
    trip.plans.pay(plan := shown_plan(trip), plan.lines)
    for _ in range(2):
        assert trip.standing.agreements
        spend(trip, "5", "Ana")
    assert not trip.standing.agreements


def test_marking_a_line_agrees_the_plan_in_the_same_step_and_again_after_an_undo(trip, bill):
    trip.history.undo()
    for _ in range(2):
        trip.plans.pay(plan := shown_plan(trip), plan.lines[:1])
        assert agreed(trip) == LINES[1:]
        trip.history.undo()
        assert agreed(trip) is None


def test_a_line_can_be_marked_after_a_late_bill_but_not_after_a_new_plan(trip, bill):
    plan = shown_plan(trip)
    spend(trip, "8", "Cai")
    stale = propose(trip)
    trip.plans.accept(propose(trip, via="Cai"))
    for refused in (lambda: trip.plans.pay(plan, plan.lines), lambda: trip.plans.accept(stale)):
        with pytest.raises(ConflictError):
            refused()
    trip.history.undo()
    trip.plans.pay(plan, plan.lines[:1])
    assert agreed(trip) == LINES[1:]


def test_a_partner_pays_the_households_line_even_if_they_then_part(trip):
    change(trip, "Ben", settles_with="Ana")
    spend(trip, "50", "Eve")
    trip.plans.accept(propose(trip))
    pay(trip, "Ben", "Eve", "20")
    trip.members.change(member(trip, "Ben"), member(trip, "Ben"), alone=True)
    assert (agreed(trip), asked(trip)) == (["Cai>Eve 10.00", "Dan>Eve 10.00"], [])


def test_lines_follow_a_new_household_and_a_merge(trip):
    spend(trip, "50", "Eve")
    trip.plans.accept(propose(trip))
    pay(trip, "Ana", "Eve", "4")
    change(trip, "Ana", settles_with="Ben")
    trip.members.merge(member(trip, "Dan"), member(trip, "Eve"))
    assert (agreed(trip), asked(trip)) == (["Ben>Eve 16.00", "Cai>Eve 10.00"], [])


def test_a_paid_plan_is_not_opened_again_by_a_household(trip, bill):
    change(trip, "Cai", settles_with="Ana")
    pay(trip, "Cai", "Eve", "10")
    pay(trip, "Dan", "Ben", "5")
    trip.members.change(member(trip, "Cai"), member(trip, "Cai"), alone=True)
    assert agreed(trip) is None


def test_the_plan_follows_its_money_into_a_name_and_into_more_decimals(tmp_path):
    with Group.blank(tmp_path / "g.sqlite", NO_CURRENCY, ["Ana", "Ben"]) as group:
        lend(group, "Ana", "Ben", "10")
        group.plans.accept(propose(group))
        pay(group, "Ben", "Ana", "4")
        group.currencies.set_own(currency_named("EUR"))
        bring_in(group, tmp_path / "fine.csv", "borrower,lender,amount\nBen,Ana,0.0005\n")
        assert (agreed(group), asked(group)) == (["Ben>Ana 6.0000"], [])


# Up to a date


def test_up_to_a_date_later_bills_wait_and_payments_count(trip):
    lend(trip, "Ana", "Ben", "30.40", date="2026-11-30")
    lend(trip, "Ana", "Cai", "7", date="2026-12-01")
    pay(trip, "Ben", "Ana", "10", date="2026-12-03")
    trip.plans.accept(propose(trip, "1", on="2026-11-30"))
    assert (agreed(trip), asked(trip)) == (["Ben>Ana 20.00"], [])
    pay(trip, "Ben", "Ana", "20")
    assert (agreed(trip), balances(trip)) == (None, {"Ana": "7.00", "Cai": "-7.00"})


def test_up_to_a_date_nothing_goes_to_someone_who_has_settled_and_left(trip):
    lend(trip, "Ana", "Ben", "30", date="2026-11-30")
    lend(trip, "Ana", "Cai", "7", date="2026-12-01")
    leave(trip, "Cai")
    trip.plans.accept(propose(trip, on="2026-11-30"))
    spend(trip, "8", "Dan")
    assert (agreed(trip), asked(trip)) == (["Ben>Ana 30.00"], [])


# The question


def test_a_changed_amount_asks_once_and_a_changed_note_never(trip, bill):
    bill = edit(trip, bill, note="taxi")
    assert not asked(trip)
    bill = edit(trip, bill, amount="12")
    assert "covered was edited or deleted" in asked(trip)[0] and agreed(trip) == LINES
    answer(trip, "Keep the plan")
    spend(trip, "8", "Cai", date="2026-01-01")
    assert (agreed(trip), asked(trip)) == (LINES, [])
    trip.history.undo()
    edit(trip, bill, amount="13")
    answer(trip, "Make a new one")
    assert (agreed(trip), asked(trip)) == (["Ana>Eve 13.00", LINES[1]], [])
    assert shown_plan(trip).replaces


def test_a_deletion_asks_until_it_is_undone_and_a_later_entry_is_free_to_change(trip, bill):
    edit(trip, spend(trip, "8", "Cai"), amount="9")
    assert not asked(trip)
    trip.entries.delete(bill)
    assert len(asked(trip)) == 1
    trip.history.undo()
    assert not asked(trip)


def test_a_rule_asks_only_when_a_covered_bill_changes(trip):
    repeat(trip, "50", "Ana", "2026-01-01", today="2026-02-10")
    trip.plans.accept(propose(trip))
    trip.rules.book_due(day("2026-03-10"))
    march, february, _ = trip.records.all_entries()[::-1]
    edit(trip, march, amount="60", date="2026-01-15")
    edit(trip, february, date="2026-03-05")
    assert not asked(trip) and "Ben>Ana 20.00" in agreed(trip)
    raised = draft(trip, "expense", "Ana", "", "55", date="2026-01-01", note="rent")
    trip.rules.change(trip.standing.rules[0], raised, Every("month"), today=day("2026-03-10"))
    assert any("covered was edited" in about for about in asked(trip))


def test_forgiving_an_agreed_line_asks(trip, bill):
    ids, currency = [member(trip, name).id for name in ("Ana", "Eve")], trip.standing.currency
    trip.entries.call_even(trip.entries.preview_even(*ids, currency), currency)
    assert "forgiven" in asked(trip)[0]
    answer(trip, "Make a new one")
    assert (agreed(trip), asked(trip)) == (LINES[1:], [])


# Leaving


@pytest.mark.parametrize("payer", ["Ana", "Cai", "Eve"])
@pytest.mark.parametrize("amount", ["8", "12.50", "100"])
@pytest.mark.parametrize("leaver", ["Ana", "Cai", "Eve"])
def test_leaving_changes_nobody_elses_line(trip, bill, payer, amount, leaver):
    spend(trip, amount, payer)
    leave(trip, leaver)
    others = [line for line in LINES if leaver not in line]
    assert leaver not in balances(trip) and (agreed(trip), asked(trip)) == (others, [])
    trip.members.add([leaver])
    assert agreed(trip) == others


def test_leaving_by_another_circle_replaces_the_plan_and_keeps_what_fits(trip):
    trip.members.add(["Fay"])
    for loan in ("Cai Ana 5", "Dan Ben 5", "Fay Eve 7"):
        lend(trip, *loan.split())
    trip.plans.accept(propose(trip))
    assert leave(trip, "Ana", choice=1).endswith("the others have a new plan")
    assert (agreed(trip), asked(trip)) == (["Ben>Cai 5.00", "Eve>Fay 7.00"], [])


# A new plan, and one that is not agreed


def test_a_new_plan_keeps_the_agreed_pairs_over_the_direct_debts(trip):
    for loan in ("Cai Ana 5", "Dan Ben 5"):
        lend(trip, *loan.split())
    (proposal,) = propose(trip)
    one, other = proposal.plan.lines
    crossed = one._replace(receiver=other.receiver), other._replace(receiver=one.receiver)
    trip.plans.accept([replace(proposal, plan=replace(proposal.plan, all_lines=crossed))])
    lend(trip, "Eve", "Ana", "1")
    trip.plans.accept(propose(trip))
    assert agreed(trip) == ["Ana>Dan 5.00", "Ana>Eve 1.00", "Ben>Cai 5.00"]


@pytest.mark.parametrize("seed", range(40))
def test_rerouting_settles_the_same_and_loses_no_wanted_pair(seed):
    chance = random.Random(seed)
    path = ["aw", "ax", "bx", "by", "cy", "cz"]
    circle = [(*pair, chance.randint(1, 9)) for pair in path]
    wanted = chance.sample(list(itertools.product("abc", "wxyz")), 4)
    new = towards(wanted, circle)
    assert balances_cleared_by(numbered([new])) == balances_cleared_by(numbered([circle]))
    assert len(new) <= len(circle) and all(amount > 0 for *_, amount in new)
    assert {n[:2] for n in circle}.intersection(wanted) <= {n[:2] for n in new}


def test_rerouting_brings_in_a_wanted_pair():
    circle = [("a", "x", 5), ("b", "x", 2), ("b", "y", 3)]
    assert sorted(towards([("a", "y")], circle)) == [("a", "x", 2), ("a", "y", 3), ("b", "x", 5)]


@pytest.mark.parametrize("seed", range(16))
def test_paying_a_live_line_leaves_the_others_whatever_came_before(trip, seed):
    chance, currency = random.Random(seed), trip.standing.currency
    names = [each.name for each in trip.members.add([f"P{number}" for number in range(9)])]
    for turn in range(22):
        record = lend if turn < 18 else pay
        record(trip, *chance.sample(names, 2), str(chance.randint(1, 6 if turn < 18 else 2)))
        if turn == 14 and seed % 2:
            trip.plans.accept(propose(trip))
    lines = spoken(trip, trip.plans.solver(currency).plan().lines)
    while lines:
        pay(trip, *lines.pop(chance.randrange(len(lines))).replace(">", " ").split())
        assert sorted(spoken(trip, trip.plans.solver(currency).plan().lines)) == sorted(lines)


def test_an_export_carries_what_is_paid_and_what_waits(trip, bill, tmp_path):
    pay(trip, "Ana", "Eve", "4")
    spend(trip, "8", "Cai")
    export(trip, "json", file := tmp_path / "trip.json")
    with Group.blank(tmp_path / "other.sqlite") as other:
        bring_in(other, file)
        assert (shown_plan(other), asked(other)) == (shown_plan(trip), [])
        edit(other, other.records.entry(bill.id), amount="11")
        assert len(asked(other)) == 1
