import shlex
from pathlib import Path

import pytest

from ledger_tui.group.samples import sample_path
from tests.cli.shell import answer, invoke, run
from tests.ledger import balances, lend


@pytest.fixture
def odd(trip):
    for loan in ("Ana Ben 10.20", "Cai Dan 19.90", "Ana Dan 0.15"):
        lend(trip, *loan.split())
    return trip


def paying(plan):
    return sorted(f"{each['from']}>{each['to']} {each['amount']}" for each in plan["transfers"])


def test_rounding_previews_until_it_is_accepted(odd):
    before = odd.path.read_bytes()
    (plan,) = answer("settle trip --round 1")
    assert paying(plan) == ["Ben>Ana 10.00", "Dan>Cai 20.00"] and plan["optimal"]
    differences = {"Ana": "-0.35", "Ben": "0.20", "Cai": "0.10", "Dan": "0.05", "Eve": "0.00"}
    assert plan.pop("differences") == differences and odd.path.read_bytes() == before
    assert "Ana  gives up  0.35" in run("settle trip --round 1 --accept")
    (after,) = answer("settle trip")
    assert after["agreed"]["transfers"] == plan["transfers"] and after | {"agreed": None} == plan
    assert answer("entries trip", "entries")[0]["kind"] == "rounding"


def test_a_converted_currency_gets_no_plan_and_the_others_keep_theirs(trip):
    lend(trip, "Ana", "Ben", "100", currency="CHF")
    lend(trip, "Ana", "Ben", "500", currency="JPY")
    plans = answer("settle trip --rate chf=1.07 --round 0.05")
    assert [(each["currency"], paying(each)) for each in plans] == [
        ("EUR", ["Ben>Ana 107.00"]),
        ("JPY", ["Ben>Ana 500"]),
    ]


def test_a_treasurers_plan_stays_until_it_is_given_up(odd):
    (plan,) = answer("settle trip --via Eve --accept")
    assert (len(plan["transfers"]), plan["lower_bound"], plan["optimal"]) == (4, 3, False)
    assert answer("settle trip") == [plan]
    assert answer("settle trip --replan") == answer("settle trip") != [plan]


def test_a_file_can_be_previewed_but_not_accepted():
    file = shlex.quote(str(sample_path("paper")))
    assert "Eve" in run(f"settle {file} --round 5 --via Ana")
    assert "only read" in invoke(f"settle {file} --accept").stderr


def test_the_message_and_the_page_have_every_currency_and_how_to_pay(odd):
    lend(odd, "Ana", "Ben", "7", currency="CHF")
    run("member set trip Ana --pay-to paypal:ana --pay-to text:cash")
    run("member set trip Ana --pay-to text:")
    run("export trip -o trip.html")
    for text in (run("settle trip --message"), Path("trip.html").read_text(encoding="utf-8")):
        assert "paypal.me/ana/7.00CHF" in text and "19.90" in text and "cash" not in text


def test_leaving_leads_with_the_leavers_payment_and_misses_no_currency(trip):
    for loan in ("Ana Ben 7", "Ana Cai 5"):
        lend(trip, *loan.split())
    lend(trip, "Ana", "Dan", "9", currency="CHF")
    assert run("leave trip Ben").splitlines()[1] == "  1  Ben pays Ana 7.00 EUR"
    assert run("leave trip Dan") == "CHF: Dan can leave once\n  1  Dan pays Ana 9.00 CHF\n"
    assert "no payment" in run("leave trip Eve")


def test_a_payment_with_a_rate_warns_that_the_foreign_debt_stays(trip):
    lend(trip, "Ana", "Ben", "50", currency="CHF")
    warning = invoke("pay trip Ben Ana 50 --currency CHF --rate 1.07").stderr
    assert "Ben still owes 50.00 CHF" in warning and "leave out the rate" in warning
    assert balances(trip)["Ana"] == "-53.50"


def test_a_bill_dated_ahead_is_named_beside_the_json(trip):
    lend(trip, "Ana", "Ben", "5", date="2262-01-01")
    assert "dated after today" in invoke("settle trip --json").stderr
    assert "dated after today" in run("settle trip")
