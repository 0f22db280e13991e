import pytest
from textual import events

from tests.ledger import balances, lend
from tests.ui.driver import using


async def test_a_paste_is_text_for_a_field_and_nothing_elsewhere(trip):
    lend(trip, "Ana", "Ben", "5")
    async with using(trip) as user:
        await user.paste("d\ruu")
        await user.type("lCai|Dan|")
        for pasted in ("120\n350", "120\t350"):
            await user.paste(pasted)
            await user.sees("Not pasted")
            assert "120" not in user.text()
        await user.type("7|")
        await user.paste("tram\nhome")
        await user.type("|")
        await user.sees("Cai lent Dan 7.00 tram home", "Borrowings (2)")
        await user.type("m")
        await user.paste("Dora\nEli\n")
        await user.type("|<escape>")
        await user.sees("Members (7)", "Dora settled", "Eli settled")


@pytest.mark.parametrize("opening", ["lCai", "|", ""])
async def test_no_shortcut_acts_as_its_letter_or_reaches_the_screen_behind(trip, opening):
    lend(trip, "Ana", "Ben", "5")
    async with using(trip) as user:
        await user.type(opening)
        before = user.text().splitlines()[:-2]
        for letter in "duqr":
            user.app.post_message(events.Key(f"alt+{letter}", letter))
        await user.type("<ctrl+d><f5>")
        assert user.text().splitlines()[:-2] == before
    assert balances(trip) == {"Ana": "5.00", "Ben": "-5.00"}
