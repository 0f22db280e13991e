from tests.ui.driver import using


async def test_a_click_chooses_an_option_and_the_form_follows(trip):
    async with using(trip) as user:
        await user.type("E")
        await user.click("○ hledger")
        await user.sees("● hledger", ".journal")
