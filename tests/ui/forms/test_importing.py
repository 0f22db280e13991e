from pathlib import Path

from ledger_tui.group import Group, library
from tests.ledger import balances, lend
from tests.ui.driver import using

POKERNOW = """\
player_nickname,player_id,session_start_at,session_end_at,buy_in,buy_out,stack,net
Ana,a1,2026-03-01T20:00:00.000Z,,2000,,3500,1500
Ben,b2,2026-03-01T20:00:00.000Z,,2000,,1000,-1000
"""


async def test_an_unknown_table_is_explained_and_then_corrected():
    file = Path("odd.csv")
    file.write_text("Hero,Villain,Doubloons\nAna,Ben,30\nCai,Ana,12\n")
    async with using(offer=file) as user:
        await user.sees("Which column is which?", "Ana · Cai", "No known header")
        assert "--" not in user.text()
        await user.type("|lj")
        await user.type("bbja")
        await user.sees("Ana lent Ben 30.00")
        await user.type("|")
        await user.sees("Import into odd?", "Ben owes 30.00")
        await user.type("Tbbbjl")
        await user.sees("Ben lent Ana 30.00")
        await user.type("|")
        await user.sees("Ben is owed 30.00")
        await user.type("|")
        await user.sees("Imported 2 entries")
    with Group.open(library.require("odd")) as odd:
        assert balances(odd) == {"Ben": "30.00", "Ana": "-18.00", "Cai": "-12.00"}


async def test_a_card_ledger_asks_for_its_unit_and_who_takes_the_difference(trip):
    Path("game.csv").write_text(POKERNOW)
    async with using(trip) as user:
        await user.type("igame.csv|")
        await user.sees("Cents or whole units?", "15.00 in cents")
        await user.type("|")
        await user.sees("Who takes the difference?", "5.00")
        assert "--" not in user.text()
        await user.type("Zed|")
        await user.sees("Zed”")
        assert "--" not in user.text()
        await user.type("Ben|")
        await user.sees("Import into trip?")
        await user.type("|")
        await user.sees("Imported 1 entry")
    assert balances(trip) == {"Ana": "15.00", "Ben": "-15.00"}


async def test_a_later_export_offers_to_replace_what_it_lacks(trip):
    lend(trip, "Dan", "Eve", "1")
    header = "Date,Description,Category,Cost,Currency,Ana,Ben\n2026-01-01,Tea,,4,EUR,2,-2\n"
    async with using(trip) as user:
        for rent, keys in ((900, ""), (930, "F")):
            row = f"2026-01-02,Rent,,{rent},EUR,{rent // 2},-{rent // 2}\n"
            Path("flat.csv").write_text(header + row)
            await user.type("iflat.csv|")
            await user.sees("Import into trip?")
            if keys:
                await user.sees("lacks or changes 1 entry", "900.00 EUR Rent")
                await user.type(keys)
                await user.sees("To be removed", "Ana is owed 467.00")
            await user.type("|")
            await user.sees("Imported")
    assert balances(trip) == {"Ana": "467.00", "Ben": "-467.00", "Dan": "1.00", "Eve": "-1.00"}


async def test_the_preview_stands_alone_and_other_entries_raise_no_alarm(trip):
    lend(trip, "Dan", "Eve", "1")
    Path("loans.csv").write_text("date,lender,borrower,amount\n2026-10-03,Ana,Ben,5\n")
    async with using(trip) as user:
        await user.type("iloans.csv|")
        await user.sees("Import into trip?", "Ana lent Ben")
        assert "do not match" not in user.text()
        assert "╭─ Import ─" not in user.text() and "Members (5)" not in user.text()


async def test_a_remedy_leads_to_its_field_and_the_files_own_text_is_left_alone(trip):
    Path("loans.csv").write_text("lender,borrower,amount,--sheet\nAna,Ben,1.250,x\n")
    async with using(trip) as user:
        await user.type("iloans.csv|")
        await user.sees("can mean 1.25 or 1250", "set “Decimals”")
        await user.type("c|")
        await user.sees("Import into trip?", "1,250.00", "not read: “--sheet”")
