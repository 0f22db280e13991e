from collections import Counter
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.entries.split import apportion

AMOUNTS = st.integers(-(10**14), 10**14)


@given(AMOUNTS, st.lists(st.integers(1, 1000), min_size=1, max_size=9))
def test_shares_sum_to_the_amount_and_lie_within_a_cent_of_exact(amount, weights):
    parts = apportion(amount, [(str(i), weight) for i, weight in enumerate(weights)], {})
    assert sum(part.share for part in parts) == amount
    for part, weight in zip(parts, weights, strict=True):
        assert abs(part.share - Fraction(amount * weight, sum(weights))) < 1


@given(st.lists(st.integers(1, 10_000), max_size=40), st.integers(2, 7))
def test_even_bills_never_leave_two_people_more_than_a_cent_apart(bills, size):
    everyone = [(str(i), 1) for i in range(size)]
    rounded, totals = Counter(), Counter(dict.fromkeys(dict(everyone), 0))
    for bill in bills:
        for part in apportion(bill, everyone, rounded):
            rounded[part.member] += part.rounding
            totals[part.member] += part.share
        assert max(totals.values()) - min(totals.values()) <= 1
