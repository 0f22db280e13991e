"""Agreeing a plan in the shell, and what `settle`, the message and the page then say."""

from pathlib import Path

import pytest
import time_machine

from tests.cli.shell import answer, invoke, run
from tests.cli.test_settling import paying

LINES = ["Ben>Ana 30.00", "Cai>Ana 30.00"]


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel("2026-12-05 12:00") as traveller:
        run("new g --currency EUR --member Ana --member Ben --member Cai")
        run("expense g 90 --by Ana --date 2026-11-20")
        yield traveller


def sent():
    run("export g -o g.html --force")
    return run("settle g --message"), Path("g.html").read_text("utf-8")


def test_looking_and_sending_agree_nothing():
    for line in ("settle g", "settle g --replan", "settle g --on today"):
        run(line)
    assert all("Plan of 5 Dec 2026." in text for text in sent())
    assert answer("settle g")[0]["agreed"] is None


def test_the_agreed_lines_are_shown_everywhere_while_transfers_clears_today(clock):
    run("settle g --accept")
    clock.move_to("2026-12-08 12:00")
    run("expense g 9 --by Ben --note coffee")
    run("pay g Cai Ana 30")
    (plan,) = answer("settle g --accept")
    assert (plan["agreed"]["date"], paying(plan["agreed"])) == ("2026-12-05", LINES[:1])
    assert paying(plan) == ["Ben>Ana 24.00", "Cai>Ana 3.00"]
    for text in (run("settle g"), *sent()):
        assert "5 Dec 2026." in text and "Already paid: Cai to Ana, 30.00 EUR." in text
        assert "Not included: Ben paid 9.00 EUR for 3 (coffee)." in text
    assert "Ben pays Ana  30.00 EUR" in run("settle g") and "24.00" not in run("settle g")
    assert "Ben to Ana: 24.00, was 30.00" in invoke("settle g").stderr
    assert "Left for the next plan</td>" in sent()[1]


def test_a_new_plan_names_the_lines_that_change_and_the_plan_that_it_replaces(clock):
    run("settle g --accept")
    clock.move_to("2026-12-08 12:00")
    run("loan g Ana Ben 5")
    changed = run("settle g --replan").partition("have changed:")[2]
    assert changed.split() == ["Ben", "to", "Ana:", "35.00,", "was", "30.00"]
    dates = "Plan of 8 Dec 2026. It replaces the plan of 5 Dec 2026."
    assert all(dates in text for text in sent())
    run("undo g")
    assert paying(answer("settle g")[0]["agreed"]) == LINES


def test_accepting_other_terms_replaces_a_plan_as_it_did_in_release_1_1():
    run("settle g --accept")
    (plan,) = answer("settle g --via Ben --accept")
    assert paying(plan["agreed"]) == paying(plan) == ["Ben>Ana 60.00", "Cai>Ben 30.00"]


def test_a_month_is_closed_and_the_next_one_needs_replan_while_it_is_unpaid():
    run("expense g 12 --by Ben")
    assert paying(answer("settle g --on '30 Nov'")[0]) == LINES
    assert "Covers the bills up to 30 Nov 2026" in run("settle g --on '30 Nov' --accept")
    assert "--replan" in invoke("settle g --on today --accept").stderr
    assert paying(answer("settle g")[0]["agreed"]) == LINES
    (plan,) = answer("settle g --on today --replan")
    assert paying(plan["agreed"]) == ["Ben>Ana 22.00", "Cai>Ana 34.00"]
    assert "not a date" in invoke("settle g --on soon").stderr


def test_nothing_is_agreed_up_to_a_date_once_everyone_is_settled():
    run("expense g 180 --by Ben=90 --by Cai=90")
    result = invoke("settle g --on '30 Nov' --round 7 --accept")
    assert "Everyone is settled today" in result.stdout and "nothing new" in result.stderr
    assert answer("settle g")[0]["transfers"] == []


def test_the_message_and_the_page_say_that_a_question_is_open():
    run("settle g --accept")
    assert not any("may change" in text for text in sent())
    run(f"edit g {answer('entries g', 'entries')[0]['id']} --amount 99")
    assert all("1 question about the books is still open" in text for text in sent())


def test_leave_says_what_it_adds_to_the_agreed_lines():
    run("settle g --accept")
    assert "This includes" not in run("leave g Cai")
    run("expense g 9 --by Ben")
    assert "This includes 3.00 EUR that Cai owes from after the plan" in run("leave g Cai")
