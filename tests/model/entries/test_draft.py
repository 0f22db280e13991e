from dataclasses import replace

import pytest

from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_entry import TypedEntry
from tests.model.support import bill, saved, shares, standing_of, typed_bill

TRIP = standing_of()


def roundings(entry):
    return {part.member: part.rounding for part in entry.parts}


def test_an_edit_does_not_count_its_own_earlier_odd_cent():
    old = bill(TRIP, "10")
    edited = saved(typed_bill(TRIP, "13"), TRIP, old, roundings(old))
    assert shares(old) == {"Ana": "3.34", "Ben": "3.33", "Cai": "3.33"}
    assert (edited.id, shares(edited)) == (old.id, {"Ana": "4.34", "Ben": "4.33", "Cai": "4.33"})


def test_a_new_bill_does_count_it_and_so_does_an_edit_from_another_currency():
    earlier = roundings(bill(TRIP, "10"))
    for old in (None, bill(TRIP, "10 CHF")):
        assert shares(saved(typed_bill(TRIP, "13"), TRIP, old, earlier))["Ben"] == "4.34"


def test_another_order_of_people_or_a_new_note_moves_no_cent():
    old = bill(TRIP, "10", "Ana, Ben, Cai")
    edited = saved(typed_bill(TRIP, "10", "Cai, Ben, Ana", note="taxi"), TRIP, old, {"Ana": 10**10})
    assert edited == replace(old, note="taxi")


def test_a_new_label_is_kept_and_moves_no_cent():
    old = bill(TRIP, "10", items=["all=9"])
    edited = saved(typed_bill(TRIP, "10", items=["wine: all=9"]), TRIP, old, {"Ana": 10**10})
    assert (edited.parts, edited.terms.items[0].label) == (old.parts, "wine")


def test_a_new_price_moves_the_shares():
    old = bill(TRIP, "10", items=["Ana=5", "Ben=5"])
    edited = saved(typed_bill(TRIP, "10", items=["Ana=5", "Ben=15"]), TRIP, old)
    assert shares(edited) == {"Ana": "2.50", "Ben": "7.50"}


def test_terms_are_kept_only_where_the_parts_do_not_tell_them():
    assert bill(TRIP, "10", "Ana=4, Ben=6", Split.EXACT).terms is None
    assert bill(TRIP, "10").terms.split is Split.EVEN


@pytest.mark.parametrize(
    ("borrower", "fields", "field"),
    [
        ("Ben", {"amount": "-5"}, "amount"),
        ("Ana", {"amount": "5"}, "sharers"),
        ("Ben", {"amount": "5", "rate": "2"}, "rate"),
    ],
)
def test_a_loan_that_makes_no_sense_is_refused(borrower, fields, field):
    with pytest.raises(LedgerError) as refusal:
        saved(TypedEntry(Kind.LOAN, [("Ana", "")], [(borrower, "")], fields), TRIP)
    assert refusal.value.field == field
