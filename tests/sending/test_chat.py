from dataclasses import replace

import time_machine

from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.sending import message
from tests.sending.support import CHF, IBAN, trip


@time_machine.travel("2026-12-05 12:00")
def test_the_message_has_every_currency_how_to_pay_and_the_remarks():
    _, standing, (euros, rupees) = trip()
    plans = [replace(euros, remarks=("Rounded to 1.00.",)), Settlement(CHF, (), 0), rupees]
    assert message("Lakes", standing, plans).splitlines() == [
        "Lakes, EUR: 2 transfers, the proven minimum",
        "Plan of 5 Dec 2026.",
        "Ben pays Zoë 27.00 EUR",
        f"  IBAN: {IBAN}",
        "  Account holder: Zoë Maier",
        "  PayPal: https://paypal.me/zoe/27.00EUR",
        "Cai (with Dan) pays Zoë 153.00 EUR",
        f"  IBAN: {IBAN}",
        "  Account holder: Zoë Maier",
        "  PayPal: https://paypal.me/zoe/153.00EUR",
        "Rounded to 1.00.",
        "",
        "Lakes, INR: 1 transfer, the proven minimum",
        "Plan of 5 Dec 2026.",
        "Zoë pays Ben 1,250.00 INR",
        "  UPI: ben@okbank",
        "  How to pay: Cash is fine",
    ]


def test_a_plan_without_a_proof_is_not_called_a_minimum():
    _, standing, (euros, _) = trip()
    text = message("Lakes", standing, [replace(euros, lower_bound=1, treasurer="Zoë")])
    assert "minimum" not in text
    assert text.startswith("Lakes: 2 transfers")
    assert text.endswith("Everyone pays, or is paid by, Zoë.\n")


def test_a_settled_group_says_so_once():
    _, standing, plans = trip()
    settled = [Settlement(plan.currency, (), 0) for plan in plans]
    assert message("Lakes", standing, settled) == "Lakes: everyone is settled\n"
