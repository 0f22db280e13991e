from tests.ledger import balances, member, pay, propose, spend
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


async def test_a_leaver_is_told_why_their_amounts_are_not_the_agreed_ones(trip):
    spend(trip, "90", "Ana", "Ana, Ben, Cai")
    trip.plans.accept(propose(trip))
    spend(trip, "9", "Cai", "Ana, Ben, Cai")
    why = "This includes 6.00 EUR that Cai is owed from after the plan was agreed."
    async with using(trip, size=(80, 24)) as user:
        await user.type("<tab>")
        user.app.screen.members.move_to_member(member(trip, "Cai"))
        await user.type("d")
        await user.sees("Cai pays Ana 27.00", why, "records the payments to Cai too")
        await user.type("|")
        await user.sees("recorded as paid", "Ben pays Cai 3.00", "This includes 6.00 EUR")
