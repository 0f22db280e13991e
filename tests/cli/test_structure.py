from unittest.mock import patch

import pytest

from ledger_tui.group import library
from ledger_tui.group.samples import sample_path
from tests.cli.shell import answer, invoke, run
from tests.ledger import balances, lend, paper_example


def test_explain_gives_the_papers_sets(trip):
    paper_example(trip)
    pairs = [["Ana", "Eve"], ["Ben", "Dan"]]
    expected = {"active": 4, "zero_sum_sets": 3, "atomic": pairs, "more": False, "circles": pairs}
    assert answer("explain trip") == [{"currency": "EUR", **expected}]
    text = run("explain trip")
    assert "EUR: 4 unsettled − 2 circles = 2 transfers, the proven minimum" in text
    assert "Circle 1  Ana -10.00, Eve +10.00" in text


def test_a_settled_group_has_nothing_to_explain(trip):
    expected = {"active": 0, "zero_sum_sets": 0, "atomic": [], "more": False, "circles": []}
    assert answer("explain trip") == [{"currency": "EUR", **expected}]
    assert run("explain trip") == "EUR: everyone is settled\n"


def test_a_file_is_explained_with_a_household_under_its_payer():
    euros, francs = answer(f"explain '{sample_path('trip')}'")
    assert euros["atomic"] == [["Cai", "Eve"], ["Ana", "Ben", "Dan", "Fay", "Zoé"]]
    assert francs["circles"] == francs["atomic"] == [["Ana", "Ben", "Cai", "Dan"]]
    assert "No smaller group can settle alone" in run(f"explain '{sample_path('trip')}'")


def test_the_circles_are_querys_even_with_a_treasurer(trip):
    paper_example(trip)
    run("settle trip --via Cai --accept")
    assert sorted(answer("explain trip")[0]["circles"]) == [["Ana", "Eve"], ["Ben", "Dan"]]


def test_a_list_that_is_cut_short_says_so(tmp_path):
    rows = "".join(f"a{n},b{n},5\n" for n in range(15))
    (tmp_path / "loans.csv").write_text(f"borrower,lender,amount\n{rows}")
    (found,) = answer("explain loans.csv")
    assert (len(found["atomic"]), found["more"], len(found["circles"])) == (200, True, 15)
    assert "first 200; may be more" in run("explain loans.csv")


@pytest.mark.parametrize("names", ["Ana Ben", "ben ana"])
def test_even_acts_on_balances_in_one_undo_step(trip, names):
    paper_example(trip)
    before = balances(trip)
    assert "Ben forgave Ana 5.00" in run(f"even trip {names}")
    assert balances(trip) == {"Ana": "-5.00", "Dan": "-5.00", "Eve": "10.00"}
    run("undo trip")
    assert balances(trip) == before


def test_even_takes_a_currency(trip):
    lend(trip, "Ana", "Ben", "5")
    lend(trip, "Ana", "Ben", "7", currency="CHF")
    entry_id = answer("even trip Ana Ben --currency chf", "id")
    assert answer("entries trip", "entries")[0]["id"] == entry_id
    assert (balances(trip, "CHF"), balances(trip)) == ({}, {"Ana": "5.00", "Ben": "-5.00"})


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("Ana Dan", "one must owe"),
        ("Ana Cai", "one must owe"),
        ("Ana ana", "two different"),
        ("Ana Zed", "not a member"),
        ("Ana Ben --currency CHF", "one must owe"),
        ("Ana Ben --currency euros", "not a currency"),
    ],
)
def test_even_refuses_and_changes_nothing(trip, words, reason):
    paper_example(trip)
    before, result = balances(trip), invoke(f"even trip {words}")
    assert (result.exit_code, balances(trip)) == (1, before)
    assert reason in result.stderr


@pytest.mark.parametrize("name", ["even", "explain"])
def test_a_group_with_a_commands_name_opens(name):
    run(f"new {name}")
    with patch("ledger_tui.cli.root.launch") as launch:
        run(name)
    launch.assert_called_once_with(path=library.find(name))
