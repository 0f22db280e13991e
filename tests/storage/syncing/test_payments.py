"""A line of the plan counts once if two copies record it. Anything else counts twice."""

import pytest

from tests.ledger import balances, leave, lend, pay, propose, shown_plan, spoken
from tests.storage.syncing.test_cases import meet


@pytest.fixture
def chain(here, there):
    """The plan's line from Ana to Dan settles neither of them."""
    for loan in ("Cai Ana 7", "Dan Ana 3", "Dan Ben 8"):
        lend(here, *loan.split())
    meet(here, there)


@pytest.mark.parametrize(
    ("record", "words", "after"),
    [
        (pay, "Ben Dan 8", "3.00"),
        (pay, "Dan Cai 7", "18.00"),
        (pay, "Ana Dan 10", "1.00"),
        (pay, "Ben Dan 2", "7.00"),
        (lend, "Ben Dan 8", "-5.00"),
    ],
)
def test_a_payment_that_settles_either_side_counts_once(here, there, chain, record, words, after):
    for group in (here, there):
        record(group, *words.split())
    meet(here, there)
    assert balances(here)["Dan"] == after


@pytest.mark.parametrize("accepted", [False, True])
def test_a_typed_line_of_the_plan_counts_once(here, there, chain, accepted):
    if accepted:
        here.plans.accept(propose(here))
        meet(here, there)
    else:
        shown_plan(there)
    assert "Ana>Dan 3.00" in spoken(here, shown_plan(here).lines)
    for group in (here, there):
        pay(group, "Ana", "Dan", "3")
    meet(here, there)
    assert balances(here)["Ana"] == "-7.00"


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
    assert sorted(spoken(there, there.book().plans[0].lines)) == ["Ana>Dan 5.00"]


def test_two_equal_payments_that_are_no_line_of_the_plan_both_count(here, there, chain):
    for group in (here, there):
        shown_plan(group)
        pay(group, "Ana", "Cai", "2")
    meet(here, there)
    assert balances(here)["Ana"] == "-6.00"
