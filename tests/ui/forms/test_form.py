"""What all forms do."""

from tests.ledger import balances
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
