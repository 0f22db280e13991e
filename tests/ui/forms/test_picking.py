"""Reviewing a statement or a chat, from `i`."""

import shutil
from pathlib import Path

import pytest

from tests.cli.shell import run
from tests.ui.driver import using

SAMPLES = Path(__file__).parents[2] / "fixtures" / "picks"


@pytest.fixture(autouse=True)
def samples(home):
    shutil.copytree(SAMPLES, ".", dirs_exist_ok=True)


async def opened(user, file, phrase="to go"):
    await user.type("i")
    await user.paste(file)
    await user.type("|")
    await user.sees(phrase)


def booked(group):
    group.refresh()
    name = group.standing.name
    return [
        (e.note, e.total, name(e.parts[0].member), sum(bool(p.share) for p in e.parts), e.category)
        for e in group.records.all_entries()
    ]


async def test_one_key_a_row_and_one_undo_for_all(trip):
    trip.set_me(trip.standing.find("Ana"))
    async with using(trip) as user:
        await opened(user, "statement.csv")
        await user.type("yyn")
        await user.sees("Taking 2: 45.30 EUR", "Ana +36.24", "2 to go", "Gehalt")
        await user.type("uD|")
        await user.sees("Book 2 bills?", "3 skipped rows")
        assert booked(trip) == []
        await user.type("|")
        await user.sees("Picked 2 bills")
        assert booked(trip) == [("Eckladen", 4210, "Ana", 5, ""), ("Stadtbahn", 320, "Ana", 5, "")]
        await opened(user, "statement.csv", "Nothing is new")
        await user.type("<escape>u")
        assert booked(trip) == []


async def test_doubts_are_left_by_all_and_settled_one_by_one(trip):
    async with using(trip) as user:
        await opened(user, "whatsapp.txt")
        await user.type("a")
        await user.sees("Taking 2: 41.40 EUR", "Several amounts")
        await user.type("y")
        await user.sees("Row 3: beer 12 and crisps 3")
        await user.type("12+3<ctrl+s>")
        await user.sees("Unknown sender")
        await user.type("yd|||")
        await user.sees("Picked 4 bills")
    assert [each[1:4] for each in booked(trip)] == [
        (2340, "Ana", 5),
        (1800, "Ben", 2),
        (1500, "Cai", 5),
        (750, "Dan", 5),
    ]


async def test_a_shop_brings_its_category_and_split(trip):
    Path("june.csv").write_text("Date,Payee,Amount\n2026-06-15,MARKET 0012,-9\n")
    Path("july.csv").write_text("Date,Payee,Amount\n2026-07-15,MARKET 0345,-8\n")
    run("pick trip june.csv --by Ana --take 1 --for Ben --for Cai")
    run(f"edit trip {trip.records.all_entries()[0].id} --note groceries --category food")
    async with using(trip) as user:
        await opened(user, "july.csv")
        await user.sees("for Ben and Cai · food · as last time")
        await user.type("ya|||")
        await user.sees("Picked 1 bill")
    assert booked(trip)[1] == ("MARKET 0345", 800, "Ana", 2, "food")


async def test_columns_and_the_order_of_dates_are_asked_once(trip):
    Path("a.csv").write_text("06/03/2026,-4.10,[/]Shop\n")
    Path("b.csv").write_text("07/04/2026,-5.10,Tram\n")
    async with using(trip, size=(60, 18)) as user:
        await opened(user, "a.csv", "Which column is which?")
        await user.type("1|3|2|")
        await user.sees("Day or month first?")
        await user.type("m|")
        await user.sees(" 3 Jun", "[/]Shop")
        await user.type("<escape>")
        await opened(user, "b.csv", " 4 Jul")
        await user.type("<minus>")
        await user.sees("-5.10", "spending read as positive")


async def test_leaving_asks_before_it_drops_the_choices(trip):
    async with using(trip) as user:
        await opened(user, "telegram.json")
        await user.type("y<escape>")
        await user.sees("Drop the choices?")
        await user.type("|")
        await opened(user, "telegram.json", "4 to go")
    assert booked(trip) == []


async def test_saying_who_paid_again_corrects_the_rows_being_taken(trip):
    async with using(trip) as user:
        await opened(user, "statement.csv")
        await user.type("ya|Mb|||")
        await user.sees("Picked 1 bill")
    assert booked(trip) == [("Eckladen", 4210, "Ben", 5, "")]


async def test_space_takes_a_row_and_leaves_it_again(trip):
    trip.set_me(trip.standing.find("Ana"))
    async with using(trip) as user:
        await opened(user, "statement.csv")
        await user.type("<space>j<space>k<space>|")
        await user.type("|")
        await user.sees("Picked 1 bill")
    assert booked(trip) == [("Stadtbahn", 320, "Ana", 5, "")]
