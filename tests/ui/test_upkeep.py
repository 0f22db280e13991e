"""What the app does unasked: syncing, booking due bills, and following its file."""

import datetime
import shutil
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest
import time_machine

from ledger_tui.group import Group, joining, library
from ledger_tui.group.home import set_preference
from ledger_tui.group.journal import Journal
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.money import currency_named
from ledger_tui.storage.syncing import parcels
from tests import ledger
from tests.ledger import draft, edit, lend, member, paper_example, spend
from tests.systems import moves_open_files
from tests.ui.driver import using

TODAY = datetime.date.today()
DAY = datetime.timedelta(days=1)


@pytest.fixture(autouse=True)
def quick_rounds(monkeypatch):
    monkeypatch.setattr("ledger_tui.ui.app._POLL_SECONDS", 0.05)
    monkeypatch.setattr("ledger_tui.ui.upkeep._ROUND_SECONDS", 0.1)


@pytest.fixture
def bens(trip, monkeypatch):
    """Ben's copy of the trip. The two share the folder `box`, and the app's user is Ana."""
    trip.copies.sync_through(Path("box"))
    with Group.open(joining.join("bens.sqlite", Path("box"))[0]) as copy:
        set_preference("name", "Ana")
        author = Journal.author.fget
        monkeypatch.setattr(
            Journal,
            "author",
            property(lambda g: author(g)._replace(who="Ben") if g is copy._journal else author(g)),
        )
        yield copy


def balances(group):
    """On a new connection, which waits for the app's sync where `refresh` would stay behind."""
    with group.reopen() as reopened:
        return ledger.balances(reopened)


def newest(group):
    group.refresh()
    return group.records.entries(group.standing)[0]


def weekly(group, note, by, start):
    bill = draft(group, "expense", by, "Ana,Ben", "10", note=note, date=start.isoformat())
    group.rules.add(bill, Every("week"), today=start - DAY)


async def test_changes_travel_both_ways_and_a_conflict_is_chosen_and_undone(
    trip, bens, monkeypatch
):
    monkeypatch.setattr("ledger_tui.ui.upkeep._PARTING_SECONDS", 30)
    async with using(trip) as user:
        await user.type("!?")
        assert "Questions" not in user.text()
        await user.type("<escape>")
        lend(bens, "Ben", "Ana", "10", note="lunch")
        bens.copies.send()
        await user.sees("· shared", "From Ben: Ben lent Ana 10.00 EUR (lunch)")
        edit(bens, newest(bens), amount="12")
        await user.type("<tab>e11||")
        bens.copies.sync()
        await user.sees("1 question")
        await user.type("!")
        await user.sees("≠ Amount", "11.00 EUR", "12.00 EUR", "Keep Ana's", "Keep Ben's")
        await user.sees("then Ana owes", "no balance changes")
        assert "≠ Note" not in user.text()
        before = balances(trip)["Ben"]
        await user.type("32")
        await user.sees("Chose for “lunch”", "Members")
        assert "question" not in user.text()
        assert {before, balances(trip)["Ben"]} == {"11.00", "12.00"}
        await user.type("u")
        await user.sees("1 question", "Another copy made or changed")
        await user.type("Uh")
        await user.sees("Ben new Ben lent Ana", "Ana Chose for")
        assert user.app.close_group()
    bens.copies.sync()
    assert balances(bens) == balances(trip) and not bens.records.conflicts()


async def test_a_missing_folder_or_a_bad_file_is_said_once_and_work_goes_on(trip, bens):
    Path("box").rename("away")
    async with using(trip) as user:
        await user.sees("shared, offline", "Cannot reach the folder")
        await user.type("lAna|Ben|5||")
        await user.pilot.pause(0.4)
        assert "Saved" in user.text() and "Cannot reach" not in user.text()
        Path("away/half.ledger").write_bytes(b"\x1f\x8b")
        Path("away").rename("box")
        await user.sees("half.ledger")
        await user.type("r<ctrl+s>")
        await user.pilot.pause(0.4)
        assert "half.ledger" not in user.text() and "offline" not in user.text()
    bens.copies.sync()
    assert balances(bens)["Ana"] == "10.00"


async def test_closing_sends_a_change_that_no_sync_has_seen(trip, bens, monkeypatch):
    monkeypatch.setattr("ledger_tui.ui.upkeep.Upkeep.poll", lambda _: None)
    monkeypatch.setattr("ledger_tui.ui.upkeep._PARTING_SECONDS", 30)
    async with using(trip) as user:
        await user.type("lAna|Ben|5||")
        assert user.app.close_group()
    bens.copies.sync()
    assert balances(bens)["Ana"] == "5.00"


async def test_a_folder_that_hangs_holds_up_neither_saving_nor_quitting(trip, bens, monkeypatch):
    entered, released, write = threading.Event(), threading.Event(), parcels.write

    def hanging(*arguments):
        entered.set()
        released.wait(30)
        return write(*arguments)

    monkeypatch.setattr(parcels, "write", hanging)
    monkeypatch.setattr("ledger_tui.ui.upkeep._PARTING_SECONDS", 0.05)
    async with using(trip) as user:
        try:
            await user.type("lAna|Ben|5||")
            while not entered.is_set():
                await user.pilot.pause(0.01)
            await user.type("r<ctrl+s>")
            assert balances(trip)["Ana"] == "10.00"
            assert not user.app.close_group()
        finally:
            released.set()


async def test_bills_are_booked_on_opening_after_the_sync_and_past_midnight(
    trip, bens, monkeypatch
):
    for note, by in (("milk", "Ana"), ("paper", "Ana"), ("gym", "Eve")):
        weekly(trip, note, by, TODAY - 6 * DAY)
    with time_machine.travel(TODAY - 8 * DAY):
        trip.plans.leave(member(trip, "Eve").id, {})
    trip.copies.send()
    bens.copies.sync()
    bens.rules.stop(next(rule for rule in bens.standing.rules if rule.note == "paper"))
    bens.copies.send()
    async with using(trip) as user:
        await user.sees("Recurring: milk", "1 question")
        assert balances(trip)["Ana"] == "5.00"
        user.app.clear_notifications()
        tomorrow = SimpleNamespace(date=SimpleNamespace(today=lambda: TODAY + DAY))
        for module in ("ui.upkeep", "group.edits.rule_edits"):
            monkeypatch.setattr(f"ledger_tui.{module}.datetime", tomorrow)
        await user.sees("Ana is owed 10.00")


async def test_a_read_only_file_with_a_bill_due_opens_and_says_so(trip):
    weekly(trip, "milk", "Ana", TODAY)
    trip.path.chmod(0o400)
    async with using(trip) as user:
        await user.sees("Members", "could not be booked")


@pytest.mark.parametrize("opened", ["xAna|30|", "sj"])
@moves_open_files
async def test_a_file_that_is_replaced_or_removed_under_an_open_screen(trip, opened):
    paper_example(trip)
    spend(trip, "50", "Ana")
    other = library.new_group("other.sqlite", currency_named("CHF"), ["Xi", "Yu"])
    lend(other, "Xi", "Yu", "7")
    other = library.publish(other)
    async with using(trip) as user:
        await user.type(opened)
        shutil.copy(other, trip.path)
        await user.sees("was replaced")
        await user.type("<tab><down> <ctrl+s><escape><escape>")
        await user.sees("Xi is owed 7.00")
        await user.type(opened)
        trip.path.unlink()
        await user.sees("moved or deleted")
        await user.type("<ctrl+s><escape><escape>uo<escape>")
        other.rename(trip.path)
        await user.sees("can be read again", "Xi is owed 7.00")
