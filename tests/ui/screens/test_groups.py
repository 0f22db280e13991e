from pathlib import Path

from ledger_tui.group import Group, library
from ledger_tui.group.home import preference
from tests.ledger import balances, lend
from tests.ui.driver import using


def names():
    return [path.stem for path in library.group_files()]


async def test_the_open_group_is_renamed_archived_deleted_and_brought_back(trip):
    lend(trip, "Ana", "Ben", "5")
    trip.close()  # Windows moves only a file that nobody else has open.
    library.publish(library.new_group("club", members=["Xi"]))
    async with using(trip) as user:
        await user.type("o")
        await user.sees("club settled", "trip (open) unsettled", "Ana, Ben, Cai, Dan, Eve")
        await user.type("eclub<tab>chf|")
        await user.sees("“club” exists")
        assert library.overview(trip.path).states == ["unsettled"]
        await user.type("Alps|")
        await user.sees("Renamed trip to Alps", "▌Alps (open) unsettled")
        assert user.app.session.group.standing.currency.code == "CHF"
        await user.type("e<up>a|")
        await user.sees("Archived Alps", "Archive, trash (1)")
        await user.type("a")
        await user.sees("unsettled, archived")
        await user.type("|")
        await user.sees("Restored Alps", "▌Alps (open) unsettled")
        await user.type("d")
        await user.sees("Delete Alps?", "It is not settled")
        assert names() == ["Alps", "club"]
        await user.type("|")
        await user.sees("Moved Alps to the trash")
        assert names() == ["club"] and not user.app.session.is_open
        await user.type("a||")
        await user.sees("Ana is owed 5.00")


async def test_a_group_is_shared_joined_and_no_longer_shared(trip, monkeypatch):
    lend(trip, "Ana", "Ben", "5")
    async with using(trip) as user:
        await user.type("oe<tab><tab>no/such/box||")
        await user.sees("That folder cannot be used", "read the ledger")
        await user.type("<ctrl+u>box|Ana|")
        await user.sees("trip is now shared", "unsettled, shared")
        await user.type("<escape>r<ctrl+s>")
        await user.sees("· shared")
        assert trip.records.log.latest_change().author.who == "Ana"
        await user.type("oe<tab><tab><ctrl+u>|")
        await user.sees("no longer shared")
        assert trip.copies.folder is None
    monkeypatch.setenv("LEDGER_TUI_HOME", str(Path("bens").absolute()))
    Path("empty").mkdir()
    async with using() as user:
        await user.type("Jempty||")
        await user.sees("no group to join")
        await user.type("box|Ben|")
        await user.sees("trip · EUR · shared", "Joined")
        lend(trip, "Ana", "Ben", "2")
        await user.type("oe<tab><tab>")
        await user.paste(str(trip.path))
        await user.type("||")
        await user.sees("Ana lent Ben 2.00")
    with Group.open(library.require("trip")) as bens:
        assert balances(bens)["Ana"] == "12.00" and bens.copies.folder == Path("box").resolve()
    assert preference("name") == "Ben"


async def test_the_cursor_passes_between_the_groups_and_the_ways_to_start(trip):
    async with using(trip) as user:
        await user.type("okj")
        await user.sees("▌Create")
        await user.type("j")
        await user.sees("▌Import")
        await user.type("Gj")
        await user.sees("▌Try a sample Paper example")
        await user.type("g<up>")
        await user.sees("▌trip")
