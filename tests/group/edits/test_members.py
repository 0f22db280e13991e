"""Merging members, households, and the group's currency."""

from decimal import Decimal

import pytest

from ledger_tui.group import Group, library
from ledger_tui.group.edits.member_edits import NameTaken
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.money import currency_named
from tests.ledger import (
    balances,
    bring_in,
    change,
    contents,
    day,
    edit,
    leave,
    lend,
    member,
    propose,
    repeat,
    shares,
    shown_plan,
    spend,
    spoken,
)


def merge(group, name, into):
    group.members.merge(member(group, name), member(group, into))


def households(group):
    return [group.standing.node_name(head) for head in group.standing.households]


def test_several_are_added_as_one_step_or_not_at_all(trip):
    with pytest.raises(NameTaken):
        trip.members.add(["Fay", "ana"])
    trip.members.add(["Fay", "Gus"])
    assert trip.history.undo().summary == "Added Fay and Gus" and len(trip.standing.members) == 5


def test_a_merge_holds_in_all_of_history_and_is_undone(trip):
    bill = spend(trip, "9", "Cai", "Ana, Ben, Cai", category="Food")
    lend(trip, "Ana", "Ben", "5")
    lend(trip, "Ben", "Dan", "1")
    change(trip, "Ben", pay_to=(("text", "cash"),))
    before, currency = contents(trip), trip.standing.currency
    merge(trip, "Ben", "Ana")
    ana = member(trip, "ben")
    assert (ana.name, ana.other_names, ana.pay_to) == ("Ana", ("Ben",), (("text", "cash"),))
    assert balances(trip) == {"Ana": "-5.00", "Cai": "6.00", "Dan": "-1.00"}
    assert [line.balance for line in trip.records.statement(ana.id, currency)] == [-500, -600, -600]
    assert trip.records.summary(currency).shares[ana.id] == 600
    assert sorted(debt.amount for debt in trip.records.debts(currency)) == [100, 600]
    assert len(trip.records.all_entries("ana")) == 3
    dearer = edit(trip, trip.records.entry(bill.id), amount="12")
    assert shares(trip, dearer) == {"Ana": "8.00", "Cai": "4.00"}
    trip.history.undo()
    trip.history.undo()
    assert contents(trip) == before


def test_a_merge_says_that_it_doubles_a_share_of_a_recurring_bill(trip):
    repeat(trip, "10", "Cai", "2262-01-01", among="Ana, Ben")
    merge(trip, "Ben", "Ana")
    assert "both their shares of rent" in trip.records.log.latest_change().summary
    merge(trip, "Cai", "Dan")
    assert trip.records.log.latest_change().summary == "Merged Cai into Dan"


def test_a_file_that_names_both_imports_into_the_one(trip, tmp_path):
    merge(trip, "Ben", "Ana")
    done = bring_in(trip, tmp_path / "l.csv", "borrower,lender,amount\nBen,Cai,1\nAna,Cai,2\n")
    assert (done.new_members, done.disagreements, balances(trip)["Ana"]) == ([], [], "-3.00")


def test_a_rename_onto_a_taken_name_says_whose_it_is(trip):
    with pytest.raises(NameTaken) as refusal:
        change(trip, "Ben", name="ANA")
    assert refusal.value.holder == member(trip, "Ana")


def test_a_member_changed_elsewhere_is_not_overwritten(trip):
    stale = member(trip, "Ana")
    change(trip, "Ana", weight=Decimal(2))
    with pytest.raises(ConflictError):
        trip.members.rename(stale, "Anna")


def test_a_household_is_one_node_and_pays_once(trip):
    spend(trip, "40", "Cai", "Ana, Ben, Cai, Dan")
    graph = trip.graph(trip.standing.currency)
    change(trip, "Ben", settles_with="Ana")
    plan = shown_plan(trip)
    assert graph.active_count == 3
    assert spoken(trip, plan.lines) == ["Ana>Cai 20.00", "Dan>Cai 10.00"]
    trip.plans.pay(plan, plan.lines)
    assert (balances(trip), graph.active_count) == ({"Ana": "10.00", "Ben": "-10.00"}, 0)
    trip.members.change(member(trip, "Ben"), member(trip, "Ben"), alone=True)
    assert spoken(trip, shown_plan(trip).lines) == ["Ben>Ana 10.00"]


def test_households_stay_flat_however_they_are_joined(trip):
    change(trip, "Ben", settles_with="Ana")
    change(trip, "Cai", settles_with="Ben")
    assert households(trip) == ["Ana (with Ben, Cai)"]
    change(trip, "Ana", settles_with="Cai")
    assert households(trip) == ["Cai (with Ana, Ben)"]
    change(trip, "Cai", settles_with="Dan")
    assert households(trip) == ["Dan (with Ana, Ben, Cai)"]
    trip.members.change(member(trip, "Dan"), member(trip, "Dan"), alone=True)
    assert households(trip) == ["Ana (with Ben, Cai)"]
    with pytest.raises(LedgerError, match="another member"):
        change(trip, "Eve", settles_with="Eve")


def test_whoever_leaves_a_household_settles_its_net(trip):
    lend(trip, "Cai", "Ben", "7")
    change(trip, "Ben", settles_with="Ana")
    leave(trip, "Ben")
    assert member(trip, "Ben").left and balances(trip) == {"Ana": "7.00", "Ben": "-7.00"}


def test_a_new_currency_converts_nothing_and_an_old_rate_keeps_its_meaning(trip):
    toll = lend(trip, "Ana", "Ben", "10", currency="CHF", rate="1.07")
    trip.currencies.set_own(currency_named("GBP"))
    lend(trip, "Ana", "Ben", "1")
    edit(trip, toll, amount="20")
    assert (balances(trip)["Ana"], balances(trip, "EUR")["Ana"]) == ("1.00", "21.40")
    assert trip.records.last_rate(currency_named("CHF")) is None


@pytest.mark.parametrize(("amount", "named"), [("500", "500"), ("500.5", "500.5")])
def test_a_group_with_no_currency_has_its_money_named(amount, named):
    with Group.open(library.publish(library.new_group("g", members=["Ana", "Ben"]))) as group:
        lend(group, "Ana", "Ben", amount)
        repeat(group, "10", "Ana", "2027-01-01")
        before = contents(group)
        group.currencies.set_own(currency_named("JPY"))
        assert [each.code for each in group.standing.in_use] == ["JPY"]
        assert (balances(group)["Ana"], group.standing.rules[0].currency.code) == (named, "JPY")
        assert group.standing.rules[0].currency == group.standing.currency
        group.history.undo()
        assert contents(group) == before


def test_an_accepted_plan_outlasts_the_naming_of_its_money(tmp_path):
    with Group.blank(tmp_path / "g.sqlite", members=["Ana", "Ben", "Cai"]) as group:
        lend(group, "Ana", "Ben", "500")
        group.plans.accept(propose(group, via="Cai"))
        group.currencies.set_own(currency_named("JPY"))
        (accepted,) = group.as_book().plans
        for plan in (accepted, shown_plan(group)):
            assert spoken(group, plan.lines) == ["Ben>Cai 500", "Cai>Ana 500"]


def test_rent_booked_after_a_merge_parts_again_when_the_merge_is_undone(trip):
    repeat(trip, "30", "Cai", "2027-01-01", among="Ana, Ben, Cai")
    merge(trip, "Ben", "Ana")
    trip.rules.book_due(day("2027-01-01"))
    assert balances(trip) == {"Ana": "-20.00", "Cai": "20.00"}
    trip.history.undo()
    assert balances(trip) == {"Ana": "-10.00", "Ben": "-10.00", "Cai": "20.00"}


def test_a_merged_member_keeps_their_own_iban_and_gains_what_they_lacked(trip):
    own, other = ("iban", "DE89370400440532013000"), ("iban", "GB82WEST12345698765432")
    change(trip, "Ana", pay_to=(own,))
    change(trip, "Ben", pay_to=(other, ("paypal", "ben")))
    merge(trip, "Ben", "Ana")
    assert member(trip, "Ana").pay_to == (own, ("paypal", "ben"))


def test_a_merged_member_keeps_the_household_of_either(trip):
    change(trip, "Ben", settles_with="Cai")
    merge(trip, "Ben", "Ana")
    assert households(trip) == ["Cai (with Ana)"]
    merge(trip, "Cai", "Ana")
    assert households(trip) == []


@pytest.mark.parametrize(("leavers", "left"), [("Ana", False), ("Ben", False), ("Ana Ben", True)])
def test_a_merged_member_has_left_only_if_both_had(trip, leavers, left):
    lend(trip, "Ana", "Ben", "1")
    for name in leavers.split():
        leave(trip, name)
    merge(trip, "Ben", "Ana")
    assert member(trip, "Ana").left is left


@pytest.mark.parametrize("changed", ["Ana", "Ben"])
def test_a_merge_notices_that_either_was_changed_elsewhere(trip, changed):
    ben, ana = member(trip, "Ben"), member(trip, "Ana")
    change(trip, changed, weight=Decimal(0))
    with pytest.raises(ConflictError, match=changed):
        trip.members.merge(ben, ana)


def test_someone_who_moves_to_another_household_takes_nobody_along(trip):
    change(trip, "Ben", settles_with="Ana")
    change(trip, "Cai", settles_with="Ana")
    change(trip, "Ben", settles_with="Dan")
    assert sorted(households(trip)) == ["Ana (with Cai)", "Dan (with Ben)"]


def test_a_taken_name_says_who_has_it(trip):
    lend(trip, "Ana", "Cai", "1")
    leave(trip, "Cai")
    merge(trip, "Ben", "Ana")
    for name, why in (("ana", "already a member"), ("Ben", "now means Ana"), ("Cai", "a former")):
        with pytest.raises(NameTaken, match=why):
            change(trip, "Dan", name=name)
    trip.members.add(["Cai"])
    assert trip.records.log.latest_change().summary == "Cai rejoined"


def test_a_new_rate_leads_to_the_groups_new_currency(trip):
    toll = lend(trip, "Ana", "Ben", "10", currency="CHF", rate="1.07")
    trip.currencies.set_own(currency_named("GBP"))
    edit(trip, toll, rate="0.93")
    assert (balances(trip)["Ana"], balances(trip, "EUR")) == ("9.30", {})


def test_naming_the_currency_drops_only_a_rate_from_that_currency(tmp_path):
    with Group.blank(tmp_path / "g.sqlite", members=["Ana", "Ben"]) as group:
        for code in ("CHF", "GBP"):
            lend(group, "Ana", "Ben", "10", currency=code, rate="2")
        assert (
            group.currencies.set_own(currency_named("CHF")) == "Named the currency of 2 entries CHF"
        )
        assert [entry.as_typed().rate for entry in group.records.all_entries()] == [None, 2]
        assert balances(group)["Ana"] == "40.00"


def test_a_mistyped_account_is_refused_and_an_empty_one_is_removed(trip):
    with pytest.raises(LedgerError):
        change(trip, "Ana", pay_to=(("iban", "DE00 1234"),))
    change(trip, "Ana", pay_to=(("text", "cash"),))
    change(trip, "Ana", pay_to=(("text", ""),))
    assert member(trip, "Ana").pay_to == ()
