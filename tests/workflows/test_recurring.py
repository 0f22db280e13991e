"""Setting up, changing and resuming a recurring bill."""

import random
from contextlib import nullcontext
from decimal import Decimal
from pathlib import Path

import pytest
import time_machine

from ledger_tui.group import Group, joining
from ledger_tui.group.edits.rule_edits import ManyBills
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError, Unusual
from ledger_tui.model.typed.typed_dates import parse_first_date
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.workflows import admitting, recording, recurring
from tests.ledger import answer, bring_in, day, export
from tests.ledger import change as set_member

MONTHLY = Every("month")


@pytest.fixture(autouse=True)
def a_wednesday():
    with time_machine.travel("2026-12-23 12:00"):
        yield


def rent(first, items=()):
    fields = {"amount": "900", "date": first, "note": "rent"}
    return TypedEntry(Kind.EXPENSE, [("Ana", "")], [], fields, items=items)


def set_up(group, first, until=None, **options):
    recurring.save(group, rent(first), MONTHLY, until, **options)
    return group.standing.rules[0]


def change(group, rule, until):
    recurring.save(group, TypedEntry.of(rule.next_bill(), group.standing), MONTHLY, until, rule)
    return group.standing.rules[0]


@pytest.mark.parametrize(
    ("until", "meant"),
    [
        ("30 Jun", "2027-06-30"),
        ("30/6", "2027-06-30"),
        ("20 Dec", "2027-12-20"),
        ("29 Feb", "2028-02-29"),
        ("monday", "2026-12-28"),
        ("2030-01-31", "2030-01-31"),
    ],
)
def test_an_end_with_no_year_is_the_next_such_day_for_a_new_or_a_changed_rule(trip, until, meant):
    assert set_up(trip, "2026-12-24", until).until == day(meant)
    assert change(trip, trip.standing.rules[0], "").until is None
    assert change(trip, trip.standing.rules[0], until).until == day(meant)


def test_a_rule_that_starts_years_ahead_ends_after_that(trip):
    assert set_up(trip, "2030-09-01", "30 Jun").until == day("2031-06-30")


def test_a_new_rule_can_catch_up_on_months_that_are_over(trip):
    assert set_up(trip, "2026-09-01", "30 Nov", ask=recording.go_ahead).until == day("2026-11-30")
    assert trip.standing.entry_count == 3


def test_a_paused_rule_that_is_behind_is_not_ended_by_a_day_with_no_year(trip):
    with time_machine.travel("2026-03-05 12:00"):
        recurring.set_paused(trip, set_up(trip, "2026-03-01"), True)
    assert change(trip, trip.standing.rules[0], "30 Jun").until == day("2027-06-30")


def test_a_full_date_in_the_past_ends_a_running_rule_but_starts_none(trip):
    with pytest.raises(LedgerError, match="before its first date"):
        set_up(trip, "2026-12-01", "2026-06-30")
    rule = change(trip, set_up(trip, "2026-12-01", "2027-06-30"), None)
    assert rule.until == day("2027-06-30")
    assert change(trip, rule, "2026-12-20").next_date is None


def test_very_many_bills_need_a_yes(trip):
    with pytest.raises(ManyBills):
        set_up(trip, "2000-01-01")
    assert not trip.standing.rules
    set_up(trip, "2000-01-01", ask=recording.go_ahead)
    assert trip.standing.entry_count == 27 * 12


def test_resuming_on_one_of_its_dates_books_that_bill_alone(trip):
    recurring.set_paused(trip, set_up(trip, "2027-01-01"), True)
    with time_machine.travel("2027-03-01 12:00"):
        recurring.set_paused(trip, trip.standing.rules[0], False)
    assert [bill.date for bill in trip.records.entries(trip.standing)] == [day("2027-03-01")]


def test_a_change_from_a_date_months_away_needs_its_year():
    running = day("2026-01-01")
    assert parse_first_date("1 Nov", running) == day("2026-11-01")
    assert parse_first_date("1 Mar", running) == day("2027-03-01")
    assert parse_first_date("1 June 2026", running) == day("2026-06-01")
    assert parse_first_date("1 Aug", day("2026-09-01")) == day("2027-08-01")
    with pytest.raises(LedgerError, match="2026 or 2027"):
        parse_first_date("1 June", running)


def test_an_itemised_rule_is_dated_and_checked_like_any_other(trip):
    with pytest.raises(recording.ItemsFarFromBill):
        recurring.save(trip, rent("Mon 1 Mar", ["Ben=90"]), MONTHLY)
    recurring.save(trip, rent("Mon 1 Mar", ["Ben=900"]), MONTHLY)
    assert trip.standing.rules[0].next_date == day("2027-03-01")


def test_a_newcomer_is_told_of_the_running_rules_that_leave_them_out(trip):
    assert not admitting.add(trip, ["Fay"]).notice
    rule = set_up(trip, "2027-01-01")
    assert admitting.add(trip, ["Gil"]).notice.startswith("Gil is not in the recurring rent")
    loan = TypedEntry(Kind.LOAN, [("Ana", "")], [("Hal", "")], {"amount": "5"})
    notices = recording.save(trip, loan, may_join=lambda _: True).notices
    assert list(notices) == [recording.Concern.NEWCOMER_NOT_IN_RULES]
    trip.rules.stop(rule)
    assert not admitting.add(trip, ["Ivy"]).notice


def test_a_rule_gets_the_same_notices_as_one_bill(trip):
    set_member(trip, "Eve", weight=Decimal(0))
    abroad = {"amount": "900", "date": "2027-01-01", "currency": "CHF", "rate": "1.07"}
    bill = TypedEntry(Kind.EXPENSE, [("Ana", "")], [("Ben", ""), ("Eve", "")], abroad)
    assert list(recurring.save(trip, bill, MONTHLY).notices) == [recording.Concern.WEIGHT_OF_ZERO]
    (rule,), changes = trip.standing.rules, recording.NamedChanges({"currency": "USD"})
    in_dollars = changes.applied_to(rule.next_bill(), trip.standing)
    notices = recurring.save(trip, in_dollars, MONTHLY, None, rule).notices
    assert list(notices) == [recording.Concern.RATE_DROPPED]


def set_amount(group, amount, date, **options):
    (rule,), changes = (
        group.standing.rules,
        recording.NamedChanges({"amount": amount, "date": date}),
    )
    bill = changes.applied_to(rule.next_bill(), group.standing)
    return recurring.save(group, bill, MONTHLY, None, rule, named=changes.aspects, **options)


def rents_until_july(group):
    with time_machine.travel("2027-07-02 12:00"):
        group.rules.book_due()
        assert group.questions.open() == []
    return [entry.total // 100 for entry in group.records.all_entries()]


@pytest.fixture
def rise_in_march(trip):
    set_up(trip, "2026-12-01")
    set_amount(trip, "990", "2027-03-01")
    answer(trip, "Book 900.00")
    return trip


def test_a_second_rise_leaves_the_first_as_it_was_set(rise_in_march):
    summary, _ = set_amount(rise_in_march, "1000", "2027-06-01")
    assert "990.00 EUR from 1 Mar 2027, 1,000.00 EUR from 1 Jun 2027" in summary
    assert rents_until_july(rise_in_march) == [900] * 3 + [990] * 3 + [1000] * 2


@pytest.mark.parametrize("date", ["2026-12-01", "2027-01-01", "2027-02-01"])
def test_a_change_that_would_cancel_a_coming_rise_asks(rise_in_march, date):
    with pytest.raises(Unusual, match=r"990\.00 EUR from 1 Mar 2027"):
        set_amount(rise_in_march, "930", date)
    set_amount(rise_in_march, "930", date, ask=recording.go_ahead)
    assert 99000 not in [each.terms.amount for each in rise_in_march.standing.rules[0].periods]


@pytest.mark.parametrize("amount", [995, 900])
def test_a_coming_rise_is_changed_or_cancelled_on_its_own_date(rise_in_march, amount):
    (rule,), changes = rise_in_march.standing.rules, {"amount": str(amount), "date": "2027-03-01"}
    bill = recording.NamedChanges(changes).applied_to(rule.next_bill(), rise_in_march.standing)
    recurring.save(rise_in_march, bill, MONTHLY, None, rule, ask=recording.go_ahead)
    assert rents_until_july(rise_in_march) == [900] * 3 + [amount] * 5


def test_a_rule_with_coming_rises_stays_one_rule_through_an_export(rise_in_march, tmp_path):
    set_amount(rise_in_march, "1000", "2027-06-01")
    export(rise_in_march, "json", file := tmp_path / "flat.json")
    with Group.blank(tmp_path / "copy") as copy:
        bring_in(copy, file)
        for group in (rise_in_march, copy):
            assert not bring_in(group, file).changes_anything
            assert not bring_in(group, file, replace=True).changes_anything
            assert len(group.standing.rules) == 1
            assert rents_until_july(group) == [900] * 3 + [990] * 3 + [1000] * 2


def test_an_end_with_no_year_that_is_past_is_asked_about(trip):
    with pytest.raises(Unusual, match="30 Jun 2026"):
        set_up(trip, "2026-03-01", "30 Jun")
    assert set_up(trip, "2026-03-01", "2026-06-30").next_date is None


def play(group, steps, ask=recording.refuse):
    """`DAY FROM what=value...` edits the rent, `yes` or `no` answers about the bills before."""
    today = ""
    for step in steps.split("; "):
        if step in ("yes", "no"):
            with time_machine.travel(f"2027-{today} 12:00"):
                answer(group, "Book nothing" if step == "no" else "Book ")
            continue
        today, date, *words = step.split()
        given = dict(word.split("=") for word in words)
        fields = {"date": f"2027-{date}"} | {k: v for k, v in given.items() if k == "amount"}
        people = ([given[key]] if key in given else [] for key in ("by", "for"))
        changes = recording.NamedChanges(fields, *people)
        with time_machine.travel(f"2027-{today} 12:00"):
            group.rules.book_due()
            (rule,) = group.standing.rules
            bill = changes.applied_to(rule.next_bill(), group.standing)
            every = Every(given.get("every", "month"))
            recurring.save(group, bill, every, None, rule, named=changes.aspects, ask=ask)


def bills_until_june(group):
    """`900A5` is 900, paid by Ana, among five."""
    rents_until_july(group)
    name = group.standing.name
    return " ".join(
        f"{e.total // 100}{name(e.terms.payers[0][0])[0]}{len(e.terms.weights)}"
        for e in group.records.all_entries()
        if e.date.month < 7
    )


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        (
            "01-10 02-01 for=Ana,Ben; 01-10 04-01 amount=990; yes",
            "900A5 900A2 900A2" + " 990A2" * 3,
        ),
        (
            "01-10 03-01 amount=990; yes; 02-10 06-01 by=Ben; yes",
            "900A5 900A5 990A5 990A5 990A5 990B5",
        ),
        ("01-10 04-01 amount=990; no; 01-10 06-01 by=Ben; yes", "900A5 990A5 990A5 990B5"),
        ("01-10 03-01 amount=990; 01-10 05-01 by=Ben; yes", "900A5 900A5 990A5 990A5 990B5 990B5"),
        ("01-10 04-01 amount=990; 01-10 03-01 by=Ben; yes", "900A5 900A5 900B5" + " 990B5" * 3),
        (
            "01-10 04-01 for=Ana,Ben; yes; 01-10 03-01 amount=990; yes",
            "900A5 900A5 990A5" + " 990A2" * 3,
        ),
        ("01-10 03-01 amount=990; yes; 01-10 02-05", "900A5 900A5" + " 990A5" * 4),
        ("01-10 04-15 amount=990; yes; 01-10 02-05", "900A5 900A5 900A5 990A5 990A5 990A5"),
        (
            "01-10 04-01 amount=2700 every=quarter; yes; 01-10 02-01 every=month-end",
            "900A5 900A5 900A5 2700A5",
        ),
        (
            "01-10 03-01 amount=990; yes; 01-10 02-05; 01-10 03-05 amount=1000",
            "900A5 900A5" + " 1000A5" * 4,
        ),
        ("01-10 04-01 amount=990; 02-10 02-01 by=Ben", "900A5 900B5 900B5" + " 990B5" * 3),
        ("01-10 02-27 amount=990; yes", "900A5 900A5" + " 990A5" * 5),
        ("01-10 04-01 amount=2700 every=quarter; yes", "900A5 900A5 900A5 2700A5"),
    ],
)
@pytest.mark.parametrize("is_imported", [False, True])
def test_changes_for_later_dates_keep_each_other(trip, tmp_path, steps, expected, is_imported):
    with time_machine.travel("2027-01-02 12:00"), Group.blank(tmp_path / "copy") as copy:
        set_up(trip, "2027-01-01")
        play(trip, steps)
        if is_imported:
            for one, other in ((trip, copy), (copy, last := Group.blank(tmp_path / "last"))):
                export(one, "json", file := tmp_path / "flat.json", overwrite=True)
                bring_in(other, file)
        with last if is_imported else nullcontext(trip) as group:
            assert bills_until_june(group) == expected


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("01-10 03-01 amount=990; yes; 02-10 01-01 amount=930", "set: 990.00 EUR from 1 Mar"),
        ("01-10 03-01 amount=990; yes; 01-10 06-01", "makes it: 900.00 EUR from 1 Jun"),
        ("01-10 04-01 amount=990; 01-10 02-05", "makes it: 990.00 EUR from 5 Feb"),
    ],
)
def test_a_change_asks_before_it_moves_or_cancels_a_rise(trip, steps, words):
    with time_machine.travel("2027-01-02 12:00"):
        set_up(trip, "2027-01-01")
        with pytest.raises(Unusual, match=words):
            play(trip, steps)


@pytest.mark.parametrize(
    ("every", "first", "dates"),
    [
        ("week", "02-01", "15 Jan 2027, 22 Jan 2027 and 29 Jan 2027"),
        ("week", "01-17", "15 Jan 2027"),
        ("week", "01-22", "15 Jan 2027"),
        ("2weeks", "01-25", "15 Jan 2027"),
        ("week", "03-01", "26 Feb 2027"),  # The earlier ones are set aside for a question.
    ],
)
def test_a_new_interval_asks_before_it_drops_a_bill(trip, every, first, dates):
    with time_machine.travel("2027-01-02 12:00"):
        recurring.save(trip, rent("2027-01-01"), Every(every))
        with pytest.raises(Unusual, match=f"no bill for {dates}[.]"):
            play(trip, f"01-10 {first} amount=3900 every=month")
    assert trip.standing.rules[0].every == every


def test_an_end_that_is_set_from_a_later_date_keeps_the_rise(rise_in_march):
    (rule,), changes = rise_in_march.standing.rules, recording.NamedChanges({"date": "2027-05-01"})
    bill = changes.applied_to(rule.next_bill(), rise_in_march.standing)
    recurring.save(rise_in_march, bill, MONTHLY, "2027-06-30", rule)
    assert rents_until_july(rise_in_march) == [900] * 3 + [990] * 4


@pytest.mark.parametrize(("is_pause", "later"), [(False, []), (True, [990] * 4)])
def test_bills_in_question_do_not_fall_after_a_stop_or_in_a_pause(trip, is_pause, later):
    set_up(trip, "2027-01-01")
    play(trip, "01-10 04-01 amount=990")
    with time_machine.travel("2027-02-10 12:00"):
        (rule,) = trip.standing.rules
        trip.rules.pause(rule, True) if is_pause else trip.rules.stop(rule)
    with time_machine.travel("2027-03-10 12:00"):
        if is_pause:
            trip.rules.pause(trip.standing.rules[0], False)
        answer(trip, "Book 900.00")
    assert rents_until_july(trip) == [900, 900, *later]


def test_an_import_says_when_its_rule_has_other_terms(rise_in_march, tmp_path):
    export(rise_in_march, "json", file := tmp_path / "flat.json")
    with Group.blank(tmp_path / "copy") as copy:
        bring_in(copy, file)
        set_amount(rise_in_march, "1000", "2027-06-01")
        export(rise_in_march, "json", file, overwrite=True)
        assert "other terms" in bring_in(copy, file).reading.warnings[0].cause
        bring_in(copy, file, replace=True)
        assert rents_until_july(copy) == [900] * 3 + [990] * 3 + [1000] * 2


def test_a_pause_on_one_copy_and_a_rise_on_another_can_both_be_kept(trip):
    set_up(trip, "2026-12-01")
    trip.copies.sync_through(Path("box"))
    with Group.open(joining.join("bens", Path("box"))[0]) as bens:
        recurring.set_paused(bens, bens.standing.rules[0], True)
        bens.copies.send()
    set_amount(trip, "990", "2027-03-01")
    answer(trip, "Book 900.00")
    trip.copies.sync()
    answer(trip, "Make both changes")
    with time_machine.travel("2027-02-20 12:00"):
        recurring.set_paused(trip, trip.standing.rules[0], False)
    assert rents_until_july(trip) == [900] + [990] * 5


@pytest.mark.parametrize("day", ["2027-01-20", "2027-04-20"])
def test_bills_in_question_are_asked_about_again_after_an_export(trip, tmp_path, day):
    set_up(trip, "2027-01-01")
    play(trip, "01-10 03-01 amount=990; 01-10 04-01 amount=1000")
    with time_machine.travel(f"{day} 12:00"), Group.blank(tmp_path / "copy") as copy:
        trip.rules.book_due()
        export(trip, "json", file := tmp_path / "flat.json")
        assert not bring_in(trip, file, replace=True).changes_anything
        bring_in(copy, file)
        answer(copy, "Book 900.00 EUR and 990.00 EUR as before")
        assert rents_until_july(copy) == [900, 900, 990] + [1000] * 4


def test_an_imported_bill_after_those_in_question_can_be_corrected(trip, tmp_path):
    set_up(trip, "2027-01-01")
    play(trip, "01-10 04-01 amount=990")
    with time_machine.travel("2027-04-20 12:00"), Group.blank(tmp_path / "copy") as copy:
        trip.rules.book_due()
        export(trip, "json", file := tmp_path / "flat.json")
        bring_in(copy, file)
        answer(copy, "Book 900.00")
        play(copy, "04-20 03-01 amount=950")
        assert rents_until_july(copy) == [900, 900] + [950] * 5


@pytest.mark.parametrize("seed", range(25))
def test_changes_in_any_order_each_hold_from_their_month(trip, seed):
    chance, real = random.Random(seed), [{"amount": "900", "by": "Ana"} for _ in range(6)]
    with time_machine.travel("2027-01-02 12:00"):
        set_up(trip, "2027-01-01")
    for today in sorted(chance.choices([1, 2, 3], k=4)):
        month, key = chance.randint(1, 6), chance.choice(["amount", "by"])
        value = chance.choice(["930", "990"] if key == "amount" else ["Ben", "Cai"])
        play(trip, f"0{today}-10 0{month}-01 {key}={value}", recording.go_ahead)
        for bill in real[month - 1 :]:
            bill[key] = value
        with time_machine.travel(f"2027-0{today}-10 12:00"):
            if chance.random() < 0.5 and trip.questions.open():
                answer(trip, "Book ")
    with time_machine.travel("2027-07-02 12:00"):
        while trip.questions.open():
            answer(trip, "Book ")
    assert bills_until_june(trip).split() == [f"{b['amount']}{b['by'][0]}5" for b in real]
