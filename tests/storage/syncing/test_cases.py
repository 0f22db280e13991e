"""What two copies come to when they have each done something without seeing the other."""

import datetime
from dataclasses import replace
from decimal import Decimal

import pytest
import time_machine

from ledger_tui.group import Group, joining, library
from ledger_tui.group.home import set_preference
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.storage.tables import change_log
from tests.ledger import (
    answer,
    balances,
    bring_in,
    change,
    contents,
    day,
    edit,
    leave,
    lend,
    member,
    pay,
    propose,
    repeat,
    shown_plan,
    spend,
    spoken,
)


def meet(here, there):
    """Sync both ways, and return what `here` was told."""
    there.copies.sync()
    report = here.copies.sync()
    there.copies.sync()
    assert contents(here) == contents(there)
    return report


def sides(group):
    """For each conflict, the amount of each version; None for one that is deleted."""
    found = group.records.conflicts()
    return [[side.value and side.value.total for side in each.sides] for each in found]


@pytest.fixture
def loan(here, there):
    entry = lend(here, "Ana", "Ben", "10", note="lunch")
    meet(here, there)
    return entry


def test_changes_arrive_with_who_made_them(here, there):
    set_preference("name", "Ben")
    lend(there, "Ana", "Ben", "10")
    (arrived,) = meet(here, there).arrived
    assert (arrived.author.who, arrived.summary) == ("Ben", "Ana lent Ben 10.00 EUR")
    assert here.graph(here.standing.currency).debt(member(here, "Ben").id) == 1000


def test_both_edited_one_entry(here, there, loan):
    edit(here, loan, amount="11")
    edit(there, loan, amount="12")
    meet(here, there)
    assert (sides(here), balances(here)["Ana"]) == ([[1200, 1100]], "12.00")
    (conflict,) = here.records.conflicts()
    here.questions.choose(conflict, conflict.sides[1])
    meet(here, there)
    assert (sides(there), balances(there)["Ana"]) == ([], "11.00")
    with pytest.raises(ConflictError):
        here.questions.choose(conflict, conflict.sides[0])
    here.history.undo()
    meet(here, there)
    assert sides(there) == [[1200, 1100]]
    here.history.redo()
    assert (sides(here), balances(here)["Ana"]) == ([], "11.00")


def test_the_same_edit_twice_is_no_conflict(here, there, loan):
    for group in (here, there):
        edit(group, loan, amount="11")
    meet(here, there)
    assert (sides(here), balances(here)["Ana"]) == ([], "11.00")


def test_an_edit_of_an_entry_in_question_says_that_it_settles_it(here, there, loan):
    edit(here, loan, amount="11")
    shown = edit(there, loan, amount="12")
    meet(here, there)
    edit(here, shown, amount="13")
    assert sides(here) == []
    assert here.records.log.latest_change().summary.endswith("in place of another copy's version")


def test_one_edited_and_one_deleted_later(here, there, loan):
    edit(here, loan, amount="11")
    there.entries.delete(loan)
    meet(here, there)
    assert (sides(here), balances(here)["Ana"]) == ([[1100, None]], "11.00")


def test_a_wrong_clock_loses_nothing(here, there, loan, monkeypatch):
    edit(here, loan, amount="11")
    log = change_log.log
    with monkeypatch.context() as clock:
        long_ago = "1999-01-01T00:00:00+00:00"
        clock.setattr(change_log, "log", lambda sql, h, *a: log(sql, h._replace(time=long_ago), *a))
        edit(there, edit(there, loan, amount="12"), amount="13")
    meet(here, there)
    assert sides(here) == [[1100, 1300]]


def test_both_added_dan(here, there):
    for group, name in ((here, "Fay"), (there, "fay")):
        group.members.add([name])
        lend(group, "Ana", name, "5", date=str(day("2026-01-01") + datetime.timedelta(name < "a")))
    meet(here, there)
    change(there, "Fay", name="Faye")
    meet(here, there)
    assert (len(here.standing.members), balances(here)) == (6, {"Ana": "10.00", "Faye": "-10.00"})
    answer(here, "Two people")
    assert balances(here) == {"Ana": "10.00", "Faye": "-5.00", "Faye (2)": "-5.00"}


def test_different_things_about_one_member_are_no_conflict(here, there):
    change(here, "Ana", weight=Decimal(2))
    change(there, "Ana", name="Anna")
    meet(here, there)
    assert (member(here, "Anna").weight, here.records.conflicts()) == (2, [])


def test_opposite_merges_and_households_leave_one_of_each(here, there):
    here.members.merge(member(here, "Ana"), member(here, "Ben"))
    there.members.merge(member(there, "Ben"), member(there, "Ana"))
    change(here, "Cai", settles_with="Dan")
    change(there, "Dan", settles_with="Cai")
    meet(here, there)
    assert [here.standing.node_name(n) for n in here.standing.nodes] == [
        "Ana",
        "Cai (with Dan)",
        "Eve",
    ]


def test_both_booked_the_same_rent_and_one_deleted_a_month(here, there):
    repeat(here, "100.01", "Ana", "2026-10-01", today="2026-10-01")
    meet(here, there)
    spend(there, "0.01", "Ben", date="2026-01-01")  # Its odd cents now fall differently.
    for group in (here, there):
        group.rules.book_due(day("2026-12-21"))
    here.entries.delete(here.records.all_entries()[-1])
    meet(here, there)
    assert [str(e.date) for e in here.records.all_entries()[1:]] == ["2026-10-01", "2026-11-01"]
    assert (sides(here), there.rules.book_due(day("2026-12-21"))) == ([], [])


def test_rent_booked_at_an_old_price_follows_the_rule(here, there):
    repeat(here, "900", "Ana", "2026-11-01", today="2026-10-01")
    meet(here, there)
    there.rules.book_due(day("2026-11-01"))
    (rule,) = here.standing.rules
    terms = replace(rule.terms, amount=93000, payers=((member(here, "Ana").id, 93000),))
    here.rules.change(
        rule, replace(rule.draft(), terms=terms), Every("month"), today=day("2026-11-01")
    )
    meet(here, there)
    assert [e.total for e in there.records.all_entries()] == [93000] and not there.questions.open()


def test_rent_booked_on_an_old_date_follows_the_rule(here, there):
    repeat(here, "900", "Ana", "2026-11-01", today="2026-10-01")
    meet(here, there)
    there.rules.book_due(day("2026-11-01"))
    (rule,), later = here.standing.rules, day("2026-12-01")
    here.rules.change(rule, rule.draft(later), Every("month"), today=day("2026-10-20"))
    here.rules.book_due(later)
    meet(here, there)
    assert [e.date for e in there.records.all_entries()] == [later] and not there.questions.open()


def test_both_imported_the_same_file_and_one_took_it_back(here, there, tmp_path):
    for group in (here, there):
        bring_in(group, tmp_path / "loans.csv", "borrower,lender,amount\nAna,Fay,5\n")
    meet(here, there)
    assert not here.questions.open()
    assert balances(here) == {"Ana": "-5.00", "Fay": "5.00"}
    there.history.undo()
    assert "Another copy" in there.history.remark_on_undo()
    meet(here, there)
    assert (balances(here), sides(here)) == ({"Ana": "-5.00", "Fay": "5.00"}, [])


def test_both_marked_the_same_line_paid_and_do_so_again_later(here, there):
    for _ in range(2):
        lend(here, "Ana", "Ben", "10")
        meet(here, there)
        plan = shown_plan(here)
        here.plans.pay(plan, plan.lines)
        pay(there, "Ben", "Ana", "10", note="cash")
        meet(here, there)
        answer(here, "One payment")
        assert (balances(here), sides(here)) == ({}, [])


def test_a_payment_deleted_as_premature_does_not_swallow_the_real_one(here, there, loan):
    here.entries.delete(pay(here, "Ben", "Ana", "10"))
    pay(there, "Ben", "Ana", "10")
    meet(here, there)
    assert (balances(here), sides(here)) == ({}, [])


def test_the_same_line_paid_months_apart_is_asked_about(here, there, loan):
    pay(here, "Ben", "Ana", "10", date="2026-01-01")
    pay(there, "Ben", "Ana", "10", date="2026-03-01")
    meet(here, there)
    answer(here, "One payment")
    assert balances(here) == {}


@pytest.mark.parametrize(("rate", "conflicts"), [("1.07", 0), ("1.33", 3)])
def test_both_accepted_a_conversion(here, there, rate, conflicts):
    lend(here, "Ana", "Ben", "10", currency="CHF")
    meet(here, there)
    there.plans.accept(propose(there, "1", CHF=rate))
    here.plans.accept(propose(here, "1", CHF="1.07"))
    meet(here, there)
    assert (balances(here, "CHF"), balances(here)["Ana"]) == ({}, "11.00")
    found = here.records.conflicts()
    assert len(found) == conflicts
    if found:
        here.questions.choose(found[0], found[0].sides[1])
        assert (here.records.conflicts(), spoken(here, shown_plan(here).lines)) == (
            [],
            ["Ben>Ana 13.00"],
        )


def test_an_accepted_plan_is_every_copys(here, there):
    lend(here, "Ana", "Ben", "10")
    here.plans.accept(propose(here, via="Eve"))
    meet(here, there)
    assert spoken(there, shown_plan(there).lines) == ["Ben>Eve 10.00", "Eve>Ana 10.00"]


def test_one_removed_a_member_whom_the_other_charged(here, there):
    leave(here, "Eve")
    assert member(here, "Eve") not in here.standing.listed
    lend(there, "Ana", "Eve", "5")
    meet(here, there)
    assert member(here, "Eve") in here.standing.listed and balances(here)["Eve"] == "-5.00"


def test_undo_takes_back_this_copys_own_change_and_travels(here, there, loan):
    lend(there, "Cai", "Dan", "3")
    meet(here, there)
    assert not here.history.could_surprise(here.records.log.next_undo())
    here.history.undo()
    meet(here, there)
    assert balances(there) == {"Cai": "3.00", "Dan": "-3.00"}


def test_undo_does_not_erase_another_copys_edit_unless_that_was_undone(here, there, loan):
    edit(there, loan, amount="12")
    meet(here, there)
    here.history.undo()
    assert sides(here) == [[1200, None]]
    other = lend(here, "Cai", "Dan", "3")
    meet(here, there)
    edit(there, other, amount="4")
    there.history.undo()
    meet(here, there)
    here.history.undo()
    assert (sides(here), here.records.entry(other.id)) == ([[1200, None]], None)


def test_a_copy_is_only_read_and_must_be_of_this_group(here, there, tmp_path):
    lend(there, "Ana", "Ben", "10")
    before = there.path.read_bytes()
    assert len(here.copies.take_in_file(there.path).arrived) == 1
    assert not here.copies.take_in_file(there.path).arrived and there.path.read_bytes() == before
    with Group.open(joining.join("third", here.path)[0]) as third:
        assert contents(third) == contents(here)
    with pytest.raises(LedgerError, match="another group"):
        here.copies.take_in_file(library.publish(library.new_group("club")))


def test_both_imported_a_file_and_one_replaced_it_with_a_later_export(here, there, tmp_path):
    rent = "borrower,lender,amount,date,note\nBen,Ana,{},2026-01-01,rent\n"
    for group in (here, there):
        bring_in(group, tmp_path / "rent.csv", rent.format(900))
    bring_in(here, tmp_path / "rent.csv", rent.format(930), replace=True)
    meet(here, there)
    assert (balances(here)["Ana"], sides(here)) == ("930.00", [])
    bring_in(there, tmp_path / "rent.csv", rent.format(900), replace=True)
    meet(here, there)
    assert (balances(here)["Ana"], sides(here)) == ("900.00", [])


def test_one_removed_a_member_whom_the_other_put_in_a_recurring_bill(here, there):
    with time_machine.travel("2026-12-23 12:00") as clock:
        leave(here, "Eve")
        repeat(there, "10", "Ana", "2027-01-01")
        meet(here, there)
        clock.move_to("2027-01-01 12:00")
        here.rules.book_due()
        assert balances(here) == {}
        answer(here, "Charge Eve")
        assert balances(here)["Eve"] == "-2.00"


def test_one_removed_a_member_whom_the_other_made_treasurer(here, there, loan):
    leave(here, "Eve")
    there.plans.accept(propose(there, via="Eve"))
    meet(here, there)
    assert (spoken(here, shown_plan(here).lines), here.as_book().plans) == (["Ben>Ana 10.00"], [])


def test_equal_payments_of_different_debts_are_asked_about(here, there):
    for group, note, date in ((here, "taxi", "2026-03-01"), (there, "lunch", "2026-03-09")):
        lend(group, "Ana", "Ben", "10", note=note, date=date)
        pay(group, "Ben", "Ana", "10", date=date)
    meet(here, there)
    answer(here, "Two loans")
    answer(here, "Two payments")
    meet(here, there)
    assert balances(there) == {}


def test_a_bill_with_an_odd_cent_travels_after_the_group_gains_decimals(here, there, tmp_path):
    bill = spend(here, "1", "Ana", "Ana, Ben, Cai")
    bring_in(here, tmp_path / "fine.csv", "borrower,lender,amount\nAna,Ben,0.000001\n")
    edit(here, here.records.entry(bill.id), note="tea")
    meet(here, there)
    assert there.records.entry(bill.id).note == "tea"
