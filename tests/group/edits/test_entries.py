"""Shared bills, with each fault that users of other apps have reported."""

import pytest

from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Kind, Split, transfer_terms
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.typed.typed_entry import TypedEntry
from tests.ledger import balances, draft, edit, lend, member, pay, shares, shown_plan, spend

THREE = "Ana, Ben, Cai"


def test_one_in_thirds_sums_to_one(trip):
    assert sorted(shares(trip, spend(trip, "1", "Ana", THREE)).values()) == ["0.33", "0.33", "0.34"]


def test_thirty_bills_of_one_among_three_cost_each_exactly_ten(trip):
    for _ in range(30):
        spend(trip, "1", "Dan", THREE)
    assert balances(trip) == {"Ana": "-10.00", "Ben": "-10.00", "Cai": "-10.00", "Dan": "30.00"}


def test_settling_leaves_no_stray_cent_and_has_no_zero_transfer(trip):
    for amount, payer in (("10", "Ana"), ("0.01", "Ben"), ("33.34", "Cai"), ("7.77", "Ana")):
        spend(trip, amount, payer, "Ana, Ben, Cai, Dan")
        spend(trip, amount, payer, THREE)
    plan = shown_plan(trip)
    assert all(line.amount > 0 for line in plan.lines)
    trip.plans.pay(plan, plan.lines)
    assert balances(trip) == {}


@pytest.mark.parametrize("change", [{"category": "Food"}, {"note": "x"}, {"date": "2020-01-01"}])
def test_editing_the_words_moves_no_cent(trip, change):
    first = spend(trip, "1", "Ana", THREE)
    spend(trip, "1", "Ana", THREE)
    trip.members.add(["Fay"])
    before = balances(trip)
    assert edit(trip, first, **change).parts == first.parts
    assert balances(trip) == before


def test_new_weights_do_not_rewrite_the_past(trip):
    past = spend(trip, "90", "Ana", "Ana=2, Ben=1", split="shares")
    spend(trip, "90", "Ana", "Ana=1, Ben=2", split="shares")
    assert shares(trip, trip.records.entry(past.id)) == {"Ana": "60.00", "Ben": "30.00"}


def test_a_payment_is_not_split(trip):
    spend(trip, "50", "Ana")
    assert shares(trip, pay(trip, "Ben", "Ana", "10")) == {"Ana": "10.00"}
    assert "Ben" not in balances(trip)


def test_a_foreign_amount_keeps_its_decimals(trip):
    lend(trip, "Ana", "Ben", "19.99", currency="USD")
    converted = lend(trip, "Ana", "Ben", "19.99", currency="GBP", rate="1.1725")
    assert balances(trip, "USD") == {"Ana": "19.99", "Ben": "-19.99"}
    assert balances(trip) == {"Ana": "23.44", "Ben": "-23.44"}
    fields = TypedEntry.of(trip.records.entry(converted.id), trip.standing).fields
    assert (fields["amount"], fields["currency"], fields["rate"]) == ("19.99", "GBP", "1.1725")


def test_a_departed_members_balance_is_never_hidden(trip):
    loan = lend(trip, "Ana", "Ben", "10")
    pay(trip, "Ben", "Ana", "10")
    trip.plans.leave(member(trip, "Ben").id, {})
    assert "Ben" not in [each.name for each in trip.standing.listed]
    edit(trip, loan, amount="12")
    assert "Ben" in [each.name for each in trip.standing.listed]
    assert "Ben" not in shares(trip, spend(trip, "8", "Ana"))


@pytest.mark.parametrize(
    ("among", "split", "expected"),
    [
        ("Ana=3, Ben", "shares", {"Ana": "75.00", "Ben": "25.00"}),
        ("Ana=12.5%, Ben", "percent", {"Ana": "12.50", "Ben": "87.50"}),
        ("Ana=40.01, Ben=59.99", "exact", {"Ana": "40.01", "Ben": "59.99"}),
    ],
)
def test_an_expense_reopens_as_it_was_typed(trip, among, split, expected):
    entry = trip.records.entry(spend(trip, "100", "Cai=70, Dan", among, split=split).id)
    assert shares(trip, entry) == expected
    typed = TypedEntry.of(entry, trip.standing)
    assert (typed.split, typed.payers) == (Split(split), [("Cai", "70.00"), ("Dan", "30.00")])


@pytest.mark.parametrize(
    ("by", "among", "split", "gap"),
    [
        ("Ana", "Ana=40, Ben=50", "percent", "10% short"),
        ("Ana", "Ana=40, Ben=60.50", "exact", "0.50 more than 100.00"),
        ("Ana=10, Ben=20", "", "even", "70.00 short of 100.00"),
    ],
)
def test_a_split_that_does_not_add_up_says_by_how_much(trip, by, among, split, gap):
    with pytest.raises(LedgerError, match=gap):
        spend(trip, "100", by, among, split=split)
    assert trip.standing.entry_count == 0


def test_a_refund_takes_a_bill_back_to_the_cent(trip):
    spend(trip, "10", "Ana", THREE)
    spend(trip, "-10", "Ana", THREE)
    assert balances(trip) == {}


def test_the_preview_is_what_gets_saved(trip):
    spend(trip, "1", "Ana", THREE)
    typed = draft(trip, "expense", "Ana", THREE, "1")
    assert trip.entries.preview(typed).parts == trip.entries.record(typed).parts


def test_only_expenses_are_spending(trip):
    spend(trip, "30", "Ana", THREE, category="Food", date="2026-01-05")
    spend(trip, "20", "Ben", "Ben", category="food", date="2026-02-05")
    lend(trip, "Ana", "Ben", "500")
    pay(trip, "Ben", "Ana", "100")
    summary, ben = trip.records.summary(trip.standing.currency), member(trip, "Ben").id
    assert (summary.total, summary.by_category) == (5000, {"Food": 5000})
    assert summary.by_month == {"2026-01": 3000, "2026-02": 2000}
    assert (summary.paid[ben], summary.shares[ben]) == (2000, 3000)


def test_the_summary_is_exact_for_refunds_and_huge_bills(trip):
    for amount in ("999999999999.99", "999999999999.99", "-0.03"):
        spend(trip, amount, "Ana", "Ana")
    summary = trip.records.summary(trip.standing.currency)
    assert summary.total == summary.shares[member(trip, "Ana").id] == 199999999999995


def test_a_statement_runs_in_order_of_date(trip):
    lend(trip, "Ana", "Ben", "10", date="2026-03-01")
    lend(trip, "Cai", "Dan", "99")
    lend(trip, "Ben", "Ana", "4", date="2026-01-01")
    lines = trip.records.statement(member(trip, "Ana").id, trip.standing.currency)
    assert [(line.net, line.balance) for line in lines] == [(1000, 600), (-400, -400)]


def test_a_balance_cannot_pass_the_limit(trip):
    lend(trip, "Ana", "Ben", "999999999999")
    with pytest.raises(LedgerError, match="limit"):
        lend(trip, "Ana", "Cai", "1")
    assert trip.standing.entry_count == 1


def test_two_bills_of_one_cent_between_two_cost_one_each(trip):
    for _ in range(2):
        spend(trip, "0.01", "Cai", "Ana, Ben")
    assert balances(trip) == {"Ana": "-0.01", "Ben": "-0.01", "Cai": "0.02"}


def test_an_edit_says_what_it_was(trip):
    loan = edit(trip, lend(trip, "Ana", "Ben", "10"), amount="12")
    told = "Edited: Ana lent Ben 12.00 EUR, was: Ana lent Ben 10.00 EUR"
    assert trip.records.log.latest_change().summary == told
    trip.entries.delete(loan)
    with pytest.raises(LedgerError, match="deleted elsewhere"):
        edit(trip, loan, amount="13")


def test_a_newcomer_joins_with_their_first_entry_unless_the_name_is_taken(trip):
    def loan_to_a_new_fay():
        fay = Member("Fay")
        terms = transfer_terms(member(trip, "Ana").id, fay.id, 500, trip.standing.currency)
        return Draft(Kind.LOAN, terms, newcomers=(fay,))

    trip.entries.record(loan_to_a_new_fay())
    with pytest.raises(LedgerError, match="Fay is already a member"):
        trip.entries.record(loan_to_a_new_fay())
    assert balances(trip) == {"Ana": "5.00", "Fay": "-5.00"}
