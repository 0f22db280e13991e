"""Payments and plans on two copies."""

import pytest

from tests.ledger import agreed, balances, leave, lend, pay, propose, shown_plan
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
