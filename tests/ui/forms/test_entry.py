from tests.ledger import balances, lend
from tests.ui.driver import using


async def test_a_code_in_the_amount_does_not_override_a_typed_currency(trip):
    async with using(trip) as user:
        await user.type("la|b|40 CHF<tab><tab><tab>usd|")
        await user.sees("▌Amount", "The amount says CHF, but the")
        await user.type("<escape>x40 CHF<tab>a<up><up><up><up>usd|")
        await user.sees("▌Amount", "The amount says CHF, but the")
        assert not trip.standing.entry_count
        # A code that the form itself filled in gives way to the next.
        await user.type("<escape>la|b|40 USD|<up><ctrl+u>40 CHF||")
        await user.sees("Saved: Ana lent Ben 40.00 CHF")
    assert balances(trip, "CHF") == {"Ana": "40.00", "Ben": "-40.00"}


async def test_the_currency_field_follows_a_sign_in_the_amount(trip):
    async with using(trip) as user:
        await user.type("la|b|£20|<tab>")
        await user.sees("Currency GBP has its own balances")


async def test_the_last_rate_is_offered_but_never_replaces_a_typed_one(trip):
    lend(trip, "Cai", "Dan", "10", currency="CHF", rate="1.07")
    async with using(trip) as user:
        await user.type("la|b|100 CHF|<tab><tab><tab>2|")
        await user.sees("Saved: Ana lent Ben")
        assert balances(trip)["Ana"] == "200.00"
        await user.type("le|b|10 CHF||")
        await user.sees("Rate 2", "As last time.")
        await user.type("|")
    assert balances(trip)["Eve"] == "20.00"
