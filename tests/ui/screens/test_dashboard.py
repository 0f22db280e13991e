from tests.ledger import lend, paper_example, spend
from tests.ui.driver import using


async def test_a_large_terminal_shows_the_plan_and_the_past_and_follows_each_edit(trip):
    paper_example(trip)
    lend(trip, "Eve", "Ana", "2", date="2020-01-05")
    async with using(trip) as user:
        await user.sees("settle it")
        assert "Plan (" not in user.text()
        await user.pilot.resize_terminal(160, 50)
        await user.sees("Circle 1 Ana pays Eve 12.00", "⣿ +12.00", "Date What Amount Note")
        await user.type("lEve|Ana|3||")
        await user.sees("Circle 1 Ana pays Eve 15.00", "⣿ +15.00")
        await user.click("Ben lent Ana")
        await user.sees("Ben lent Ana: 10.00 EUR")


async def test_80_columns_keep_the_day_the_names_the_note_and_the_whole_news(trip):
    for number in range(11, 17):
        trip.members.add_one(f"Person {number}")
    note = "Deposit for the flat by the river, second half"
    lend(trip, "Person 11", "Person 12", "9045.43", note=note, date="2020-12-21")
    spend(trip, "-60", "Ana", "Ana, Ben", currency="CHF", date="2020-01-01")
    async with using(trip) as user:
        await user.sees(
            "21 Dec '20 Person 11 lent Person 12 9,045.43 EUR Deposit for the flat",
            "Ana got back -60.00 CHF refund",
            "EUR (press $ for CHF)",
        )
        await user.type("d")
        await user.sees("trip · CHF", "Deleted: Person 11 lent", "u undoes")
        news = " ".join(user.text().split())
        assert f"9,045.43 EUR ({note})" in news
