from tests.ledger import shares, spend
from tests.ui.driver import using
from tests.ui.forms.test_forms import newest


async def test_enter_goes_through_the_sharers_and_saves_after_the_last(trip):
    async with using(trip) as user:
        await user.type("x60|a|<tab><left><tab>c e!<up><up><up><up>24|18+4|")
        await user.sees("Enter Save")
        await user.type("2*7|")
        assert shares(trip, newest(trip)) == {"Ana": "24.00", "Ben": "22.00", "Dan": "14.00"}
        await user.type("x60|a|<tab><tab>*2|1|")  # Typing a value ticks its member.
        await user.sees("New expense", "✓ Ben 1× 20.00")


async def test_several_payers_are_added_up_as_they_are_typed(trip):
    async with using(trip) as user:
        await user.type("x60|a=20, b=30")
        await user.sees("10.00 short")
        await user.type(", c")
        await user.sees("Ana 20.00, Ben 30.00, Cai 10.00")


async def test_one_key_spreads_the_rest_and_a_second_such_bill_gets_a_notice(trip):
    async with using(trip) as user:
        await user.type("x66|a|<tab>e<tab>*40<down>20")
        await user.sees("6.00 short", "= Spread")
        await user.type("=<ctrl+s>")
        assert shares(trip, newest(trip)) == {"Ana": "44.00", "Ben": "22.00"}
        assert "Both count" not in user.text()
        await user.type("r<ctrl+s>")
        await user.sees("already has this amount")


async def test_typing_replaces_a_share_and_then_adds_to_it(trip):
    spend(trip, "150", "Ana", "Ana=2, Ben=1", split="shares")
    async with using(trip) as user:
        await user.type("e<tab><tab><tab><tab>3<down>12<ctrl+s>")
    assert shares(trip, newest(trip)) == {"Ana": "30.00", "Ben": "120.00"}
