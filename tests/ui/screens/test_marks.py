import shutil

from ledger_tui.group import Group
from tests.ledger import edit, lend, run_process
from tests.ui.driver import using


async def test_a_conflict_and_a_later_date_are_marked_and_explained(trip, tmp_path):
    loan = lend(trip, "Ana", "Ben", "5")
    copy = shutil.copy(trip.path, tmp_path / "copy.sqlite")
    with Group.open(copy) as other:
        edit(other, loan, amount="6")
    edit(trip, loan, amount="7")
    trip.copies.take_in_file(copy)
    lend(trip, "Cai", "Dan", "1", date="tomorrow")
    async with using(trip) as user:
        rows = {
            who: next(row for row in user.lines() if f"{who} lent" in row) for who in ("Ana", "Cai")
        }
        marks = {who: {"!", "»"} & set(row) for who, row in rows.items()}
        assert marks == {"Ana": {"!"}, "Cai": {"»"}}
        await user.type("|")
        await user.sees("» Dated after today")
        await user.type("<escape>j|")
        await user.sees("There is a question about this. On the main screen, ! shows it.")
        await user.type("<escape>/")
        await user.sees(">100, 20..50")


async def test_a_rounding_explains_itself_and_is_neither_edited_nor_repeated(trip):
    lend(trip, "Ana", "Ben", "5.20")
    assert not run_process("settle", "trip", "--round", "1", "--accept").returncode
    async with using(trip) as user:
        await user.type("|")
        await user.sees("gained or gave up", "Ben +0.20")
        await user.type("<escape>e")
        await user.sees("A rounding cannot be edited.")
        await user.type("r")
        await user.sees("A rounding cannot be repeated.")
