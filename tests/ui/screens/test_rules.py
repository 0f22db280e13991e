import datetime

import time_machine

from ledger_tui.model.entries.schedule import Every
from tests.ledger import draft, member, repeat
from tests.ui.driver import using


async def test_leaving_offers_to_change_the_rules_and_a_newcomer_is_told_of_them(trip):
    repeat(trip, "10", "Ben", "2099-01-01", among="Ana, Cai")
    async with using(trip) as user:
        await user.type("d")
        await user.sees("Ana leaves", "rent (10.00 EUR every month)", "n Leave, and decide later")
        await user.type("|mFay|")
        await user.sees("Fay is not in the recurring rent")
    assert [trip.standing.name(key) for key in rules(trip)[0].terms.members] == ["Ben", "Cai"]


def rules(group):
    group.refresh()
    return [rule for rule in group.standing.rules if rule.next_date]


async def test_a_recurring_bill_is_set_up_changed_paused_and_stopped(trip):
    async with using(trip) as user:
        await user.type("x900|a|rent<up><up><up>m until 2099-01-01|")
        await user.sees("Set up rent", "Borrowings (1)")
        await user.type("Re950|<ctrl+s>")
        await user.sees("rent 950.00 EUR every month next")
        (rule,) = rules(trip)
        assert (rule.until, trip.standing.entry_count) == (datetime.date(2099, 1, 1), 1)
        await user.type(" ")
        await user.sees("every month paused", "Space Resume")
        await user.type(" d")
        await user.sees("No bill recurs yet.")
        await user.type("x5|a|<tab><tab><tab>1990-01-01|")
        await user.sees("That books")
        assert not rules(trip)
        await user.type("|")
    assert rules(trip) and trip.standing.entry_count > 400


async def test_the_list_says_why_a_rule_waits_and_books_only_the_one_chosen(trip):
    start = datetime.date.today() - datetime.timedelta(weeks=210)
    for note, among, day in (("milk", "Ben", 0), ("eggs", "Ben", 1), ("gym", "Dan", 2)):
        date = str(start + datetime.timedelta(days=day))
        bill = draft(trip, "expense", "Ana", among, "1", note=note, date=date)
        trip.rules.add(bill, Every("week"), today=start - datetime.timedelta(days=1))
    trip.plans.leave(member(trip, "Dan").id, {})
    async with using(trip) as user:
        await user.type("RG")
        await user.sees("It waits: Dan has left.")
        await user.type("g")
        await user.sees("211 dates are due", "! shows the")
        await user.type("!")
        await user.sees("Question 1 of 3", "Milk (1.00 EUR every week) is due for 211 dates")
        await user.type("1")
    trip.refresh()
    assert trip.standing.entry_count == 211


async def test_the_form_shows_the_end_that_it_will_save(trip):
    with time_machine.travel("2026-12-23 12:00"):
        repeat(trip, "900", "Ana", "2026-12-01")
        async with using(trip) as user:
            await user.type("Re<up>m until 30/6")
            await user.sees("every month to 30 Jun 2027")
            await user.type("|")
    assert rules(trip)[0].until == datetime.date(2027, 6, 30)
