"""Round amounts, one currency and a treasurer: previewed, accepted, paid and undone."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import PlanOptions, convert
from tests.ledger import (
    balances,
    change,
    contents,
    edit,
    leave,
    lend,
    member,
    pay,
    propose,
    shown_plan,
    spoken,
)


@pytest.fixture
def odd(trip):
    """Three transfers to the cent, and two in whole euros."""
    for loan in ("Ana Ben 10.20", "Cai Dan 19.90", "Ana Dan 0.15"):
        lend(trip, *loan.split())
    return trip


@given(
    st.lists(st.integers(-(10**7), 10**7), min_size=1, max_size=9),
    st.decimals("0.0001", "2000", places=4),
    st.sampled_from([0, 2, 3]),
)
def test_a_conversion_sums_to_zero_and_is_within_a_minor_unit(amounts, rate, decimals):
    before = {f"m{n}": amount for n, amount in enumerate([*amounts, -sum(amounts)])}
    after = convert(before, Currency("CHF", 2), rate, Currency("OWN", decimals)).after
    exact = {m: Fraction(rate) * v * 10**decimals / 100 for m, v in before.items()}
    assert sum(after.values()) == 0
    assert all(abs(after.get(m, 0) - value) < 1 for m, value in exact.items())


def test_the_largest_remainder_of_a_conversion_goes_up():
    before, euro = {"a": 1, "b": 2, "c": -3}, Currency("EUR", 2)
    assert convert(before, euro, Decimal("1.4"), euro).after == {"a": 1, "b": 3, "c": -4}


@pytest.mark.parametrize(
    ("unit", "decimals", "minor"), [("0.05", 2, 5), ("0.05", 0, 1), ("2.5", 0, 5)]
)
def test_a_unit_in_a_currency_is_a_multiple_of_it(unit, decimals, minor):
    assert PlanOptions(Decimal(unit)).unit_in(Currency("ANY", decimals)) == minor


def test_a_preview_stores_nothing_and_an_acceptance_is_one_step(odd):
    lend(odd, "Ben", "Ana", "1", currency="CHF")
    exact, before, on_disk = shown_plan(odd), contents(odd), odd.path.read_bytes()
    (proposal,) = propose(odd, "1", CHF="1.07")
    assert odd.path.read_bytes() == on_disk and sum(proposal.differences.values()) == 0
    odd.plans.accept([proposal])
    plan = shown_plan(odd)
    assert sorted(spoken(odd, plan.lines)) == ["Ben>Ana 9.00", "Dan>Cai 20.00"] and plan.optimal
    assert plan.remarks == (
        "Includes the CHF debts, at 1 CHF = 1.07 EUR.",
        "Amounts are rounded to 1.00; nobody is out by more than 0.28.",
    )
    assert balances(odd, "CHF") == {} and odd.plans.accept(propose(odd, "1")) == ""
    odd.history.undo()
    assert (contents(odd), shown_plan(odd)) == (before, exact)


@pytest.mark.parametrize("currency", ["EUR", "CHF"])
def test_a_proposal_for_other_balances_is_not_accepted(odd, currency):
    lend(odd, "Ben", "Ana", "1", currency="CHF")
    proposals = propose(odd, "1", CHF="1.07")
    lend(odd, "Ben", "Ana", "1", currency=currency)
    with pytest.raises(ConflictError):
        odd.plans.accept(proposals)


def test_a_conversion_is_deleted_whole_and_never_edited(trip):
    lend(trip, "Ana", "Ben", "10", currency="CHF")
    trip.plans.accept(propose(trip, CHF="1.07"))
    side = trip.records.all_entries()[-1]
    with pytest.raises(LedgerError, match="cannot be edited"):
        edit(trip, side, note="x")
    trip.entries.delete(side)
    assert (balances(trip), balances(trip, "CHF")["Ana"]) == ({}, "10.00")


def test_deleting_the_rounding_ends_what_the_plan_says_of_it(trip):
    lend(trip, "Ana", "Ben", "9.60")
    trip.plans.accept(propose(trip, "1"))
    trip.entries.delete(trip.records.all_entries()[-1])
    plan = shown_plan(trip)
    assert (spoken(trip, plan.lines), plan.remarks) == (["Ben>Ana 9.60"], ())


def test_a_household_is_rounded_as_one(odd):
    change(odd, "Dan", settles_with="Ben")
    (proposal,) = propose(odd, "5")
    assert sorted(spoken(odd, proposal.plan.lines)) == ["Ben>Ana 10.00", "Ben>Cai 20.00"]
    assert member(odd, "Dan").id not in proposal.differences


def test_a_treasurers_plan_is_kept_through_payments_and_leaving_until_it_is_paid(odd):
    odd.plans.accept(propose(odd, "1", via="Eve"))
    plan = shown_plan(odd)
    assert (len(plan.lines), plan.lower_bound, plan.optimal) == (4, 2, False)
    pay(odd, "Dan", "Eve", "5")
    leave(odd, "Ana")
    plan = shown_plan(odd)
    assert spoken(odd, plan.lines) == ["Ben>Eve 10.00", "Dan>Eve 15.00", "Eve>Cai 20.00"]
    odd.plans.pay(plan, plan.lines)
    lend(odd, "Cai", "Ben", "3")
    plan = shown_plan(odd)
    assert (spoken(odd, plan.lines), plan.remarks) == (["Ben>Cai 3.00"], ())


def test_a_household_stays_the_treasurer_while_any_of_it_is_in_the_group(trip):
    change(trip, "Eve", settles_with="Dan")
    leave(trip, "Dan")
    lend(trip, "Ana", "Ben", "1")
    trip.plans.accept(propose(trip, via="Eve"))
    assert spoken(trip, shown_plan(trip).lines) == ["Ben>Eve 1.00", "Eve>Ana 1.00"]


def test_a_treasurer_in_a_household_deals_through_its_head(trip):
    change(trip, "Eve", settles_with="Dan")
    lend(trip, "Ana", "Eve", "5")
    lend(trip, "Ana", "Ben", "1")
    (proposal,) = propose(trip, via="Eve")
    assert spoken(trip, proposal.plan.lines) == ["Ben>Dan 1.00", "Dan>Ana 6.00"]


def test_a_treasurer_can_be_given_up(odd):
    odd.plans.accept(propose(odd, via="Eve"))
    odd.plans.accept(propose(odd, via=""))
    assert len(shown_plan(odd).lines) == 3


def test_the_remarks_stay_with_the_agreed_lines_and_go_with_them(odd):
    odd.plans.accept(propose(odd, "1"))
    lend(odd, "Ana", "Ben", "0.01")
    assert shown_plan(odd).remarks[0].startswith("Amounts are rounded")
    odd.plans.accept(propose(odd))
    assert shown_plan(odd).remarks == ()


def test_a_plan_says_that_it_includes_a_bill_dated_ahead(odd):
    lend(odd, "Ana", "Ben", "1", date="2262-01-05")
    warning = "Includes 1 entry dated after today, on 5 Jan 2262."
    assert (shown_plan(odd).remarks, shown_plan(odd).warnings) == ((), (warning,))
    odd.plans.accept(propose(odd, "1"))
    assert shown_plan(odd).footnotes.count(warning) == 1
    assert warning not in odd.as_book().plans[0].remarks


def test_each_currency_keeps_its_accepted_plan(odd):
    lend(odd, "Ben", "Ana", "1", currency="CHF")
    odd.plans.accept(propose(odd, via="Eve"))
    assert sorted(plan.currency.code for plan in odd.as_book().plans) == ["CHF", "EUR"]


def test_the_booked_entries_say_at_what_rate_and_to_what_unit(trip):
    lend(trip, "Ana", "Ben", "10", currency="CHF")
    trip.plans.accept(propose(trip, "1", CHF="1.07"))
    notes = [entry.note for entry in trip.records.all_entries()[1:]]
    assert notes == ["1 CHF = 1.07 EUR", "1 CHF = 1.07 EUR", "to 1.00 EUR"]
