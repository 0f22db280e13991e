from tests.ledger import balances, member, pay, spend
from tests.ui.driver import using


async def test_giving_a_former_member_a_balance_asks_first(trip):
    spend(trip, "10", "Ana", "Ana, Ben")
    pay(trip, "Ben", "Ana", "5", date="2020-01-01")
    trip.plans.leave(member(trip, "Ben").id, {})
    async with using(trip) as user:
        for keys, outcome in (
            ("r<ctrl+s>", "owe 5.00"),
            ("d", "be owed 5.00"),
            ("e30|||", "owe 10.00"),
        ):
            await user.type(keys)
            await user.sees(f"Ben has left, and would {outcome} EUR.")
            await user.type("<escape>")
            assert not balances(trip)
        await user.type("e||lunch|")  # No money moves, so there is nothing to ask.
        await user.sees("Saved")
        await user.type("r<ctrl+s>|")
    assert balances(trip)["Ben"] == "-5.00"
