"""A plan on other terms loses no cent."""

from decimal import Decimal

import pytest

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import PlanOptions, Proposal, convert, through_treasurer
from ledger_tui.model.settling.settlement import Settlement, numbered

EUR, CHF = Currency("EUR", 2), Currency("CHF", 2)


def test_a_treasurer_handles_even_one_cent_and_nobody_who_is_settled():
    lines = through_treasurer({"a": 1, "b": -1, "c": 0, "d": -7, "t": 7}, "t")
    assert lines == numbered([[("b", "t", 1), ("d", "t", 7), ("t", "a", 1)]])


def test_nothing_is_rounded_or_converted_unasked():
    assert (PlanOptions().unit_in(EUR), PlanOptions().currencies(EUR, [CHF])) == (1, [CHF])
    assert PlanOptions(rates={CHF: Decimal(2)}).currencies(EUR, [CHF]) == [EUR]


@pytest.mark.parametrize(("rate", "why"), [(0, "more than zero"), (10**13, "limit")])
def test_a_rate_can_neither_wipe_out_a_debt_nor_pass_the_limit(rate, why):
    with pytest.raises(LedgerError, match=why) as refusal:
        convert({"a": 100, "b": -100}, CHF, Decimal(rate), EUR)
    assert refusal.value.field == "rate"


def test_a_conversion_or_a_rounding_alone_has_to_be_booked():
    plan, francs = Settlement(EUR, (), 0), convert({"a": 1, "b": -1}, CHF, Decimal(2), EUR)
    proposals = [
        Proposal(plan, {}),
        Proposal(plan, {}, [francs]),
        Proposal(plan, {}, differences={"a": 1, "b": 2, "c": -3}),
    ]
    assert [each.books_anything for each in proposals] == [False, True, True]
    assert [each.largest_difference for each in proposals] == [0, 0, 3]
