import pytest
import time_machine

from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.workflows import leaving
from tests.ledger import (
    answer,
    balances,
    change,
    draft,
    lend,
    member,
    pay,
    propose,
    repeat,
    shown_plan,
    spoken,
)


def ways(group, name):
    return leaving.ways_out(group, member(group, name).id, 5)


def go(group, name):
    return leaving.record(group, member(group, name).id, leaving.by_number(ways(group, name), 1))


def choose(departure, group, name, code):
    """Take the first way out in one currency, and give the code of the next."""
    way = next(each for each in ways(group, name) if each.currency.code == code)
    following = departure.choose(group.standing, way.member, way.currency, way.choices[0])
    return following and following.code


@pytest.fixture
def abroad(trip):
    for currency in ("EUR", "CHF"):
        lend(trip, "Ana", "Ben", "5", currency=currency)
        lend(trip, "Cai", "Dan", "7", currency=currency)
    return trip


def test_leaving_takes_a_choice_in_each_currency_and_one_undo(abroad):
    departure = leaving.Departure()
    assert choose(departure, abroad, "Ana", "CHF") == "EUR"
    assert choose(departure, abroad, "Ana", "EUR") is None
    left = leaving.record(abroad, member(abroad, "Ana").id, departure.chosen)
    assert [spoken(abroad, lines) for lines in left.paid.values()] == [["Ben>Ana 5.00"]] * 2
    assert balances(abroad) == balances(abroad, "CHF") == {"Cai": "7.00", "Dan": "-7.00"}
    abroad.history.undo()
    assert balances(abroad)["Ana"] == balances(abroad, "CHF")["Ana"] == "5.00"


def test_another_leavers_choices_are_not_reused(abroad):
    departure = leaving.Departure()
    choose(departure, abroad, "Ana", "EUR")
    assert choose(departure, abroad, "Cai", "CHF") == "EUR"


def test_choices_made_before_a_change_are_asked_for_again(abroad):
    departure = leaving.Departure()
    choose(departure, abroad, "Ana", "EUR")
    lend(abroad, "Ana", "Ben", "1")
    assert choose(departure, abroad, "Ana", "CHF") == "EUR"


def test_a_number_applies_where_there_is_more_than_one_choice(abroad):
    lend(abroad, "Dan", "Cai", "2")
    found = ways(abroad, "Ana")
    euros, francs = found
    assert [*leaving.by_number(found, 2).values()] == [euros.choices[1], francs.choices[0]]
    with pytest.raises(LedgerError, match="the last is 2"):
        leaving.by_number(found, 3)


def test_a_treasurer_with_no_balance_must_pass_the_money_on_first(trip):
    lend(trip, "Ben", "Cai", "9")
    ana = member(trip, "Ana").id
    assert not leaving.currencies_to_settle(trip.standing, ana)
    trip.plans.accept(propose(trip, via="Ana"))
    assert leaving.currencies_to_settle(trip.standing, ana) == [trip.standing.currency]
    with pytest.raises(LedgerError):
        leaving.record(trip, ana, {})
    (lines,) = go(trip, "Ana").paid.values()
    assert (spoken(trip, lines), balances(trip)) == (["Cai>Ana 9.00", "Ana>Ben 9.00"], {})


def test_leaving_an_unsettled_household_takes_its_payment(trip):
    lend(trip, "Cai", "Ana", "9")
    change(trip, "Ben", settles_with="Ana")
    assert leaving.currencies_to_settle(trip.standing, member(trip, "Ben").id)
    assert (go(trip, "Ben").summary, balances(trip)) == ("Ben left, with 1 payment", {})


def test_a_plan_is_minimal_again_after_someone_leaves_and_another_pays(trip):
    for loan in ("Cai Ana 7", "Dan Ana 3", "Dan Ben 8", "Dan Eve 20"):
        lend(trip, *loan.split())
    shown_plan(trip)
    go(trip, "Eve")
    pay(trip, "Ben", "Dan", "1")
    plan = shown_plan(trip)
    assert sorted(spoken(trip, plan.lines)) == ["Ana>Dan 10.00", "Ben>Cai 7.00"]
    assert plan.optimal


@time_machine.travel("2026-12-23 12:00")
@pytest.mark.parametrize(("change_rules", "still_in"), [(True, ["Ben"]), (False, ["Ana", "Ben"])])
def test_the_others_can_share_a_leavers_rent_but_not_take_over_paying(trip, change_rules, still_in):
    repeat(trip, "90", "Ana", "2027-01-01", among="Ana, Ben, Cai")
    repeat(trip, "30", "Ben", "2027-01-01", among="Ben, Cai")
    left = leaving.record(trip, member(trip, "Ben").id, {}, change_rules=change_rules)
    payers = [trip.standing.name(rule.terms.payers[0][0]) for rule in left.still_in]
    assert sorted(payers) == still_in
    with time_machine.travel("2027-01-02 12:00"):
        trip.rules.book_due()
    assert balances(trip) == ({"Ana": "45.00", "Cai": "-45.00"} if change_rules else {})


@time_machine.travel("2026-12-23 12:00")
def test_nobody_is_picked_to_pay_a_rent_that_the_leaver_was_to_take_over(trip):
    repeat(trip, "90", "Ana", "2026-12-01", among="Ana, Ben, Cai")
    later = draft(trip, "expense", "Ben", "Ana, Ben, Cai", "90", date="2027-02-01", note="rent")
    trip.rules.change(trip.standing.rules[0], later, Every("month"))
    answer(trip, "Book 90.00")
    assert leaving.rules_without(trip, member(trip, "Ben").id) == []
