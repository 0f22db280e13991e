"""Rent of 900 from January, which release 1.1.0 booked. Ana upgrades in March, and Ben does not.

Her file has January to March. The folder also has April and May, as his copy booked them.
"""

import shutil
from pathlib import Path

import pytest
import time_machine

from ledger_tui.group import Group, joining
from tests.ledger import answer, balances, bring_in, contents, draft, edit, export
from tests.storage.test_migrations import FIXTURES, fixture


@pytest.fixture
def clock():
    with time_machine.travel("2026-03-10 12:00") as traveller:
        yield traveller


@pytest.fixture
def anas(clock):
    with Group.open(fixture("version-2-rent")) as group:
        yield group


def meet_ben_in_may(anas, clock):
    clock.move_to("2026-05-10 12:00")
    anas.rules.book_due()
    anas.copies.sync_through(Path(shutil.copytree(FIXTURES / "folder-1-rent", "box")))
    anas.verify(in_full=True)
    with Group.open(joining.join("cais", Path("box"))[0]) as newcomer:
        assert contents(newcomer) == contents(anas)
    return [entry.total // 100 for entry in anas.records.all_entries()]


def raise_from(group, date):
    (rule,) = group.standing.rules
    dearer = draft(group, "expense", "Ana", "", "1000", date=date, note="rent")
    return group.rules.change(rule, dearer, rule.every)


def test_each_month_counts_once_whoever_booked_it(anas, clock):
    assert balances(anas)["Ana"] == "1350.00"
    assert (meet_ben_in_may(anas, clock), anas.questions.open()) == ([900] * 5, [])


def test_a_raise_from_the_past_corrects_the_old_bookings_and_can_be_undone(anas, clock):
    assert raise_from(anas, "2026-02-01").endswith("corrected 1 Feb 2026 and 1 Mar 2026")
    assert meet_ben_in_may(anas, clock) == [900] + [1000] * 4
    anas.history.undo()
    assert ([e.total for e in anas.records.all_entries()], anas.questions.open()) == (
        [90000] * 5,
        [],
    )


def test_a_stop_holds_against_the_old_copy(anas, clock):
    anas.rules.stop(anas.standing.rules[0])
    assert meet_ben_in_may(anas, clock) == [900] * 3


def test_an_old_booking_that_was_edited_is_asked_about(anas):
    edit(anas, anas.records.all_entries()[-1], amount="800")
    raise_from(anas, "2026-03-01")
    assert balances(anas)["Ana"] == "1300.00"
    answer(anas, "Follow the rule")
    assert (balances(anas)["Ana"], anas.questions.open()) == ("1400.00", [])


def test_a_raise_from_the_past_corrects_bills_that_were_imported(anas, tmp_path):
    export(anas, "json", file := tmp_path / "flat.json")
    with Group.blank(tmp_path / "copy") as copy:
        bring_in(copy, file)
        raise_from(copy, "2026-02-01")
        assert [entry.total // 100 for entry in copy.records.all_entries()] == [900, 1000, 1000]
        assert copy.questions.open() == []
