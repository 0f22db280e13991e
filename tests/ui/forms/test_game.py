from tests.ledger import balances
from tests.ui.driver import using


async def test_a_card_night_is_counted_absorbed_read_and_edited(trip):
    async with using(trip) as user:
        # Cai is passed over, a letter jumps to Eve, and Evan is a guest.
        await user.type("n20|55|20+20|0||e20|10|Evan||10|20|")
        await user.sees("Ana 20 55 +35.00", "5.00 EUR short of the buy-ins")
        await user.type("||")
        await user.sees("▌Absorber", "absorb it.")
        await user.type("eve|poker|")
        assert balances(trip) == {"Ana": "35.00", "Ben": "-40.00", "Eve": "-5.00", "Evan": "10.00"}
        await user.sees("Game of 4 90.00 poker", "booked to Eve")
        user.app.clear_notifications()
        await user.type("|")
        await user.sees("buy-in cash-out result", "Ben 40.00 0.00 -40.00")
        await user.type("<escape>e|50||5")
        await user.sees("The table adds up.")
        assert "Absorber" not in user.text()
        await user.type("<ctrl+s>")
    assert balances(trip) == {"Ana": "30.00", "Ben": "-35.00", "Eve": "-5.00", "Evan": "10.00"}


async def test_a_players_line_is_typed_in_one_go(trip):
    async with using(trip) as user:
        await user.type("nCai 20 + 20 100|a 50 0|Zed 20 10||")
        await user.sees("Cai 20 + 20 100 +60.00", "Zed 20 10 -10.00", "The table adds up.")
        await user.type("<ctrl+s>")
    assert balances(trip) == {"Ana": "-50.00", "Cai": "60.00", "Zed": "-10.00"}


async def test_an_absorbed_difference_is_explained_on_saving_and_afterwards(trip):
    async with using(trip) as user:
        await user.type("nAna 20 62|Ben 20 0|Cai 20 4|<ctrl+s>all<ctrl+s>")
        await user.sees("Saved: Game of 3: 62.00", "6.00 EUR more", "-2.00", "60.00.")
        user.app.clear_notifications()
        await user.type("|")
        await user.sees("Ben 22.00 0.00 -22.00", "these include what was absorbed")
        await user.type("<escape>e")
        await user.sees("include anything absorbed before.")
