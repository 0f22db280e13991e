from tests.ledger import balances, lend, member
from tests.ui.driver import using


async def test_several_are_added_as_one_step_and_a_taken_name_offers_a_merge(trip):
    lend(trip, "Ana", "Cai", "5")
    async with using(trip) as user:
        await user.type("mFay, Gus|<escape>")
        await user.sees("Members (7)")
        await user.type("u")
        await user.sees("Members (5)")
        await user.type("<tab>geAnna|eben|")
        await user.sees("merges Anna into Ben")
        assert "Anna" in balances(trip)
        await user.type("|")
    assert balances(trip) == {"Ben": "5.00", "Cai": "-5.00"}


async def test_a_household_is_set_up_shown_by_its_net_and_left(trip):
    lend(trip, "Ana", "Ben", "5")
    async with using(trip) as user:
        await user.type("<tab>je<tab>0.5<tab>a<tab>DE00|")
        await user.sees("not a valid IBAN")
        await user.type("<ctrl+u><tab><tab><tab>paypal.me/ben|")
        await user.sees("is not a Pix")
        await user.type("<ctrl+u><tab>paypal.me/ben|")
        await user.sees("Ana + Ben settled", "├ Ana is owed 5.00", "└ Ben owes 5.00")
        await user.type("e")
        await user.sees("Weight 0.5", "Household Ana", "PayPal ben")
        await user.type("<escape>d")
        await user.sees("Ben (left) owes 5.00", "Everyone is settled, except within households")
    trip.refresh()
    assert member(trip, "Ben").left
