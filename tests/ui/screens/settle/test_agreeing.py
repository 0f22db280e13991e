"""Agreeing a plan in the app, and what a late bill then does."""

import pytest

from tests.ledger import agreed, lend, paper_example, propose, spend
from tests.ui.driver import using

LINES = ["Ana>Eve 10.00", "Dan>Ben 5.00"]


@pytest.fixture
def paper(trip):
    paper_example(trip)
    return trip


@pytest.mark.parametrize(
    ("keys", "lines"), [("y", LINES), ("c", LINES), ("E|", LINES), ("||", LINES[1:])]
)
async def test_sending_the_plan_or_marking_a_line_agrees_it(paper, keys, lines):
    async with using(paper) as user:
        await user.type("s")
        await user.sees("Ana pays Eve")
        assert agreed(paper) is None
        await user.type(keys)
        await user.sees("Agreed ")
    assert agreed(paper) == lines
    paper.history.undo()
    assert agreed(paper) is None


async def test_a_page_that_cannot_be_written_agrees_nothing(paper):
    async with using(paper) as user:
        await user.type("s")
        await user.sees("Ana pays Eve")
        await user.type(f"E<ctrl+u>{paper.path}|")
        await user.sees("That file exists")
        await user.type("|")
        await user.sees("is a database")
    assert agreed(paper) is None


async def test_a_late_bill_waits_until_the_new_plan_is_previewed_and_agreed(paper):
    paper.plans.accept(propose(paper))
    async with using(paper) as user:
        await user.type("s")
        lend(paper, "Eve", "Ana", "2", note="coffee")
        await user.sees("Not included: Eve lent Ana 2.00 EUR (coffee)", "Ana pays Eve 10.00")
        await user.sees("P A new plan would take 2 transfers, and change 1 of these lines")
        await user.type("w")
        await user.sees("In all, Ana owes -12.00", "Left for the next plan +2.00")
        await user.type("<escape>H")
        await user.sees("10.00 EUR", "Eve has no account")
        await user.type("<escape>P")
        await user.sees("Ana pays Eve 10.00 12.00", "1 agreed line stays the same")
        assert agreed(paper) == LINES
        await user.type("yc")
        await user.sees("Copied", "It replaces the earlier plan of")
    assert agreed(paper) == ["Ana>Eve 12.00", LINES[1]]


async def test_settling_up_to_a_date(trip):
    lend(trip, "Ana", "Ben", "30", date="2025-11-30")
    spend(trip, "10", "Cai", date="2025-12-01")
    async with using(trip) as user:
        await user.type("sb<ctrl+u>2025-11-30|")
        await user.sees("Preview: 1 transfer", "Covers the bills up to 30 Nov 2025")
        await user.type("y")
        await user.sees("Not included: Cai paid 10.00 EUR for 5")
        assert agreed(trip) == ["Ben>Ana 30.00"]
        await user.type("||")
        await user.sees("Settle up: 4 transfers")
