"""Recurring bills, with the date injected."""

import subprocess
from dataclasses import replace

import pytest
import time_machine

from ledger_tui.group import Group
from ledger_tui.group.edits.rule_edits import ManyBills
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Kind, transfer_terms
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.money import currency_named
from tests.ledger import COMMAND, balances, day, draft, leave, lend, member, repeat


@pytest.fixture(autouse=True)
def before_christmas():
    with time_machine.travel("2026-12-21 12:00"):
        yield


def dates(group):
    return [str(entry.date) for entry in group.records.all_entries() if entry.note == "rent"]


@pytest.mark.parametrize(
    ("every", "booked", "following"),
    [
        ("month", "2024-01-31 2024-02-29 2024-03-31 2024-04-30", "2024-05-31"),
        ("month", "2025-12-30 2026-01-30 2026-02-28", "2026-03-30"),
        ("quarter", "2025-11-30 2026-02-28 2026-05-30", "2026-08-30"),
        ("year", "2024-02-29 2025-02-28 2026-02-28 2027-02-28", "2028-02-29"),
        ("week", "2026-12-24 2026-12-31 2027-01-07", "2027-01-14"),
        ("2weeks", "2024-02-15 2024-02-29", "2024-03-14"),
    ],
)
def test_each_date_is_booked_once_and_never_ahead(trip, every, booked, following):
    booked = booked.split()
    repeat(trip, "10", "Ana", booked[0], every, today="2020-01-01")
    assert (dates(trip), trip.rules.book_due(day("2020-01-01"))) == ([], [])
    for _ in range(2):
        trip.rules.book_due(day(following) - (day("2020-01-02") - day("2020-01-01")))
    assert (dates(trip), str(trip.standing.rules[0].next_date)) == (booked, following)


def test_until_is_inclusive_and_the_set_up_is_one_undo_step(trip):
    repeat(trip, "10", "Ana", "2026-09-01", until=day("2026-11-01"))
    assert dates(trip) == ["2026-09-01", "2026-10-01", "2026-11-01"]
    assert trip.standing.rules[0].next_date is None
    trip.history.undo()
    assert (dates(trip), trip.standing.rules) == ([], [])
    with pytest.raises(LedgerError, match="before its first date"):
        repeat(trip, "10", "Ana", "2026-09-01", until=day("2026-08-31"))


def test_a_rule_can_be_ended_and_taken_further_without_booking_its_past_again(trip):
    repeat(trip, "10", "Ana", "2026-10-31")
    for until in ("2026-12-01", "2027-01-31"):
        (rule,) = trip.standing.rules
        trip.rules.change(rule, rule.draft(), Every("month"), day(until), today=day("2027-06-01"))
    assert dates(trip) == ["2026-10-31", "2026-11-30", "2026-12-31", "2027-01-31"]


def test_odd_cents_go_round(trip):
    repeat(trip, "1", "Eve", "2026-10-01", among="Ana, Ben, Cai")
    assert balances(trip) == {"Ana": "-1.00", "Ben": "-1.00", "Cai": "-1.00", "Eve": "3.00"}


def test_a_deleted_occurrence_stays_deleted(trip):
    repeat(trip, "10", "Ana", "2026-11-01")
    trip.entries.delete(trip.records.all_entries()[-1])
    trip.rules.book_due(day("2027-01-01"))
    assert dates(trip) == ["2026-11-01", "2027-01-01"]


def test_booking_takes_neither_the_next_undo_nor_the_redo(trip):
    repeat(trip, "10", "Ana", "2026-12-01")
    for amount in "12":
        lend(trip, "Ben", "Cai", amount)
    trip.history.undo()
    assert "booked for 1 Jan 2027" in trip.rules.book_due(day("2027-01-01"))[0]
    assert [
        step().summary for step in (trip.history.redo, trip.history.undo, trip.history.undo)
    ] == [f"Ben lent Cai {amount}.00 EUR" for amount in "221"]
    assert len(dates(trip)) == 2


def test_a_change_applies_from_the_next_date_and_keeps_the_31st(trip):
    repeat(trip, "900", "Ana", "2026-12-31", today="2027-02-01")
    (rule,) = trip.standing.rules
    dearer = draft(trip, "expense", "Ana", "", "930", date="2027-02-28", note="rent")
    trip.rules.change(rule, dearer, Every("month"), today=day("2027-02-01"))
    trip.rules.book_due(day("2027-03-31"))
    (rule,) = trip.standing.rules
    moved = replace(dearer, date=day("2027-04-05"))
    trip.rules.change(rule, moved, Every("2weeks"), today=day("2027-04-19"))
    assert dates(trip)[2:] == ["2027-02-28", "2027-03-31", "2027-04-05", "2027-04-19"]
    assert [entry.total // 100 for entry in trip.records.all_entries()] == [900] * 2 + [930] * 4


def test_a_pause_skips_its_dates_and_a_stop_keeps_the_bills(trip):
    repeat(trip, "10", "Ana", "2026-12-01")
    trip.rules.pause(trip.standing.rules[0], True)
    assert trip.rules.book_due(day("2027-02-15")) == []
    trip.rules.pause(trip.standing.rules[0], False, day("2027-03-01"))
    trip.rules.book_due(day("2027-03-01"))
    with time_machine.travel("2027-03-02 12:00"):
        trip.rules.stop(trip.standing.rules[0])
    trip.rules.book_due(day("2027-09-01"))
    assert dates(trip) == ["2026-12-01", "2027-03-01"]


def test_a_rule_waits_for_someone_who_has_left(trip):
    repeat(trip, "10", "Ana", "2027-01-01")
    leave(trip, "Eve")
    assert "but Eve has left" in trip.rules.book_due(day("2027-01-01"))[0] and not dates(trip)
    trip.members.add(["Eve"])
    assert dates(trip) == ["2027-01-01"]


def test_hundreds_of_dates_need_a_yes(trip):
    with pytest.raises(ManyBills, match="364 bills"):
        repeat(trip, "10", "Ana", "2020-01-06", "week")
    repeat(trip, "10", "Ana", "2026-12-21", "week")
    assert not trip.rules.book_due(day("2031-01-01")) and len(dates(trip)) == 1
    trip.rules.book_due(day("2031-01-01"), confirmed=True)
    assert len(dates(trip)) == 211


def test_a_read_only_or_archived_group_opens_and_books_nothing(trip):
    repeat(trip, "10", "Ana", "2027-01-01")
    trip.path.chmod(0o400)
    with Group.open(trip.path) as again, pytest.raises(LedgerError, match="read-only"):
        again.rules.book_due(day("2027-01-01"))
    trip.path.chmod(0o600)
    trip.set_archived(True)
    assert (trip.rules.book_due(day("2027-01-01")), dates(trip)) == ([], [])


def test_programs_that_open_the_group_together_book_each_date_once(trip):
    repeat(trip, "10", "Ana", "2025-01-01", today="2024-01-01", until=day("2025-06-01"))
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    programs = [subprocess.Popen([*COMMAND, "entries", "trip"], **pipes) for _ in range(4)]
    told = [program.communicate()[1] for program in programs]
    assert len(dates(trip)) == 6 and sum("booked for 6 dates" in each for each in told) == 1


def test_odd_cents_go_round_when_each_month_is_booked_alone(trip):
    repeat(trip, "1", "Eve", "2026-12-01", among="Ana, Ben, Cai")
    for today in ("2027-01-01", "2027-02-01"):
        assert trip.rules.has_bills_due(day(today))
        trip.rules.book_due(day(today))
        assert not trip.rules.has_bills_due(day(today))
    assert balances(trip) == {"Ana": "-1.00", "Ben": "-1.00", "Cai": "-1.00", "Eve": "3.00"}


def test_a_rule_at_a_rate_keeps_its_currency_and_its_category(trip):
    bill = draft(trip, "expense", "Ana", "Ben", "10", date="2027-01-01", currency="CHF", rate="2")
    trip.rules.add(replace(bill, category="Home"), Every("month"), today=day("2027-01-01"))
    trip.currencies.set_own(currency_named("GBP"))
    (rule,) = trip.standing.rules
    trip.rules.change(rule, rule.draft(), Every("week"), today=day("2027-02-01"))
    assert (balances(trip), balances(trip, "EUR")["Ana"]) == ({}, "40.00")
    assert [entry.category for entry in trip.records.all_entries()] == ["Home", "Home"]


def test_a_changed_rule_ends_on_its_new_last_day(trip):
    repeat(trip, "10", "Ana", "2026-12-01")
    (rule,) = trip.standing.rules
    trip.rules.change(
        rule, rule.draft(), Every("month"), day("2027-01-01"), today=day("2027-06-01")
    )
    assert dates(trip) == ["2026-12-01", "2027-01-01"]


def test_a_change_that_books_hundreds_needs_a_yes(trip):
    repeat(trip, "10", "Ana", "2026-12-01")
    (rule,) = trip.standing.rules
    weekly = (rule, rule.draft(), Every("week"))
    with pytest.raises(ManyBills, match="209 bills, the first on 1 Jan 2027"):
        trip.rules.change(*weekly, today=day("2031-01-01"))
    trip.rules.change(*weekly, today=day("2031-01-01"), confirmed=True)
    assert len(dates(trip)) == 210


def test_a_paused_rule_books_nothing_when_changed_nor_for_the_day_before_it_resumes(trip):
    repeat(trip, "10", "Ana", "2026-12-01")
    trip.rules.pause(trip.standing.rules[0], True, day("2026-12-21"))
    (rule,) = trip.standing.rules
    trip.rules.change(
        rule, replace(rule.draft(), category="x"), rule.every, today=day("2027-01-01")
    )
    trip.rules.pause(trip.standing.rules[0], False, day("2027-01-02"))
    trip.rules.book_due(day("2027-02-01"))
    assert dates(trip) == ["2026-12-01", "2027-02-01"]


def test_one_rule_can_be_booked_alone_and_each_booking_is_told(trip):
    for payer in ("Ana", "Ben"):
        repeat(trip, "10", payer, "2027-01-01", among="Cai")
    trip.rules.book_due(day("2027-01-01"), only=trip.standing.rules[1].id)
    assert balances(trip) == {"Ben": "10.00", "Cai": "-10.00"}
    assert len(trip.rules.book_due(day("2027-02-01"))) == 2


def test_a_rule_may_end_on_its_first_day_and_bring_a_newcomer(trip):
    fay, first = Member("Fay"), day("2026-12-01")
    terms = transfer_terms(fay.id, member(trip, "Ana").id, 500, trip.standing.currency)
    trip.rules.add(
        Draft(Kind.EXPENSE, terms, first, newcomers=(fay,)), Every("week"), first, today=first
    )
    assert balances(trip) == {"Ana": "-5.00", "Fay": "5.00"}


def test_a_yes_books_hundreds_at_once(trip):
    repeat(trip, "10", "Ana", "2023-01-02", "week", confirmed=True)
    assert len(dates(trip)) == 208
