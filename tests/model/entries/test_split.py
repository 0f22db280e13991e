from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.entries.entry import ROUNDING_SCALE, Item, Part, Split, Terms
from ledger_tui.model.entries.split import apportion, parts_for, spread_rest, subtotals
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency

EUR, JPY = Currency("EUR", 2), Currency("JPY", 0)
AMOUNTS = st.integers(-(10**14), 10**14)


@given(AMOUNTS, st.lists(st.integers(1, 1000), min_size=1, max_size=9))
def test_shares_sum_to_the_amount_and_lie_within_a_cent_of_exact(amount, weights):
    parts = apportion(amount, [(str(i), weight) for i, weight in enumerate(weights)], {})
    assert sum(part.share for part in parts) == amount
    for part, weight in zip(parts, weights, strict=True):
        above = part.share - Fraction(amount * weight, sum(weights))
        assert abs(above) < 1
        assert abs(part.rounding - above * ROUNDING_SCALE) < 1
        assert (part.paid, type(part.rounding)) == (0, int)


@given(st.lists(st.integers(1, 10_000), max_size=40), st.integers(2, 7))
def test_even_bills_never_leave_two_people_more_than_a_cent_apart(bills, size):
    everyone = [(str(i), 1) for i in range(size)]
    rounded, totals = Counter(), Counter(dict.fromkeys(dict(everyone), 0))
    for bill in bills:
        for part in apportion(bill, everyone, rounded):
            rounded[part.member] += part.rounding
            totals[part.member] += part.share
        assert max(totals.values()) - min(totals.values()) <= 1


def test_the_odd_cent_goes_to_the_largest_remainder_and_never_to_an_exact_share():
    weights = [("Ana", Decimal("0.5")), ("Ben", Fraction(1, 3)), ("Cai", Fraction(1, 6))]
    assert [part.share for part in apportion(10, weights, {})] == [5, 3, 2]
    behind = {"Ana": -9 * ROUNDING_SCALE, "Ben": -ROUNDING_SCALE}
    assert [part.share for part in apportion(10, weights, behind)] == [5, 4, 1]


def terms(split=Split.SHARES, *weights, **changes):
    people = tuple(zip(("Ana", "Ben"), map(Decimal, weights or (1, 1)), strict=True))
    return replace(Terms(1000, EUR, (("Ana", 1000),), split, people), **changes)


@given(
    st.integers(1, 10**9),
    st.lists(
        st.tuples(st.sets(st.sampled_from("ABCDE"), min_size=1), st.integers(1, 10**6)), min_size=1
    ),
)
def test_an_itemised_bill_is_within_a_cent_of_each_persons_exact_part(amount, lines):
    items = tuple(Item("", tuple(sorted(who)), price) for who, price in lines)
    bill = terms(Split.ITEMS, amount=amount, payers=(("A", amount),), items=items)
    parts = parts_for(bill, EUR, {})
    assert sum(part.share for part in parts) == amount
    for part in parts:
        had = sum(Fraction(price, len(who)) for who, price in lines if part.member in who)
        assert abs(part.share - had * amount / sum(price for _, price in lines)) < 1


def test_the_rest_of_an_exact_split_is_spread_in_proportion():
    typed = [("Ana", 8000), ("Ben", 2000), ("Cai", 0)]
    assert spread_rest(11000, typed) == [("Ana", 8800), ("Ben", 2200), ("Cai", 0)]
    assert spread_rest(-30, [("Ana", -1), ("Ben", 0)]) == [("Ana", -30), ("Ben", 0)]
    for nothing_to_go_by in ([], [("Ana", 0)], [("Ana", 1), ("Ben", -1)]):
        with pytest.raises(LedgerError):
            spread_rest(100, nothing_to_go_by)


def test_a_rate_converts_the_total_once_and_the_payers_follow():
    yen = terms(currency=JPY, payers=(("Ben", 750), ("Cai", 250)), rate=Decimal("0.006125"))
    parts = [part[:3] for part in parts_for(yen, EUR, {})]
    assert parts == [("Ben", 460, 306), ("Cai", 153, 0), ("Ana", 0, 307)]


@pytest.mark.parametrize(
    "good",
    [terms(Split.PERCENT, 75, 25), terms(Split.EXACT, "7.5", "2.5"), terms(Split.SHARES, 3, 1)],
)
def test_each_split_gives_its_shares(good):
    assert [part.share for part in parts_for(good, EUR, {})] == [750, 250]


def test_a_subtotal_is_not_rounded():
    items = [Item("", ("Ana", "Ben"), 5), Item("", ("Ana",), 10)]
    assert subtotals(items) == {"Ana": Fraction(25, 2), "Ben": Fraction(5, 2)}


def test_hundreds_can_share_one_item():
    crowd = tuple(map(str, range(500)))
    weights = tuple((member, Decimal(1)) for member in crowd)
    bill = replace(terms(Split.ITEMS, items=(Item("", crowd, 5),)), weights=weights)
    assert [part.share for part in parts_for(bill, EUR, {})] == [0] + [2] * 500


def test_someone_with_no_share_has_no_part():
    assert parts_for(terms(Split.SHARES, 1, 0), EUR, {}) == (Part("Ana", 1000, 1000),)


@pytest.mark.parametrize(
    ("bad", "field", "reason"),
    [
        (terms(amount=0), "amount", "cannot be zero"),
        (terms(amount=10**14), "amount", "limit"),
        (terms(rate=Decimal(10**11)), "amount", "limit"),
        (terms(rate=Decimal(0)), "rate", "more than zero"),
        (terms(rate=Decimal(-1)), "rate", "more than zero"),
        (terms(Split.ITEMS, items=(Item("", ("Ana", "Ana"), 5),)), "items", "twice"),
        (terms(rate=Decimal("0.0001")), "rate", "comes to 0.00 EUR"),
        (terms(payers=()), "payers", "at least one"),
        (terms(weights=()), "sharers", "at least one"),
        (terms(payers=(("Ana", 500), ("Ana", 500))), "payers", "twice"),
        (terms(payers=(("Ana", 999),)), "payers", "add up to 9.99: 0.01 short of 10.00"),
        (terms(Split.EXACT, 7, 5), "sharers", "add up to 12.00: 2.00 more than 10.00"),
        (terms(Split.EXACT, "4.999", "5.001"), "sharers", "2 decimals"),
        (terms(Split.SHARES, 2, "-0.5"), "sharers", "negative"),
        (terms(Split.SHARES, 0, 0), "sharers", "above zero"),
        (terms(Split.PERCENT, 50, "49.5"), "sharers", "99.5%: 0.5% short"),
        (terms(Split.PERCENT, 50, "50.5"), "sharers", "100.5%: 0.5% too much"),
        (terms(Split.ITEMS, items=(Item("", (), 5),)), "items", "at least one"),
        (terms(Split.ITEMS), "items", "above zero"),
    ],
)
def test_terms_that_do_not_add_up_are_refused(bad, field, reason):
    with pytest.raises(LedgerError, match=reason) as refusal:
        parts_for(bad, EUR, {})
    assert refusal.value.field == field
