"""Payments and plans on two copies."""

import pytest

from tests.ledger import agreed, balances, leave, lend, pay, propose, shown_plan, spoken
from tests.storage.syncing.test_cases import meet


@pytest.fixture
def chain(here, there):
    """The plan's line from Ana to Dan settles neither of them."""
    for loan in ("Cai Ana 7", "Dan Ana 3", "Dan Ben 8"):
        lend(here, *loan.split())
    meet(here, there)


@pytest.mark.parametrize(
    ("ours", "theirs", "is_asked"),
    [
        ("Ben Dan 2", "Ben Dan 2", True),
        ("Ben Dan 8", "Ben Dan 10", True),
        ("Ben Dan 3.90", "Ben Dan 4", True),
        ("Ben Dan 2", "Ben Dan 6", False),
        ("Ben Dan 2", "Ben Cai 2", False),
        ("Ben Dan 2", "Ana Dan 2", False),
    ],
)
def test_both_count_and_those_that_may_be_one_are_asked_about(
    here, there, chain, ours, theirs, is_asked
):
    pay(here, *ours.split())
    pay(there, *theirs.split())
    meet(here, there)
    assert (here.standing.entry_count, len(here.questions.open())) == (5, is_asked)


def test_two_parts_of_a_line_both_count(here, there, chain):
    for group in (here, there):
        plan = shown_plan(group)
        group.plans.pay(plan, plan.lines[0].split(200)[:1])
    meet(here, there)
    assert balances(here)["Ana"] == "-6.00"


def test_conversions_of_different_currencies_both_count(here, there):
    for code in ("CHF", "GBP"):
        lend(here, "Ana", "Ben", "10", currency=code)
    meet(here, there)
    here.plans.accept(propose(here, CHF="2")[:1])
    there.plans.accept(propose(there, GBP="3")[:1])
    meet(here, there)
    assert (balances(here)["Ana"], balances(here, "CHF"), balances(here, "GBP")) == (
        "50.00",
        {},
        {},
    )


def test_every_copy_learns_the_circle_by_which_someone_left_an_accepted_plan(here, there):
    for loan in ("Cai Ana 5", "Dan Ben 5"):
        lend(here, *loan.split())
    here.plans.accept(propose(here))
    leave(here, "Ana", choice=1)
    meet(here, there)
    assert agreed(there) == ["Ben>Cai 5.00"]


def test_two_equal_payments_that_are_no_line_of_the_plan_both_count(here, there, chain):
    for group in (here, there):
        shown_plan(group)
        pay(group, "Ana", "Cai", "2")
    meet(here, there)
    assert balances(here)["Ana"] == "-6.00"


def test_both_mark_the_same_line_of_a_plan_that_neither_had_agreed(here, there, chain):
    for group in (here, there):
        group.plans.pay(plan := shown_plan(group), plan.lines[:1])
    meet(here, there)
    assert (balances(here)["Ana"], here.questions.open()) == ("-3.00", [])
    assert agreed(here) == agreed(there) == ["Ana>Dan 3.00", "Ben>Dan 8.00"]


def test_a_payment_that_arrived_ahead_of_an_earlier_change_is_covered(here, there, chain, folder):
    old = set(folder.iterdir())
    lend(there, "Ana", "Eve", "1")
    there.copies.sync()
    (late,) = set(folder.iterdir()) - old
    pay(there, "Ana", "Cai", "2")
    there.copies.sync()
    late.unlink()
    here.copies.sync()
    here.plans.accept(proposals := propose(here))
    assert balances(here)["Cai"] == "5.00" and "Eve" not in balances(here)
    meet(here, there)
    assert agreed(here) == agreed(there) == sorted(spoken(here, proposals[0].plan.lines))
    assert "Ana>Cai 5.00" in agreed(here) and not here.questions.open()


def test_paying_a_line_that_another_copy_has_paid_is_asked_about_despite_new_debts(here, there):
    for loan in ("Ana Ben 10", "Ana Cai 5"):
        lend(here, *loan.split())
    here.plans.accept(propose(here))
    lend(here, "Ana", "Ben", "50")
    pay(here, "Ben", "Ana", "10", note="cash")
    meet(here, there)
    pay(there, "Ben", "Ana", "10", note="plan")
    assert "recorded twice" in there.questions.open()[0].about
