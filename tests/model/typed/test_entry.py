from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_entry import TypedEntry
from tests.model.support import bill, person, saved, shares, standing_of, typed_bill

TRIP = standing_of()
FAMILY = standing_of(person("Ana", 2), "Ben", "Cai", person("Kid", "0.5"), person("Baby", 0))


@pytest.mark.parametrize(
    ("own", "amount", "stated", "label"),
    [
        ("EUR", "£20", "", "20.00 GBP"),
        ("EUR", "40 chf", "", "40.00 CHF"),
        ("EUR", "1500円", "", "1,500 JPY"),
        ("EUR", "Rp 50.000", "", "50,000.00 IDR"),
        ("EUR", "$20 CAD", "", "20.00 CAD"),
        ("EUR", "$20", "AUD", "20.00 AUD"),
        ("EUR", "0.001 BTC", "", "0.001000 BTC"),
        ("EGP", "£20", "", "20.00 EGP"),
        ("NOK", "kr 20,-", "", "20.00 NOK"),
        ("", "£20", "", "20.00"),
        ("", "20 GBP", "", "20.00 GBP"),
    ],
)
def test_a_sign_in_the_amount_names_the_currency(own, amount, stated, label):
    entry = bill(standing_of(code=own), amount, currency=stated)
    assert entry.currency.label(entry.total) == label


@pytest.mark.parametrize(
    ("amount", "stated", "reason"),
    [
        ("$20", "", "could be USD or CAD"),
        ("¥500", "", "could be JPY or CNY"),
        ("20 kr", "", "could be SEK or NOK"),
        ("£20", "EUR", "says £, but the currency says EUR"),
        ("40 CHF", "USD", "says CHF, but the currency says USD"),
        ("€5+£20", "", "one currency"),
        ("40 EUT", "", "not an amount"),
    ],
)
def test_a_currency_is_never_guessed(amount, stated, reason):
    with pytest.raises(LedgerError, match=reason) as refusal:
        bill(TRIP, amount, currency=stated)
    assert refusal.value.field == "amount"


def test_a_pound_is_not_taken_for_sterling_in_a_group_that_has_another():
    standing = standing_of(entries=[bill(TRIP, "5 EGP")])
    with pytest.raises(LedgerError, match="could be EGP or GBP"):
        bill(standing, "£20")


@pytest.mark.parametrize(
    ("split", "among", "expected"),
    [
        (Split.SHARES, "Ana=18+4, Ben=8", ["66.00", "24.00"]),
        (Split.SHARES, "Ana=1.500, Ben=1", ["54.00", "36.00"]),
        (Split.SHARES, "Ana=1,500, Ben=3,000", ["30.00", "60.00"]),
        (Split.SHARES, "Ana=0.125, Ben=0.875", ["11.25", "78.75"]),
        (Split.SHARES, "Ana=1/3, Ben=2/3", ["30.00", "60.00"]),
        (Split.SHARES, "Ana=11/8, Ben=1000-1.3750", ["0.12", "89.88"]),
        (Split.PERCENT, "Ana=100/3, Ben=100/3, Cai=100/3", ["30.00"] * 3),
        (Split.PERCENT, "Ana=50%, Ben=100/6, Cai", ["45.00", "15.00", "30.00"]),
        (Split.PERCENT, "Ana=12.500, Ben=80%+7.5%", ["11.25", "78.75"]),
        (Split.EXACT, "Ana=18+4, Ben", ["22.00", "68.00"]),
    ],
)
def test_values_share_the_arithmetic_of_amounts_and_reopen(split, among, expected):
    entry = bill(TRIP, "90", among, split)
    assert list(shares(entry).values()) == expected
    assert saved(TypedEntry.of(entry, TRIP), TRIP).parts == entry.parts


@pytest.mark.parametrize(
    ("split", "among", "reason"),
    [
        (Split.SHARES, "Ana=1,500, Ben=900", "1500 or 1.5"),
        (Split.SHARES, "Ana=1.200, Ben=45", "1200 or 1.2"),
        (Split.SHARES, "Ana=-1/3, Ben=1", "negative"),
        (Split.PERCENT, "Ana=100/3, Ben=100/3, Cai=33", "0.333% short"),
        (Split.PERCENT, "Ana=50, Ben, Cai", "Give each a percentage"),
        (None, "Ana=2, Ben=1", "Values need a split"),
    ],
)
def test_values_are_never_guessed(split, among, reason):
    with pytest.raises(LedgerError, match=reason) as refusal:
        bill(TRIP, "90", among, split)
    assert refusal.value.field == "sharers"


def test_thirds_are_exact_whatever_odd_cents_came_before():
    typed = typed_bill(TRIP, "90", "Ana=100/3, Ben=100/3, Cai", Split.PERCENT)
    entry = saved(typed, TRIP, rounded={"Ana": 10**10, "Cai": -(10**10)})
    assert set(shares(entry).values()) == {"30.00"}


@pytest.mark.parametrize(
    ("among", "stored", "expected"),
    [
        ("", Split.SHARES, {"Ana": "40.00", "Ben": "20.00", "Cai": "20.00", "Kid": "10.00"}),
        ("Ana, Ben", Split.SHARES, {"Ana": "60.00", "Ben": "30.00"}),
        ("Ben, Cai, Baby", Split.EVEN, {"Ben": "45.00", "Cai": "45.00"}),
        ("Baby", Split.EVEN, {"Baby": "90.00"}),
    ],
)
def test_with_no_split_given_a_bill_follows_the_usual_shares(among, stored, expected):
    entry = bill(FAMILY, "90", among)
    assert (entry.as_typed().split, shares(entry)) == (stored, expected)


def test_an_even_split_that_was_asked_for_stays_even_and_reopens_so():
    entry = bill(FAMILY, "90", "Ana, Ben", Split.EVEN)
    again = saved(TypedEntry.of(entry, FAMILY), FAMILY)
    assert shares(entry) == shares(again) == {"Ana": "45.00", "Ben": "45.00"}


def test_a_newcomer_has_one_share_and_a_loan_ignores_shares():
    draft = typed_bill(FAMILY, "90", "Ana, Dora").draft(FAMILY, lambda _: True)
    assert [weight for _, weight in draft.terms.weights] == [2, 1]
    loan = TypedEntry(Kind.LOAN, [("Ana", "")], [("Baby", "")], {"amount": "5"})
    assert shares(saved(loan, FAMILY)) == {"Baby": "5.00"}


@pytest.mark.parametrize(
    ("amount", "items", "expected"),
    [
        ("110", ["Ana=60", "wine: Ana,Ben=40"], ["88.00", "22.00"]),
        ("90", ["Ana=60", "wine: Ana,Ben=40"], ["72.00", "18.00"]),
        ("-50", ["Ana=60", "wine: Ana,Ben=40"], ["-40.00", "-10.00"]),
        ("", ["Ana=12,50", "", "at 8:30: bread: ALL=3"], ["13.50", "1.00", "1.00"]),
        ("", ["Ana=10", "Ben=10", "coupon: Ben=-4"], ["10.00", "6.00"]),
        ("", ["all=1", "all=1", "all=1"], ["1.00"] * 3),
        ("", ["Ana=1000円", "Ben=500"], ["1000", "500"]),
    ],
)
def test_what_a_bill_has_beyond_its_items_follows_the_subtotals(amount, items, expected):
    assert list(shares(bill(TRIP, amount, items=items)).values()) == expected


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"items": ["wine 40"]}, "not an item"),
        ({"items": ["wine: =40"]}, "not an item"),
        ({"items": ["Ana=1, Ben=2"]}, "not an item"),
        ({"items": ["wine: Ann=40"]}, "“Ann” is not a member"),
        ({"items": ["Ana, ana=40"]}, "named twice"),
        ({"items": ["Ana="]}, "amount is needed"),
        ({"items": ["Ana=0"]}, "above zero"),
        ({"items": ["Ana=9", "Ben=-1"]}, "less than zero"),
        ({"items": ["Ana=9"], "split": Split.EVEN}, "no other split"),
        ({"items": ["Ana=9"], "among": "Ben"}, "no other split"),
        ({"split": Split.ITEMS}, "at least one item"),
    ],
)
def test_items_that_cannot_be_shared_are_refused(changes, reason):
    with pytest.raises(LedgerError, match=reason) as refusal:
        bill(TRIP, "10", **changes)
    assert refusal.value.field == "items"


def test_all_includes_someone_who_joins_on_a_later_line():
    draft = typed_bill(TRIP, "", items=["all=8", "Dora=1"]).draft(TRIP, lambda _: True)
    assert draft.terms.items[0].members == ("Ana", "Ben", "Cai", draft.newcomers[0].id)


AWKWARD = ["Ana", "All", "Smith, J.", "Dr: No", "x=y"]


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["", "wine: ", "a=b, c: ", "8:30: ", "Ana: "]),
            st.lists(st.sampled_from(AWKWARD), min_size=1, unique=True),
            st.integers(1, 9999),
        ),
        min_size=1,
        max_size=4,
    )
)
def test_items_reopen_as_they_were_whatever_the_names(lines):
    standing = standing_of(*AWKWARD)
    items = [f"{label}{','.join(names)}={cents}/100" for label, names, cents in lines]
    entry = bill(standing, "77.77", items=items)
    assert entry.terms.items == tuple((label[:-2], tuple(who), n) for label, who, n in lines)
    assert replace(saved(TypedEntry.of(entry, standing), standing), id=entry.id) == entry
