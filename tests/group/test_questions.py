"""What the stories leave out: each family's other answers, and what an answer is shown to do."""

import shutil
from pathlib import Path

import pytest
import time_machine

from ledger_tui.group import Group
from ledger_tui.model.errors import ConflictError
from ledger_tui.model.money import currency_named
from ledger_tui.workflows import leaving, recording
from tests.ledger import answer, balances, day, edit, leave, lend, member, pay, repeat, spend
from tests.storage.syncing.conftest import folder, here, there  # noqa: F401
from tests.storage.syncing.test_cases import meet

# ruff: noqa: F811


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel("2026-12-21 12:00") as traveller:
        yield traveller


@pytest.fixture
def paid_twice(here, there):
    lend(here, "Ana", "Ben", "30")
    meet(here, there)
    paid = [pay(group, "Ben", "Ana", "10") for group in (here, there)]
    meet(here, there)
    return paid


def test_trying_an_answer_shows_the_balances_and_saves_nothing(here, paid_twice):
    (question,), before = here.questions.open(), here.path.read_bytes()
    one, _, two = ([(m.name, m.after) for m in here.questions.effect(a)] for a in question.answers)
    assert (one, two) == ([("Ana", 2000), ("Ben", -2000)], [])
    assert here.path.read_bytes() == before


def test_a_question_outlasts_an_edit_of_the_note_and_is_answered_once(here, there, paid_twice):
    edit(here, paid_twice[0], note="cash")
    meet(here, there)
    (question,) = there.questions.open()
    there.questions.answer(question, question.answers[2])
    with pytest.raises(ConflictError):
        there.questions.answer(question, question.answers[0])


def test_two_copies_that_each_delete_one_record_are_asked(here, there, paid_twice):
    for group, payment in zip((here, there), paid_twice, strict=True):
        group.entries.delete(payment)
    meet(here, there)
    answer(here, "Keep")
    meet(here, there)
    assert (balances(there)["Ana"], there.questions.open()) == ("20.00", [])


def test_two_payments_that_both_ends_typed_take_two_answers(here, there):
    for group in (here, there):
        for date in ("2026-12-01", "2026-12-08"):
            pay(group, "Ben", "Ana", "20", date=date)
    meet(here, there)
    for record in (0, 1):
        question = here.questions.open()[0]
        here.questions.answer(question, question.answers[record])
    assert (balances(here)["Ben"], here.questions.open()) == ("40.00", [])


def test_both_called_the_same_debt_even(here, there):
    lend(here, "Ana", "Ben", "30")
    meet(here, there)
    for group in (here, there):
        ids, eur = [member(group, name).id for name in ("Ana", "Ben")], group.standing.currency
        group.entries.call_even(group.entries.preview_even(*ids, eur), eur)
    meet(here, there)
    answer(here, "One")
    assert balances(here) == {}


def test_a_merge_shows_that_two_records_may_be_one(here, there):
    spend(here, "50", "Dan")
    spend(there, "50", "Eve")
    meet(here, there)
    assert not here.questions.open()
    here.members.merge(member(here, "Eve"), member(here, "Dan"))
    meet(here, there)
    assert len(there.questions.open()) == 1


def test_a_restored_backup_does_not_know_what_it_lost(here, there):
    backup = Path(shutil.copy(here.path, "backup"))
    lend(here, "Ana", "Ben", "1")
    shutil.copy(here.path, backup)
    pay(here, "Ben", "Ana", "50")
    meet(here, there)
    here.path.write_bytes(backup.read_bytes())
    pay(here, "Ben", "Ana", "50")
    meet(here, there)
    assert len(there.questions.open()) == 1


def test_a_record_that_arrived_out_of_order_was_not_seen(here, there, folder, tmp_path):
    before = set(folder.iterdir())
    pay(there, "Ben", "Ana", "50")
    there.copies.send()
    (late,) = set(folder.glob("*.ledger")) - before
    late.rename(tmp_path / "late")
    lend(there, "Cai", "Dan", "1")
    there.copies.send()
    here.copies.sync()
    pay(here, "Ben", "Ana", "50")
    (tmp_path / "late").rename(late)
    meet(here, there)
    assert len(there.questions.open()) == 1


def test_choosing_a_name_for_the_money_names_every_entry(tmp_path):
    with Group.blank(tmp_path / "a.sqlite", members=["Ana", "Ben"]) as blank:
        lend(blank, "Ana", "Ben", "10")
        blank.save_new()
    other = Path(shutil.copy(blank.path, "b.sqlite"))
    with Group.open(blank.path) as one, Group.open(other) as two:
        lend(two, "Ana", "Ben", "1")
        one.currencies.set_own(currency_named("EUR"))
        two.currencies.set_own(currency_named("USD"))
        one.copies.take_in_file(other)
        (question,) = one.questions.open()
        one.questions.answer(question, next(a for a in question.answers if "EUR" in a.text))
        assert (balances(one, "EUR")["Ana"], one.questions.open()) == ("11.00", [])


@pytest.mark.parametrize(("choice", "ana"), [("Share", "6.00"), ("Stop", None), ("Charge", "8.00")])
def test_a_rule_that_names_a_leaver_asks(trip, clock, choice, ana):
    repeat(trip, "12", "Ana", "2027-01-01", among="Ana, Ben, Cai")
    leave(trip, "Cai")
    clock.move_to("2027-01-02 12:00")
    trip.rules.book_due()
    assert balances(trip) == {}
    answer(trip, choice)
    assert (balances(trip).get("Ana"), trip.questions.open()) == (ana, [])


def test_a_rule_whose_payer_left_offers_the_others(trip, clock):
    repeat(trip, "12", "Cai", "2027-01-01", among="Ana, Ben, Cai")
    assert leaving.rules_without(trip, member(trip, "Cai").id) == []
    leave(trip, "Cai")
    clock.move_to("2027-01-02 12:00")
    trip.rules.book_due()
    answer(trip, "Ben pays")
    assert balances(trip) == {"Ana": "-6.00", "Ben": "6.00"}


def test_leaving_can_change_the_rules_in_the_same_step(trip):
    repeat(trip, "12", "Ana", "2027-01-01", among="Ana, Ben, Cai")
    assert not leaving.record(trip, member(trip, "Cai").id, {}, change_rules=True).still_in
    trip.rules.book_due(day("2027-01-01"))
    assert balances(trip) == {"Ana": "6.00", "Ben": "-6.00"}
    trip.history.undo()
    assert (balances(trip)["Cai"], member(trip, "Cai").left) == ("-4.00", False)


@pytest.mark.parametrize(("choice", "count"), [("Book", 212), ("Stop", 1), ("Skip", 1)])
def test_hundreds_of_due_dates_ask(trip, clock, choice, count):
    repeat(trip, "10", "Ana", "2026-12-21", "week")
    clock.move_to("2031-01-07 12:00")
    assert trip.rules.book_due() == []
    answer(trip, choice)
    assert (trip.standing.entry_count, trip.questions.open()) == (count, [])
    assert bool(trip.standing.rules[0].next_date) == (choice != "Stop")


def test_a_deleted_booking_can_be_restored_from_the_history(trip):
    repeat(trip, "10", "Ana", "2026-12-01", among="Ben")
    recording.delete(trip, trip.records.all_entries()[0])
    trip.entries.restore(trip.records.log.latest_change())
    assert (balances(trip)["Ana"], trip.questions.open()) == ("10.00", [])
    trip.verify(in_full=True)
