from dataclasses import replace

from ledger_tui.group.solver import Solver
from tests.cli.shell import run
from tests.ledger import lend, paper_example
from tests.ui.driver import using


async def test_the_papers_example_is_explained_and_drawn(trip):
    paper_example(trip)
    async with using(trip) as user:
        await user.click("z why")
        await user.sees("4 unsettled − 2 circles = 2 transfers, the proven minimum")
        await user.sees("✓ Circle 1 Ana, Eve", "● Ana", "Ana −10.00 Eve +10.00 = 0")
        await user.sees("5 direct debts", "become 2 transfers", "┃ Ana ┣━━ 10 ━━▶┃ Eve ┃")
        await user.type("j")
        await user.sees("● Ben", "Ben +5.00 Dan −5.00 = 0", "┃ Dan ┣━━━ 5 ━━▶┃ Ben ┃")
        assert "● Ana" not in user.text()


async def test_it_follows_an_undo_and_another_programs_edit(trip):
    paper_example(trip)
    async with using(trip) as user:
        await user.type("zu")
        await user.sees("3 unsettled − 1 circle = 2 transfers", "No smaller group can settle alone")
        run("pay trip Ana Ben 5")
        await user.sees("2 unsettled − 1 circle = 1 transfer,")
        run("even trip Ana Dan")
        await user.sees("Everyone is settled", "nothing to draw")


async def test_it_opens_from_the_settle_screen_and_goes_back_there():
    async with using(sample="leaving") as user:
        await user.type("sz")
        await user.sees("✓ Circle 3", "not used")
        await user.type("z")
        await user.sees("9 direct debts")
        await user.type("<escape>")
        await user.sees("Sets that sum to zero")
        await user.type("<escape>")
        await user.sees("Settle up")


async def test_a_single_set_offers_the_rounding_that_splits_it(trip):
    for loan in ("Ana Ben 20.10", "Cai Dan 35.05", "Ana Dan 0.07"):
        lend(trip, *loan.split())
    async with using(trip) as user:
        await user.type("z")
        await user.sees("it takes all 4", "W 2 transfers if rounded to")
        await user.type("W")
        await user.sees("y Agree", "2 transfers")


async def test_an_unproven_plan_is_never_called_a_minimum(trip, monkeypatch):
    paper_example(trip)
    plan = Solver.plan
    monkeypatch.setattr(Solver, "plan", lambda *a, **k: replace(plan(*a, **k), lower_bound=1))
    async with using(trip) as user:
        await user.type("z")
        await user.sees("unproven: at least 1", "A split with more may exist")
        assert "minimum" not in user.text()


async def test_a_large_group_is_shown_a_circle_at_a_time(trip):
    trip.members.add([f"P{n}" for n in range(24)])
    for n in range(12):
        lend(trip, f"P{n}", f"P{n + 12}", f"{n + 1}.50")
    async with using(trip, size=(60, 18)) as user:
        await user.type("zz")
        await user.sees("Circle 1 of 12", "←→ Circle")
        await user.type("<left>")
        await user.sees("Circle 12 of 12")
        await user.pilot.resize_terminal(160, 50)
        await user.sees("12 direct debts", "become 12 transfers")


async def test_the_debts_make_way_for_the_plan_under_the_lists():
    async with using(sample="trip") as user:
        await user.type("z")
        await user.sees("Circle 2", "263.09 ─▶")
        assert "direct debts" not in user.text()
        await user.type("z")
        await user.sees("19 direct debts", "become 5 transfers")


async def test_the_drawing_says_when_a_rounding_is_not_among_its_debts(trip):
    lend(trip, "Ana", "Ben", "20.10")
    run("settle trip --round 1 --accept")
    async with using(trip) as user:
        await user.type("zz")
        await user.sees("20.10", "20.00", "1 transfer in the plan", "Before conversions")


async def test_tab_follows_one_person(trip):
    paper_example(trip)
    async with using(trip) as user:
        await user.type("zz")
        await user.sees("│ Ana ├── 10 ──▶│ Eve │")
        await user.type("<tab>")
        await user.sees("┃ Ana ┣━━ 10 ━━▶│ Eve │", "│ Dan ├─── 5 ──▶│ Ben │")


async def test_a_way_to_leave_shows_on_the_drawing():
    async with using(sample="leaving", size=(120, 35)) as user:
        await user.type("<tab>d")
        await user.sees("Cai and Ben")
        await user.type("jz")
        await user.sees("Way to leave", "━ 20 ━", "▶┃ Cai ┃", "3 others would get")
        await user.type("<escape>")
        await user.sees("Settle up")
