"""What all forms do."""

import time_machine

from tests.ledger import balances, day, lend, member, pay
from tests.ui.driver import using


async def test_a_form_closed_by_a_slip_comes_back_whole(trip):
    async with using(trip) as user:
        await user.type("x60|a|pizza<tab><tab>*b c <escape>")
        await user.sees("ctrl+z brings it back")
        await user.type("x")
        assert "pizza" not in user.text()
        await user.type("<escape>lDan|Eve|3<ctrl+z>")  # The two forms change places.
        await user.sees("Note pizza", "✓ Cai 30.00")
        await user.type("<ctrl+c><ctrl+z>|")
        assert balances(trip) == {"Ana": "60.00", "Ben": "-30.00", "Cai": "-30.00"}
        await user.type("<ctrl+z>")
        await user.sees("no form to bring back")


async def test_rare_fields_wait_to_be_reached_and_a_sign_marks_the_focus(trip):
    async with using(trip) as user:
        await user.type("lAna|Ben|")
        await user.sees("▌Amount", "More, with Tab: date, currency, rate")
        assert "Currency" not in user.text()
        await user.type("5 chf|")
        await user.sees("▌Note", "Currency CHF", "More, with Tab: date, rate")
        await user.type("<tab>")
        await user.sees("▌Date", "Rate")


async def test_each_doubt_takes_an_enter_of_its_own_and_a_change_asks_anew(trip):
    lend(trip, "Ana", "Eve", "1")
    pay(trip, "Eve", "Ana", "1")
    trip.plans.leave(member(trip, "Eve").id, {})
    async with using(trip) as user:
        await user.type("x90|a|dinner<tab>i|Eve 10 soup|<ctrl+s>")
        await user.sees("The items add up to 10.00 EUR")
        await user.type("|")
        await user.sees("Eve has left")
        await user.type("<up><up><up>s<ctrl+s>")
        await user.sees("The items add up to 10.00 EUR")
        await user.type("|")
        assert not balances(trip)
        await user.type("|")
    assert balances(trip) == {"Ana": "90.00", "Eve": "-90.00"}


@time_machine.travel("2026-12-23 12:00")
async def test_a_recurring_bill_starts_on_the_date_that_the_form_shows(trip):
    async with using(trip) as user:
        await user.type("x90|a|rent<tab><tab><tab>Mon 1 Mar<tab><tab><tab><tab>monthly")
        await user.sees("Mon 1 Mar 2027")
        await user.type("|")
    trip.refresh()
    assert trip.standing.rules[0].next_date == day("2027-03-01")
