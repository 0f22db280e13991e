import threading
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from ledger_tui.group.solver import Solver
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.ui.screens.settle.plan_search import LONGER_SECONDS
from tests.ledger import balances, lend, member, paper_example
from tests.ui.driver import using


@pytest.fixture
def paper(trip):
    paper_example(trip)
    return trip


async def test_lines_are_paid_in_part_in_full_and_all_at_once(paper):
    async with using(paper) as user:
        await user.type("s")
        await user.sees("Circle 1 Ana pays Eve 10.00", "Circle 2 Dan pays Ben 5.00")
        await user.type("p11|")
        await user.sees("no more than the line")
        await user.type("<backspace><backspace>4|")
        await user.sees("4.00 paid Ana pays Eve 6.00")
        await user.type("||")
        await user.sees("1 transfer left, the proven minimum", "Circle 2 Dan pays Ben 5.00")
        await user.sees("✓ paid Ana paid Eve 10.00")
        await user.type("u")
        await user.sees("Ana pays Eve 6.00")
        await user.type("a|")
        await user.sees("Everyone is settled")
    assert not balances(paper)


@pytest.mark.parametrize("keys", ["|", "p", "a", "<tab>||", "<tab>|a"])
async def test_no_key_books_money_before_a_form_or_a_confirmation(paper, keys):
    before = balances(paper)
    async with using(paper) as user:
        await user.type("s")
        await user.sees("Ana can leave after paying Eve.")
        await user.type(keys)
        await user.sees("Enter Record", "Ana pays Eve 10.00")
        assert balances(paper) == before
        await user.type("|")
    assert "Ana" not in balances(paper)


async def test_the_title_the_drawing_and_the_reasons_count_the_same_debts(paper):
    async with using(paper, size=(160, 35)) as user:
        await user.type("s")
        await user.sees("2 transfers instead of 5", "5 direct debts", "z Structure")
        await user.sees("Ana owes Ben -10.00", "Cai owes Ana +5.00", "In all, Ana pays -10.00")


async def test_the_drawing_lights_the_way_to_leave_under_the_cursor():
    async with using(sample="leaving", size=(120, 35)) as user:
        await user.type("s")
        await user.sees("Ana can leave after paying Fay and Hal. 2 ways")
        await user.type("<tab>|j")
        await user.sees("2. Ana pays Cai and Ben 30.00 in all.", "This changes the plan.")
        await user.sees("Way to leave", "━ 20 ━", "━▶┃ Cai ┃")
        await user.type("<escape>")
        await user.sees("If someone leaves now", "Circle 1 ╌")


async def test_the_smallest_screen_keeps_what_is_paid_and_what_has_come_since(paper):
    async with using(paper, size=(60, 18)) as user:
        await user.type("s")
        await user.sees("Ana pays Eve")
        await user.type("||")
        lend(paper, "Cai", "Eve", "8")
        await user.sees("✓ paid Ana paid Eve", "Dan pays Ben 5.00", "P A new plan would take 2")
        await user.sees("If someone leaves now")


async def test_the_plan_is_copied_and_can_be_saved(paper):
    async with using(paper) as user:
        await user.type("s")
        await user.sees("Ana pays Eve")
        await user.type("c|")
        await user.sees("Wrote trip plan.txt")
        text = (
            f"trip: 2 transfers, the proven minimum\nPlan of {full_date(date.today())}.\n"
            "Ana pays Eve 10.00 EUR\nDan pays Ben 5.00 EUR\n"
        )
        assert user.app.clipboard == Path("trip plan.txt").read_text() == text


async def test_a_member_picks_one_of_several_ways_to_leave():
    async with using(sample="leaving") as user:
        await user.type("<tab>d")
        await user.sees("How Ana can leave", "circle of 3", " 2. ")
        chosen = user.app.screen.leaving.choices.items[1]
        await user.type("j||")
        await user.sees("Ana left, with 2 payments", "Members (7)")
        standing = user.app.session.group.standing
        assert not any(map(standing.is_unsettled, chosen.members))


async def test_leaving_takes_a_choice_in_each_currency_and_one_undo(paper):
    lend(paper, "Ana", "Cai", "7", currency="CHF")
    async with using(paper) as user:
        await user.type("<tab>d")
        await user.sees("Ana pays Eve 10.00.")
        await user.type("|")
        await user.sees("Cai pays Ana 7.00.")
        await user.type("|")
        await user.sees("Ana pays Eve 10.00 EUR", "Cai pays Ana 7.00 CHF")
        assert "Ana" in balances(paper)
        await user.type("|")
        assert "Ana" not in balances(paper) | balances(paper, "CHF")
        assert member(paper, "Ana").left
        await user.sees("trip · EUR")
        await user.type("u")
    assert (balances(paper)["Ana"], balances(paper, "CHF")["Ana"]) == ("-10.00", "7.00")


async def test_nobody_is_called_settled_while_another_currency_is_open(paper):
    lend(paper, "Ana", "Cai", "700", currency="JPY")
    async with using(paper) as user:
        await user.type("s")
        await user.sees("Ana pays Eve")
        await user.type("c")
        await user.sees("Copied", "Ana pays Eve 10.00 EUR", "Cai pays Ana 700 JPY")
        assert "Cai pays Ana 700 JPY" in user.app.clipboard
        await user.type("<escape>a|")
        await user.sees("Nothing is owed in EUR. $ goes on to JPY.")
        assert "veryone is settled" not in user.text()
        await user.type("<escape>")
        await user.sees("Still to settle: JPY")


async def test_a_change_from_elsewhere_replaces_the_plan(paper):
    async with using(paper) as user:
        await user.type("s")
        await user.sees("Ana pays Eve 10.00")
        lend(paper, "Eve", "Ana", "2")
        await user.sees("Ana pays Eve 12.00")
        hidden = user.app.screen_stack[-2]
        assert len(hidden.entries.items) == 5  # It neither reads nor searches until it is shown.
        await user.type("<escape>")
        await user.sees("Borrowings (6)", "settle it")


async def test_a_long_search_shows_its_bound_and_can_be_stopped_and_resumed(paper, monkeypatch):
    plan = Solver.plan

    def endless(solver, seconds, *, cancelled, on_progress):
        found = plan(solver)
        if seconds == LONGER_SECONDS:
            return replace(found, lower_bound=2)
        on_progress(replace(found, lower_bound=1))
        while not cancelled():
            threading.Event().wait(0.01)
        return found

    monkeypatch.setattr(Solver, "plan", endless)
    async with using(paper) as user:
        await user.sees("2 transfers (at least 1)")
        await user.type("s")
        await user.sees("2 transfers instead of 5; at least 1", "Searching")
        assert "minimum" not in user.text()
        await user.type(" ")
        await user.sees("Not proven minimal.")
        await user.type("+")
        await user.sees("the proven minimum")


async def test_copied_is_said_only_when_the_clipboard_has_it(paper, desktop_clipboard, monkeypatch):
    async with using(paper) as user:
        await user.type("s")
        await user.sees("Ana pays Eve")
        await user.type("c")
        await user.sees("Copied to the clipboard")
        assert "Ana pays Eve 10.00" in desktop_clipboard[-1]
        monkeypatch.setattr("pyperclip.paste", lambda: "something else")
        await user.type("<escape>c")
        await user.sees("Asked the terminal to copy")
        assert "Copied" not in user.text()


async def test_leaving_leads_with_the_leaver_and_the_screen_follows_a_resize(trip):
    lend(trip, "Ana", "Ben", "5")
    lend(trip, "Ana", "Cai", "6")
    lend(trip, "Eve", "Dan", "50", currency="CHF")
    async with using(trip) as user:
        await user.type("s<tab>jjj")
        await user.sees("Ana can leave once Ben and Cai have paid.", "Dan still owes 50.00 CHF.")
        await user.type("|")
        await user.sees("Nothing is due in EUR, but Dan owes 50.00 CHF.")
        await user.pilot.resize_terminal(140, 30)
        await user.sees("2 direct debts")


async def test_undoing_a_departure_or_an_acceptance_brings_back_the_plan_that_was_shown():
    async with using(sample="leaving") as user:
        await user.type("s<tab>|")
        await user.sees("the proven minimum", " 2. ")
        plan = user.app.screen.lines
        shown = list(plan.items)
        await user.type("j||")
        await user.sees("Ana left")
        assert not set(plan.items) <= set(shown)
        await user.type("u")
        await user.sees("Undid", f"{len(shown)} transfers", "the proven minimum", "2 ways")
        assert list(plan.items) == shown
        await user.type("U")
        await user.sees("Redid", "3 transfers")
        chosen = list(plan.items)
        await user.type("<shift+tab>vd|")
        await user.sees("through Dan")
        await user.type("yu")
        await user.sees("Undid: Agreed", "the proven minimum")
        assert list(plan.items) == chosen
