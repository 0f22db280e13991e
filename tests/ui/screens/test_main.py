import threading

import pytest
from rich.cells import cell_len

from ledger_tui.engine import DebtGraph
from ledger_tui.group import library
from ledger_tui.group.edits.entry_edits import EntryEdits
from ledger_tui.group.home import preference
from ledger_tui.ui.app import LedgerApp
from tests.ledger import balances, edit, lend, many_loans, paper_example, run_process, spend
from tests.ui.driver import using

PAPER_STATS = "|V*| 4 unsettled |S⁰| 3 zero-sum sets 2 transfers settle it (minimum)"


async def test_a_new_user_types_the_papers_example_and_finds_it_again():
    async with using() as user:
        await user.sees("Create a new group", "Try a sample")
        await user.type("|Lisbon|eur|")
        await user.sees("Lisbon · EUR", "Press m", "Press l")
        await user.type("m1|2|3|4|5|<escape>l2|1|10||l3|2|5||l1|3|5||l4|1|5||l5|4|10||")
        await user.sees(PAPER_STATS)
        await user.type("s")
        await user.sees("2 transfers instead of 5, the proven minimum", "1 pays 5 10.00")
    async with using() as user:
        await user.sees("Lisbon · EUR", PAPER_STATS)


async def test_editing_deleting_repeating_undo_and_redo(trip):
    lend(trip, "Ben", "Ana", "100", note="lunch")
    async with using(trip) as user:
        for keys, owed in (("e10||", "10.00"), ("r||", "20.00"), ("d", "10.00"), ("uuu", "100.00")):
            await user.type(keys)
            await user.sees(f"Ben is owed {owed}")
            assert balances(trip)["Ben"] == owed
        await user.type("U")
        await user.sees("Redid: Edited", "Ben is owed 10.00")


async def test_a_member_is_renamed_and_a_settled_one_removed(trip):
    async with using(trip) as user:
        await user.type("eAnna|jd")
        await user.sees("Anna settled", "Members (4)", "Removed Ben")


async def test_the_filter_reaches_the_whole_history(trip, tmp_path):
    run_process("import", many_loans(tmp_path / "loans.csv", 300), "trip")
    lend(trip, "Ben", "Ana", "7", note="Oldest", date="2001-01-01")
    async with using(trip) as user:
        await user.type("G")
        await user.sees("1 Jan '01 Ben lent Ana")
        await user.type("g/ben old|")
        await user.sees("Borrowings (1 of 301)", "Members (1 of 17)")
        await user.type("d<escape>")
        await user.sees("Borrowings (300)")
    assert "Ben" not in balances(trip)


async def test_each_currency_has_its_own_balances(trip):
    lend(trip, "Ben", "Ana", "10")
    async with using(trip) as user:
        await user.type("lCai|Dan|500 jpy||")
        await user.sees("Ben is owed 10.00", "Cai settled", "500 JPY")
        await user.type("$")
        await user.sees("Cai is owed 500", "Ben settled")


async def test_the_statement_the_summary_and_the_history(trip):
    spend(trip, "50", "Ana", note="pizza", category="Food", date="2026-03-01")
    lend(trip, "Ben", "Ana", "15", note="cash")
    async with using(trip) as user:
        await user.type("<tab>|")
        await user.sees("+40.00 is owed 40.00", "-15.00 is owed 25.00")
        await user.type("<escape>SG")
        await user.sees("Food 50.00 █", "Mar 2026 50.00 █")
        await user.type("<escape><tab>dh")
        await user.sees("Deleted: Ben lent Ana", "Restore this entry")
        await user.type("||")
    assert balances(trip)["Ana"] == "25.00"


async def test_help_explains_the_figures_and_the_palette_runs_an_action(trip):
    async with using(trip) as user:
        await user.type("?")
        await user.sees("Keys", "l New loan")
        assert "is how many" not in user.text()
        await user.type("G")
        await user.sees("|V*| is how many people are unsettled", "|S⁰| is how many sets")
        await user.type("<escape><ctrl+p>")
        await user.pilot.press(*"even")
        await user.sees("forgives one who owes")
        await user.pilot.press("enter")
        await user.sees("Between")
        await user.type("<escape><ctrl+p>")
        await user.pilot.press(*"join")
        await user.sees("Switch group")


@pytest.mark.parametrize("size", [(60, 18), (160, 50)])
async def test_awkward_names_show_as_typed_and_break_no_screen(trip, size):
    names = ["Zoé [/]", "[PAID]", "田中", "Wolfeschlegelsteinhausen " * 7]
    for name in names:
        trip.members.add([name])
    spend(trip, "1234567.89", "田中", ", ".join(names), note="[/]", category="[b]")
    lend(trip, "[PAID]", "Zoé [/]", "5", note="[paid] [/]")
    tour = {
        "|": "[PAID] lent Zoé [/]: 5.00",
        "<escape>je": "Paid by 田中",
        "<escape>s": "Zoé [/] pays 田中 308,646.9",
        "w": "Why Zoé [/] pays 田中",
        "<escape>p": "─ Zoé [/] pays 田中",
        "<escape>c": "how to pay 田中",
        "": "Plan of ",
        "<escape><escape>S": "Summary",
        "G": "[b] 1,234,567.89",
        "<escape>h": "([paid] [/])",
        "<escape>lZ|[": "Lender Zoé [/]",
        "<escape>f[|田": "田中 forgives [PAID]",
        "<escape><tab>Gkk|": "Statement: [PAID] owes",
        "<escape>d": "How [PAID] can leave",
    }
    async with using(trip, size=size) as user:
        if size[0] >= 80:
            await user.sees("Zoé [/] owes", "[PAID] owes", "田中 is owed")
        for keys, phrase in tour.items():
            await user.type(keys)
            await user.sees(phrase)
            assert {cell_len(line) for line in user.lines()} == {size[0]}


async def test_a_terminal_that_is_too_small_says_so_and_takes_no_keys(trip):
    lend(trip, "Ben", "Ana", "10")
    async with using(trip, size=(40, 10)) as user:
        await user.type("d")
        await user.sees("too small")
        await user.pilot.resize_terminal(80, 24)
        await user.sees("Ben lent Ana")


async def test_the_mouse_opens_an_entry_and_presses_a_key(trip):
    paper_example(trip)
    async with using(trip) as user:
        await user.click("Ben lent Ana", times=2)
        await user.sees("Ben lent Ana: 10.00 EUR")
        await user.click("Esc Back")
        await user.click("s Settle")
        await user.sees("Settle up")


async def test_the_theme_is_remembered(trip):
    async with using(trip) as user:
        await user.type("t")
    assert not LedgerApp().current_theme.dark


async def test_groups_are_switched_and_a_sample_is_marked_and_not_kept(trip, home):
    library.publish(library.new_group("club", members=["Gus"]))
    async with using(trip) as user:
        await user.type("ok|")
        await user.sees("club", "Gus settled")
        await user.type("o<tab>G|d")
        await user.sees("sample", "Borrowings (4)")
    assert [path.stem for path in library.group_files()] == ["club", "trip"]
    assert preference("group") == str(home / "club.sqlite")


async def test_another_programs_change_appears_and_undo_asks_first(trip):
    async with using(trip) as user:
        lend(trip, "Cai", "Dan", "3")
        await user.sees("Cai is owed 3.00", "Elsewhere: Cai lent Dan")
        await user.type("u")
        await user.sees("Another window or command")
        assert balances(trip)
        await user.type("|")
        assert not balances(trip)


async def test_a_change_from_elsewhere_slips_no_other_entry_under_the_cursor(trip):
    lend(trip, "Ben", "Ana", "10")
    async with using(trip) as user:
        lend(trip, "Cai", "Dan", "3")
        await user.sees("Borrowings (2)")
        await user.type("d")
    assert balances(trip) == {"Cai": "3.00", "Dan": "-3.00"}


async def test_an_edit_of_what_changed_elsewhere_is_refused(trip):
    loan = lend(trip, "Ben", "Ana", "10")
    async with using(trip) as user:
        await user.type("e12")
        edit(trip, loan, amount="11")
        await user.type("||")
        await user.sees("changed elsewhere", "Amount 12")
    assert balances(trip)["Ben"] == "11.00"


async def test_a_slow_count_blocks_no_key_and_is_dropped_when_stale(trip, monkeypatch):
    paper_example(trip)
    gate, count = threading.Event(), DebtGraph.count_zero_sums
    monkeypatch.setattr(
        DebtGraph, "count_zero_sums", lambda *args, **how: gate.wait(60) and count(*args, **how)
    )
    async with using(trip) as user:
        await user.type("lCai|Eve|1||")
        await user.sees("|V*| 5 unsettled |S⁰| … zero-sum sets working out a plan")
        gate.set()
        await user.sees("|V*| 5 unsettled |S⁰| 3 zero-sum sets 3 transfers")


async def test_a_large_damaged_file_is_noticed_and_not_written(trip, monkeypatch):
    lend(trip, "Ben", "Ana", "10")
    with trip._database.writing() as sql:
        sql.execute("UPDATE parts SET paid = paid + 1")
    monkeypatch.setattr("ledger_tui.group.sound_files.SMALL_BYTES", 0)
    before = trip.path.read_bytes()
    async with using(trip) as user:
        await user.sees("is damaged")
        await user.type("d")
    assert trip.path.read_bytes() == before


async def test_a_crash_report_holds_none_of_the_ledger(trip, monkeypatch, capsys):
    def crash(group, entry):
        raise KeyError(entry.note)

    lend(trip, "Ben", "Ana", "10", note="secret")
    monkeypatch.setattr(EntryEdits, "delete", crash)
    with pytest.raises(KeyError):
        async with using(trip) as user:
            await user.pilot.press("d")
    report = capsys.readouterr().err
    assert "KeyError" in report and "secret" not in report and "Ana" not in report
