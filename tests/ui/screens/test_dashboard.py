import pytest
from hypothesis import given
from hypothesis import strategies as st
from textual.geometry import Size

from ledger_tui.ui.screens.main.floor_plan import Needs, floor_plan
from tests.ledger import balances, lend, paper_example, propose, spend
from tests.ui.driver import using


def sizes(widths, heights):
    return st.builds(Size, st.integers(*widths), st.integers(*heights))


@given(sizes((60, 300), (10, 90)), st.builds(Needs, *[sizes((14, 90), (0, 60))] * 3), st.booleans())
def test_the_panels_fill_any_room_and_never_overlap(room, needs, with_drawing):
    places = [
        each for each in floor_plan(room, needs, with_drawing=with_drawing) if each is not None
    ]
    assert sum(place.area for place in places) == room.area
    for place in places:
        assert room.region.contains_region(place)
        assert place.height >= 3
        assert sum(place.overlaps(other) for other in places) == 1


async def test_the_plan_follows_each_edit_and_a_large_terminal_draws_it(trip):
    paper_example(trip)
    async with using(trip) as user:
        await user.sees("Plan (2 transfers)", "Ana pays Eve 10.00", "Enter Details")
        assert "▶" not in user.text()
        await user.pilot.resize_terminal(160, 50)
        await user.sees("Circle 1 Ana pays Eve 10.00", "5 direct debts", "become 2 transfers")
        await user.type("lEve|Ana|3||")
        await user.sees("Circle 1 Ana pays Eve 13.00", "─ 13 ─")
        await user.type("<tab>")
        await user.sees("━ 13 ━")
        await user.pilot.resize_terminal(80, 24)
        await user.sees("Ana pays Eve 13.00", "d Leave")
        assert "▶" not in user.text()


async def test_ordinary_names_keep_their_bars_and_their_plan_at_80_columns(trip):
    for name in ("Alexander", "Christopher", "Dimitra", "Eleanor", "Francisco", "Beatrice"):
        trip.members.add([name])
    lend(trip, "Alexander", "Christopher", "1234.56")
    async with using(trip) as user:
        await user.sees("Christopher pays Alexander 1,234.56", "Alexander is owed 1,234.56 │█")


async def test_the_agreed_lines_stand_while_the_stats_follow_a_new_bill(trip):
    paper_example(trip)
    trip.plans.accept(propose(trip))
    async with using(trip) as user:
        await user.sees("(2 to pay)", "Ana pays Eve 10.00")
        await user.type("pAna|Eve|<ctrl+u>10||lCai|Dan|1||")
        await user.sees("(1 to pay)", "Dan pays Ben 5.00", "More waits", "2 transfers settle it")
        assert "pays Cai" not in user.text()


async def test_a_conversion_is_one_row_with_both_sides_in_its_details(trip):
    lend(trip, "Ana", "Ben", "20", date="2020-01-01")
    lend(trip, "Ana", "Ben", "10", currency="CHF", date="2020-01-02")
    before = balances(trip)
    trip.plans.accept(propose(trip, CHF="1.10"))
    async with using(trip) as user:
        await user.sees("Borrowings (3)", "Conversion 1 CHF = 1.10 EUR")
        assert user.text().count("Conversion") == 1
        await user.type("|")
        await user.sees("CHF EUR", "Ana -10.00 +11.00")
        await user.type("<escape>/conversion|")
        await user.sees("Borrowings (1 of 3)")
        await user.type("<escape>Ge<ctrl+s>|")
        await user.sees("Ana lent Ben: 20.00 EUR")
        await user.type("<escape>gd")
        await user.sees("Borrowings (2)")
    assert balances(trip) == before


@pytest.mark.parametrize("size", [(60, 18), (80, 24)])
async def test_toasts_and_long_news_leave_the_stats_in_view(trip, size):
    paper_example(trip)
    async with using(trip, size=size) as user:
        user.app.tell("Long news " * 9)
        for _ in range(5):
            user.app.warn(["A long warning " * 6])
        await user.sees("A long warning", "|V*| 4 unsettled", "(minimum)", "u Undo")
        await user.type("z")
        await user.sees("A long warning", "4 unsettled − 2 circles = 2 transfers")


async def test_80_columns_keep_the_day_the_names_the_note_and_the_whole_news(trip):
    for number in range(11, 17):
        trip.members.add([f"Person {number}"])
    note = "Deposit for the flat by the river, second half"
    lend(trip, "Person 11", "Person 12", "9045.43", note=note, date="2020-12-21")
    spend(trip, "-60", "Ana", "Ana, Ben", currency="CHF", date="2020-01-01")
    async with using(trip) as user:
        await user.sees(
            "21 Dec '20 Person 11 lent Person 12 9,045.43 EUR Deposit for the flat",
            "Ana got back 60.00 CHF refund",
            "EUR (press $ for CHF)",
        )
        await user.type("d")
        await user.sees("trip · CHF", "Deleted: Person 11 lent", "u undoes")
        news = " ".join(user.text().split())
        assert f"9,045.43 EUR ({note})" in news


async def test_a_narrow_stats_line_names_no_key_that_it_cannot_label():
    async with using(sample="trip", size=(60, 18)) as user:
        await user.sees("(minimum)")
        assert user.lines()[-2].strip().endswith("5 transfers (minimum)")


async def test_the_hint_for_the_next_currency_names_no_settled_one(trip):
    lend(trip, "Ana", "Ben", "5")
    lend(trip, "Ana", "Ben", "7", currency="CHF")
    lend(trip, "Ben", "Ana", "7", currency="CHF")
    async with using(trip, size=(120, 24)) as user:
        await user.sees("settles it")
        assert "$" not in user.text()
        await user.type("$")
        await user.sees("CHF (press $ for EUR)", "$ Currency")
        await user.type("$S")
        await user.sees("Summary", "$ Currency")
    lend(trip, "Ana", "Ben", "9", currency="CZK")
    async with using(trip) as user:
        await user.sees("EUR (press $ for more)")
