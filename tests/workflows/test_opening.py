"""Opening a group that syncs, with rent due."""

from pathlib import Path

import time_machine

from ledger_tui.group import Group, joining
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import OfflineError
from ledger_tui.workflows import opening
from ledger_tui.workflows.importing import ImportRequest
from tests.ledger import balances, lend, repeat


def test_the_folder_is_read_before_the_rent_is_booked(trip):
    with time_machine.travel("2026-12-21 12:00"):
        repeat(trip, "10", "Ana", "2027-01-01", among="Ben")
        trip.copies.sync_through(Path("box"))
        bens = Group.open(joining.join("bens", Path("box"))[0])
        bens.rules.stop(bens.standing.rules[0])
        bens.copies.send()
    with bens, time_machine.travel("2027-01-02 12:00"):
        done = opening.catch_up(trip)
    assert (len(done.report.arrived), done.booked, balances(trip)) == (1, [], {})


@time_machine.travel("2027-01-02 12:00")
def test_the_rent_is_booked_and_sent_and_an_offline_folder_stops_neither_for_long(trip):
    repeat(trip, "10", "Ana", "2027-01-01", among="Ben")
    trip.copies.sync_through(Path("box"))
    assert len(opening.catch_up(trip).booked) == 1 and trip.copies.send() == 0
    Path("box").rename("unplugged")
    with time_machine.travel("2027-02-02 12:00"):
        assert isinstance(opening.catch_up(trip).unread, OfflineError)
    assert balances(trip) == {"Ana": "20.00", "Ben": "-20.00"}


def test_a_commands_change_is_sent_unless_the_folder_failed_on_opening(trip):
    trip.copies.sync_through(Path("box"))
    done = opening.catch_up(trip)
    lend(trip, "Ana", "Ben", "5")
    assert opening.send_since(trip, done) is None and trip.copies.send() == 0
    done = opening.catch_up(trip)
    Path("box").rename("unplugged")
    assert opening.send_since(trip, done) is None
    lend(trip, "Ana", "Ben", "6")
    assert isinstance(opening.send_since(trip, done), OfflineError)
    done = opening.catch_up(trip)
    lend(trip, "Ana", "Ben", "7")
    assert opening.send_since(trip, done) is None


def test_an_import_into_a_group_that_is_not_open_reads_and_reaches_its_folder(trip):
    trip.copies.sync_through(Path("box"))
    Path("loans.csv").write_text("borrower,lender,amount\nBen,Ana,5\n")
    with Group.open(joining.join("bens", Path("box"))[0]) as bens:
        lend(trip, "Cai", "Dan", "1")
        trip.copies.send()
        ImportRequest(Path("loans.csv"), "bens", ReadOptions()).run()
        trip.copies.sync()
        assert len(balances(trip)) == len(balances(bens)) == 4
