from textual.command import CommandList

from tests.ledger import balances, lend
from tests.ui.driver import using


async def search(user, words):
    """The name of the first action that the palette offers."""
    await user.type("<ctrl+p>")
    user.app.screen.query_one("Input").value = words
    await user.pilot.pause(0.05)
    await user.app.workers.wait_for_complete()
    await user.pilot.pause()
    return user.app.screen.query_one(CommandList).get_option_at_index(0).hit.text


async def test_the_palette_finds_what_people_call_things(trip):
    lend(trip, "Ana", "Ben", "5")
    wanted = {
        "refunds": "Record a refund",
        "couple": "Set up a household",
        "share with another machine": "Share with another machine",
        "sync my laptop": "Share with another machine",
        "graph": "Structure",
        "split a bill": "New expense",
        "who owes whom": "Settle up",
        "rent": "Recurring bills",
        "iban": "Edit a member",
        "remove a person": "Leave the group",
        "hstry": "History",
    }
    found = {}
    async with using(trip) as user:
        for words in wanted:
            found[words] = await search(user, words)
            await user.pilot.press("escape")
    assert found == wanted


async def test_what_has_no_key_is_begun_from_the_palette(trip):
    lend(trip, "Ana", "Ben", "5")
    async with using(trip) as user:
        await search(user, "refund")
        await user.pilot.press("enter")
        await user.sees("New refund", "how much came back?")
        await user.type("50|Ana|Deposit|")
        await user.sees("Ana got back")
        await search(user, "couple")
        await user.pilot.press("enter")
        await user.sees("press e and fill in Household")
        await user.type("e")
        await user.sees("Edit Ana")
        await user.type("<escape>")
        await search(user, "sync")
        await user.pilot.press("enter")
        await user.sees("Settings of trip", "▌Folder")
    assert balances(trip)["Ana"] == "-35.00"
