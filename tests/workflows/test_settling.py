"""A plan from one look to the next, its offers, its other terms and its reasons."""

from dataclasses import replace
from decimal import Decimal

import pytest

from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.settling.proposal import PlanOptions
from ledger_tui.workflows import explaining
from ledger_tui.workflows.offers import Offers, offers_for
from ledger_tui.workflows.proposing import AgreedToAnotherDate, PlanTerms, settle
from ledger_tui.workflows.reasons import grounds_of, reasons_for
from tests.ledger import (
    agreed,
    change,
    day,
    lend,
    member,
    paper_example,
    propose,
    shown_plan,
    spend,
    spoken,
)


@pytest.fixture
def odd(trip):
    """Three transfers to the cent, and two in whole euros."""
    for loan in ("Ana Ben 20.10", "Cai Dan 7.20", "Ana Dan 0.15"):
        lend(trip, *loan.split())
    return trip


def best_offers(group):
    return [Offers(), *offers_for(group, shown_plan(group))][-1]


def test_rounding_is_offered_until_the_plan_is_agreed_or_begun(odd):
    one_currency, rounded = best_offers(odd)
    assert (one_currency, rounded.unit, len(rounded.plan.lines)) == (None, 100, 2)
    odd.plans.accept(propose(odd))
    assert best_offers(odd) == Offers()
    odd.history.undo()
    lend(odd, "Ana", "Ben", "1", currency="CHF")
    assert best_offers(odd).one_currency == (3, 4)
    plan = shown_plan(odd)
    odd.plans.pay(plan, plan.lines[:1])
    assert best_offers(odd) == Offers()


def test_the_units_start_at_the_offered_one_and_end_with_no_rounding(odd):
    terms, units = PlanTerms(odd.standing, odd.standing.currency), []
    while (terms := terms.with_next_unit(500)).unit:
        units.append(terms.unit)
    assert units == [500, 1000, 100]


def test_the_unit_does_not_survive_a_change_of_currency(odd):
    lend(odd, "Ana", "Ben", "7050", currency="JPY")
    now, yen = odd.standing, odd.standing.currency_named("JPY")
    in_yen, rates = PlanTerms(now, yen).with_next_unit(), {yen: Decimal("0.006")}
    assert in_yen.unit == in_yen.carried_to(now, yen).unit == 100
    converted = in_yen.with_rates(rates)
    assert (converted.currency, converted.unit) == (now.currency, None)
    assert in_yen.carried_to(now, now.currency).unit is None
    assert PlanTerms(now, now.currency).with_next_unit().with_rates(rates).unit == 100
    assert not converted.carried_to(replace(now, currency=yen), yen).options.rates


def test_choosing_the_accepted_treasurer_again_changes_nothing(odd):
    odd.plans.accept(propose(odd, via="Eve"))
    terms, eve = PlanTerms(odd.standing, odd.standing.currency), member(odd, "Eve").id
    nobody = terms.with_treasurer("")
    assert (terms.treasurer, nobody.treasurer, nobody.with_treasurer(eve)) == (eve, "", terms)


def test_the_reasons_add_up_and_are_the_same_before_and_after_accepting(odd):
    spend(odd, "10.01", "Ana=4, Cai")
    lend(odd, "Dan", "Ben", "5", currency="CHF")
    change(odd, "Eve", settles_with="Ben")
    (proposal,) = propose(odd, "1", CHF="1.10")

    def reasons(previewed):
        grounds = grounds_of(odd, odd.plans.solver(odd.standing.currency), previewed)
        return {node: reasons_for(node, proposal.plan, grounds) for node in odd.standing.nodes}

    before = reasons(proposal)
    odd.plans.accept([proposal])
    assert reasons(None) == before
    nets = odd.standing.nets(odd.standing.currency)
    assert all(each.net == each.net_of_lines == nets.get(node, 0) for node, each in before.items())
    assert before[member(odd, "Ben").id].adjustments[Kind.CONVERSION, "1 CHF = 1.10 EUR"] == -550


def test_the_reasons_name_those_who_dropped_out_of_the_plan(trip):
    lend(trip, "Ana", "Ben", "5")
    lend(trip, "Ben", "Cai", "5")
    grounds = grounds_of(trip, trip.plans.solver(trip.standing.currency))
    theirs = reasons_for(member(trip, "Ana").id, shown_plan(trip), grounds)
    assert theirs.settled == [member(trip, "Ben").id]


@pytest.mark.parametrize("unit", [None, "7"])
def test_no_direct_debt_is_left_once_the_plan_is_paid(trip, unit):
    spend(trip, "120", "Ana", "Ana, Ben, Cai")
    spend(trip, "50", "Ben", "Ben, Cai")
    trip.plans.accept(propose(trip, unit))
    plan = shown_plan(trip)
    trip.plans.pay(plan, plan.lines)
    grounds = grounds_of(trip, trip.plans.solver(trip.standing.currency))
    assert (grounds.debts, grounds.adjustments) == ([], {})


def test_other_terms_only_preview_until_they_are_accepted(odd):
    rounded = PlanOptions(Decimal(1))
    preview = settle(odd, rounded, 5)
    assert (preview.is_preview, preview.summary, agreed(odd)) == (True, None, None)
    assert settle(odd, rounded, 5, accept=True).summary.startswith("Agreed a plan of 2")
    assert agreed(odd) == sorted(spoken(odd, preview.plans[0].lines))


def test_an_agreed_plan_stays_until_it_is_asked_for_anew(trip):
    lend(trip, "Ana", "Ben", "5", date="2026-01-01")
    assert settle(trip, PlanOptions(anew=True), 5).summary is None
    settle(trip, PlanOptions(), 5, accept=True)
    lend(trip, "Ana", "Ben", "1", date="2026-03-01")
    again = settle(trip, PlanOptions(), 5, accept=True)
    assert (again.summary, spoken(trip, again.plans[0].lines)) == ("", ["Ben>Ana 5.00"])
    with pytest.raises(AgreedToAnotherDate):
        settle(trip, PlanOptions(up_to=day("2026-04-01")), 5, accept=True)
    settle(trip, PlanOptions(anew=True), 5)
    assert agreed(trip) == ["Ben>Ana 6.00"]


def test_the_structure_lists_the_plans_circles_before_the_other_sets(trip):
    paper_example(trip)
    found = explaining.structure_of(trip, trip.standing.currency, 5)
    assert explaining.arithmetic(found) == "4 unsettled − 2 circles = 2 transfers"
    assert [each.circle for each in found.sets] == [1, 2]
    assert (found.count.value, explaining.extent(found)) == (3, "1 more made of these")
