"""The message, the page and the other exports, and the plan that they hold."""

import pytest

from ledger_tui.model.errors import ConflictError
from ledger_tui.workflows import exporting
from tests.ledger import agreed, change, lend, shown_plan


def test_the_page_and_the_message_hold_every_currency_and_say_whom_nobody_can_pay(trip):
    lend(trip, "Ana", "Ben", "5")
    lend(trip, "Cai", "Dan", "7", currency="CHF")
    change(trip, "Ana", pay_to=(("paypal", "ana"),))
    page = exporting.file_of(trip, "html")
    for export in (page, exporting.message_of(trip, page.plans)):
        text = "".join(export.pieces)
        assert "5.00 EUR" in text and "7.00 CHF" in text
        assert export.missing.no_way_to_pay == ["Cai"]


def test_only_an_export_that_holds_a_plan_agrees_one_and_later_ones_keep_it(trip):
    lend(trip, "Ana", "Ben", "5")
    assert (exporting.agree_to(trip, exporting.file_of(trip, "csv")), agreed(trip)) == (
        ("", ()),
        None,
    )
    assert exporting.agree_to(trip, exporting.file_of(trip, "html")).summary
    lend(trip, "Ana", "Ben", "1")
    (plan,) = exporting.plans_to_send(trip)
    assert ([line.amount for line in plan.lines], agreed(trip)) == ([500], ["Ben>Ana 5.00"])


def test_a_plan_that_was_on_screen_before_a_change_is_not_sent(trip):
    lend(trip, "Ana", "Ben", "5")
    shown = shown_plan(trip)
    message = exporting.message_of(trip, [shown])
    lend(trip, "Ana", "Ben", "1")
    with pytest.raises(ConflictError):
        exporting.file_of(trip, "html", shown)
    with pytest.raises(ConflictError):
        exporting.agree_to(trip, message)
