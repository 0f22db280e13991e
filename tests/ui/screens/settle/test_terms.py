"""A plan on other terms: it is offered, previewed, accepted, paid and undone."""

from dataclasses import replace

import pytest

from tests.ledger import balances, lend, member, paper_example, propose
from tests.ui.driver import using


@pytest.fixture
def odd_cents(trip):
    """One circle of four, which falls into two pairs once it is rounded."""
    lend(trip, "Ana", "Ben", "20.10")
    lend(trip, "Cai", "Dan", "7.20")
    lend(trip, "Ana", "Dan", "0.15")
    return trip


async def test_rounding_is_offered_previewed_accepted_paid_and_undone(odd_cents):
    exact = balances(odd_cents)
    async with using(odd_cents) as user:
        await user.type("s")
        await user.sees("W 2 transfers instead of 3 if rounded to 1.00; nobody is out by more than")
        await user.type("W")
        await user.sees("Preview: 2 transfers", "● 1.00", "Dan -7.35 gains 0.35 -7.00")
        await user.sees("Ana +20.25 gives up 0.25 +20.00")
        screen = user.app.screen
        await user.type("|apcHE")
        await user.sees("only a preview")
        assert user.app.screen is screen and not user.app.clipboard
        await user.type("W")
        await user.sees("● 5.00", "Dan pays Cai 5.00")
        await user.type("<escape>")
        await user.sees("Settle up: 3 transfers")
        assert balances(odd_cents) == exact
        assert not user.app._notifications, "the refusal outlived the preview"

        await user.type("W")
        await user.sees("Ben pays Ana 20.00")
        lend(odd_cents, "Ana", "Ben", "10")
        await user.sees("Preview: 2 transfers", "Ben pays Ana 30.00")
        await user.type("y")
        await user.sees("Agreed ", ": 2 transfers", "Amounts are rounded to 1.00; nobody is out")
        rounded = {"Ana": "30.00", "Ben": "-30.00", "Cai": "7.00", "Dan": "-7.00"}
        assert balances(odd_cents) == rounded
        await user.type("p2.50|")
        await user.sees("Agreed ", ": 2 transfers", "Amounts are rounded", "paid")
        await user.type("uu")
        await user.sees("Settle up: 3 transfers")
        assert "Amounts are" not in user.text()
    assert balances(odd_cents) == exact | {"Ana": "30.25", "Ben": "-30.10"}


async def test_one_currency_combines_with_rounding_and_is_explained(trip):
    lend(trip, "Ana", "Ben", "20", date="2062-01-01")
    lend(trip, "Ben", "Ana", "5", currency="CHF")
    lend(trip, "Ana", "Ben", "10", currency="CHF", rate="1.07")
    async with using(trip) as user:
        await user.type("s")
        await user.sees("C At most 1 transfer instead of 2", "1 entry dated after today")
        await user.type("W")
        await user.sees("This is for EUR only, and leaves CHF unchanged.")
        await user.type("<escape>$C")
        await user.sees("1 CHF = 1.07 EUR, as last time")
        await user.type("300000000000|")
        await user.sees("Settle everything in EUR", "must stay")
        await user.type("<ctrl+u>1.10|W")
        await user.sees("Preview in EUR", "Ben -30.70 +5.50 gains 0.20 -25.00")
        assert "EUR only" not in user.text()
        reasons = "Ben owes Ana -30.70", "1 CHF = 1.10 EUR +5.50", "Rounding to 1.00 EUR +0.20"
        await user.type("w")
        await user.sees(*reasons, "In all, Ben owes -25.00")
        await user.type("<escape>yw")
        await user.sees(*reasons, "In all, Ben owes -25.00")
        assert (balances(trip)["Ben"], balances(trip, "CHF")) == ("-25.00", {})
        await user.type("<escape>c")
        await user.sees("Copied", "Includes the CHF debts, at 1 CHF = 1.10 EUR.")
        lend(trip, "Ben", "Ana", "1", currency="CHF")
        await user.type("<escape>")
        await user.sees("Elsewhere")
        await user.type("C")
        await user.sees("1 CHF = 1.10 EUR, as last time")


async def test_a_treasurers_plan_is_described_truly_holds_and_can_be_given_up(trip):
    paper_example(trip)
    lend(trip, "Eve", "Ana", "0.20")
    async with using(trip) as user:
        await user.type("s")
        await user.sees("Ana pays Eve")
        assert "instead of 2" not in user.text()
        await user.type("vc|W")
        await user.sees("Preview: 4 transfers, through Cai", "Ana pays Cai 10.00")
        await user.type("y||")
        await user.sees("3 transfers left, through Cai", "Amounts are rounded", "Ana paid Cai")
        await user.sees("Dan can leave after paying Cai.")
        assert "minim" not in user.text() and "proven" not in user.text()
        await user.type("<escape>")
        await user.sees("3 transfers through Cai")
        await user.type("sv<backspace>|")
        await user.sees("Preview: 2 transfers")
        await user.type("y")
        await user.sees("2 transfers, the proven minimum", "Dan pays Ben 5.00")
        await user.type("u")
        await user.sees("through Cai")
        await user.type("<tab>jjj|")
        await user.sees("How Dan can leave", "Dan pays Cai 5.00.")
        await user.type("||")
        await user.sees("Dan left", "2 transfers left, through Cai")


async def test_a_household_is_one_in_the_plan_in_its_reasons_and_in_leaving(trip):
    lend(trip, "Cai", "Ben", "9")
    lend(trip, "Ana", "Dan", "4")
    ben = member(trip, "Ben")
    trip.members.change(ben, replace(ben, settles_with=member(trip, "Ana").id))
    async with using(trip, size=(160, 50)) as user:
        await user.sees("|V*| 3", "Ana (with Ben) pays Cai 5.00")
        await user.type("s")
        await user.click("Ana (with Ben) pays Cai")
        await user.sees("Why Ana pays Cai 5.00", "Ana is owed 4.00 and Ben", "Ben settles with Ana")
        await user.type("<tab>j|")
        await user.sees("How Ben can leave", "Ana pays Cai 5.00.")
        await user.type("||")
        await user.sees("Ben left, with 1 payment", "Dan pays Cai 4.00")


async def test_d_on_a_treasurer_with_no_balance_offers_their_lines(trip):
    lend(trip, "Ben", "Cai", "9")
    trip.plans.accept(propose(trip, via="Ana"))
    async with using(trip) as user:
        await user.type("<tab>")
        user.app.screen.members.move_to_member(member(trip, "Ana"))
        await user.type("d")
        await user.sees("Cai pays Ana 9.00, and Ana pays Ben 9.00.")
        await user.type("||")
        await user.sees("Ana left, with 2 payments")
    assert balances(trip) == {}


async def test_an_endless_rate_is_shown_as_it_was_typed(trip):
    lend(trip, "Ana", "Ben", "100", currency="CZK")
    lend(trip, "Ana", "Ben", "505", currency="CZK", rate="1/25.25")
    async with using(trip) as user:
        await user.type("|")
        await user.sees("505.00 CZK at 1 EUR = 25.25 CZK")
        await user.type("<escape>sC")
        await user.sees("1 CZK = 1/25.25 ", "last time")
