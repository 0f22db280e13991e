from tests.ledger import shares
from tests.ui.driver import using
from tests.ui.forms.test_forms import newest


async def test_a_restaurant_bill_is_typed_by_the_line_shown_and_edited(trip):
    async with using(trip) as user:
        await user.type("x110|a|dinner<tab>i|a 60|a b 40 wine")
        await user.sees("Items 100.00 + tax and tip 10.00", "Ana 88.00 · Ben 22.00")
        await user.type("|c||")
        await user.sees("An amount is needed.")
        await user.type("<ctrl+s>")
        await user.sees("Item 3 needs a price.")
        await user.type("<delete>|")
        saved = newest(trip)
        assert shares(trip, saved) == {"Ana": "88.00", "Ben": "22.00"}
        await user.type("|")
        await user.sees("wine 40.00 Ana, Ben", "tax and tip 10.00 in proportion")
        await user.type("<escape>e<ctrl+s>")
        assert newest(trip) == saved

        # With no amount it is the sum of the items. A guest joins on a second Enter.
        await user.type("e<backspace><tab><tab><tab><tab><down><down>Fay|")
        await user.sees("Fay is not a member.")
        await user.type("|5|tea|all<tab>6<tab>bread||")
    expected = {"Ana": "81.00", "Ben": "21.00", "Fay": "6.00"}
    assert shares(trip, newest(trip)) == expected | dict.fromkeys(("Cai", "Dan", "Eve"), "1.00")
