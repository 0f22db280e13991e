import re
from pathlib import Path

import pytest

from tests.cli.shell import answer, invoke, run
from tests.ledger import balances, leave, lend, pay


def newest(group="trip"):
    return answer(f"entries {group}", "entries")[0]


def shares():
    return {part["member"]: part["share"] for part in newest()["parts"] if part["share"] != "0.00"}


def test_the_json_of_entries_and_rules(trip):
    loan = lend(trip, "Ana", "Ben", "5", note="bus", date="2026-01-02")
    assert newest() == {
        **{"id": loan.id, "date": "2026-01-02", "kind": "loan", "note": "bus", "category": ""},
        **{"currency": "EUR", "amount": "5.00"},
        "parts": [
            {"member": "Ana", "paid": "5.00", "share": "0.00"},
            {"member": "Ben", "paid": "0.00", "share": "5.00"},
        ],
    }
    run("expense trip 900 --by Ana --note rent --date 2262-01-31 --every month")
    (rule,) = answer("recurring trip", "rules")
    run(f"edit trip {rule['id'][:6]} --amount 930 --every quarter")
    expected = {"note": "rent", "amount": "930.00", "every": "quarter", "next": "2262-01-31"}
    assert answer("recurring trip", "rules")[0].items() >= expected.items()
    assert answer(f"recurring trip --stop {rule['id'][:6]}", "rules") == []


@pytest.mark.parametrize(
    ("made", "edit", "expected"),
    [
        (
            "110 --item Ana=60 --item 'wine: Ana,Ben=40'",
            "--note x",
            {"Ana": "88.00", "Ben": "22.00"},
        ),
        ("110 --item Ana=60 --item Ana,Ben=40", "--amount 100", {"Ana": "80.00", "Ben": "20.00"}),
        ("110 --item Ana=60 --item Ben=40", "--split even", {"Ana": "55.00", "Ben": "55.00"}),
        ("10 --for Ben", "--item Cai=4 --item Dan=1", {"Cai": "8.00", "Dan": "2.00"}),
        (
            "9 --split shares --for Ben=2 --for Cai",
            "--for Dan=8 --for Cai=1",
            {"Dan": "8.00", "Cai": "1.00"},
        ),
        ("9 --for Ben", "--for Cai --for Eve", {"Cai": "3.00", "Eve": "6.00"}),
        ("9 --for Ben --for Eve", "--split even", {"Ben": "4.50", "Eve": "4.50"}),
        ("9 --for Ben --currency CHF --rate 2", "--amount 10", {"Ben": "20.00"}),
        ("9 --for Ben --currency CHF --rate 2", "--currency GBP", {"Ben": "9.00"}),
    ],
)
def test_an_edit_changes_what_it_names_and_keeps_the_rest(trip, made, edit, expected):
    run("member set trip Eve --weight 2")
    run(f"expense trip {made} --by Ana")
    run(f"edit trip {newest()['id'][:5]} {edit}")
    assert shares() == expected and len(answer("entries trip", "entries")) == 1


def test_a_game_is_recorded_edited_and_deleted(trip):
    assert "booked to all" in invoke("game trip Ana=20+20:5 Ben=20:53 --absorb all").stderr
    assert (newest()["kind"], balances(trip)) == ("game", {"Ana": "-34.00", "Ben": "34.00"})
    run(f"edit trip {newest()['id']} ben=20:44 Cai=10:20")
    assert balances(trip) == {"Ana": "-34.00", "Ben": "24.00", "Cai": "10.00"}
    assert trip.records.summary(trip.standing.currency).total == 0
    run(f"delete trip {newest()['id'][:4]}")
    assert balances(trip) == {}


def test_an_id_that_is_not_unique_is_refused(trip):
    firsts = [lend(trip, "Ana", "Ben", "1").id[0] for _ in range(17)]
    assert "More than one" in invoke(f"delete trip {max(firsts, key=firsts.count)}").stderr


def test_an_edit_that_makes_a_former_member_owe_asks_first(trip):
    loan = lend(trip, "Ana", "Ben", "5")
    leave(trip, "Ben")
    refused = invoke(f"edit trip {loan.id} --amount 6", input="n\n")
    assert "Ben has left, and would owe 1.00 EUR" in refused.stderr and balances(trip) == {}
    invoke(f"edit trip {loan.id} --amount 6", input="y\n")
    assert balances(trip)["Ben"] == "-1.00"


def test_an_identical_bill_gets_a_notice_and_counts(trip):
    lines = [f"expense trip 5 --by Ana --note {note}" for note in ("tea", "cake", "Tea")]
    assert ["Both count" in invoke(line).stderr for line in lines] == [False, False, True]
    assert balances(trip)["Ana"] == "12.00"


@pytest.mark.parametrize(
    ("words", "amounts"),
    [
        (">100", ["100.01", "5000"]),
        ("'>= 100' ", ["100.00", "100.01", "5000"]),
        ("<100", ["20.00"]),
        ("20..100", ["20.00", "100.00"]),
        ("2026-02..2026-03", ["100.00", "100.01"]),
        ("2026-01-31..2026-02-01", ["20.00", "100.00"]),
        ("'>2026-02 cai'", ["100.01"]),
        ("..2026-01", ["20.00"]),
        ("wait...", []),
    ],
)
def test_the_filter_takes_amounts_and_dates(trip, words, amounts):
    lend(trip, "Ana", "Ben", "20", date="2026-01-31")
    pay(trip, "Ana", "Cai", "100", date="2026-02-01")
    lend(trip, "Ana", "Cai", "100.01", date="2026-03-31")
    lend(trip, "Ana", "Ben", "5000", date="2026-04-01", currency="JPY")
    found = answer(f"entries trip --filter {words}", "entries")
    assert [entry["amount"] for entry in reversed(found)] == amounts


def test_a_group_is_renamed_archived_deleted_and_brought_back(trip, home):
    lend(trip, "Ana", "Ben", "5")
    trip.close()
    run("new club")
    assert "exists already" in invoke("group rename trip Club").stderr
    run("group rename trip Alps")
    assert "Ana, Ben, Cai +2" in run("list") and "unsettled" in run("list")
    run("group archive alps")
    assert [each["name"] for each in answer("list", "groups")] == ["club"]
    invoke("group delete alps", input="y\n")
    assert [each.name for each in home.glob("trash/*/*")] == ["Alps.sqlite"]
    run("group restore alps")
    assert (
        "Alps" in run("list")
        and "sound" in run("check alps")
        and newest("alps")["amount"] == "5.00"
    )


def test_a_later_export_is_named_and_then_replaces(trip):
    for amount in (900, 930):
        Path("flat.csv").write_text(f"borrower,lender,amount,note\nBen,Ana,{amount},rent\n")
        warning = invoke("import flat.csv trip").stderr
    assert "Ana lent Ben 900.00 EUR (rent)" in warning and "--replace" in warning
    assert "Removed or corrected 1 entry" in run("import flat.csv trip --replace")
    assert balances(trip)["Ana"] == "930.00"


def test_two_machines_share_join_disagree_and_choose(trip, tmp_path):
    def there(line):
        return invoke(line, env={"LEDGER_TUI_HOME": str(tmp_path / "laptop")})

    loan = lend(trip, "Ana", "Ben", "5", note="bus")
    run("sync trip shared --as Ana")
    there("sync flat shared --as Ben")
    Path("shared").rename("unplugged")
    run(f"edit trip {loan.id} --amount 6")
    there(f"edit flat {loan.id} --amount 7")
    Path("unplugged").rename("shared")
    there("sync flat")
    told = invoke("sync trip")
    assert "Ben  Edited" in told.stdout and "changed “bus” differently" in told.stderr
    assert newest()["conflict"] and re.search("7.00 EUR +6.00 EUR", run("conflicts trip"))
    assert "then Ana is owed 6.00 and" in run("questions trip") and "conflicts" not in run("--help")
    (conflict,) = answer("conflicts trip", "conflicts")
    versions = [(each["who"], each["entry"]["amount"]) for each in conflict["versions"]]
    assert (conflict["id"], versions) == (loan.id, [("Ben", "7.00"), ("Ana", "6.00")])
    run(f"conflicts trip {loan.id[:4]} --choose 2")
    assert there("sync flat").stderr == "" and "Ana (new) Chose" in " ".join(
        there("history flat").stdout.split()
    )
    Path("shared").rename("unplugged")
    offline = invoke("loan trip Ana Ben 1")
    assert (offline.exit_code, balances(trip)["Ana"]) == (0, "7.00")
    assert (
        "Going on with this copy alone" in offline.stderr
        and "Nothing was saved" not in offline.stderr
    )


def test_a_group_that_stops_syncing_sends_nothing_more(trip):
    run("sync trip shared")
    assert "no longer shared" in run("sync trip --stop")
    sent = sorted(Path("shared").iterdir())
    run("loan trip Ana Ben 5")
    assert sorted(Path("shared").iterdir()) == sent


def test_redo_brings_back_what_undo_took(trip):
    run("loan trip Ana Ben 5")
    run("undo trip")
    assert run("redo trip").startswith("Redid:") and balances(trip)["Ana"] == "5.00"


def test_rules_and_statements_are_listed_as_text(trip):
    assert "No bill repeats" in invoke("recurring trip").stderr
    run("expense trip 900 --by Ana --note rent --date 2262-01-31 --every month")
    assert re.search(r"rent +900.00 EUR +every month +next 31 Jan 2262", run("recurring trip"))
    lend(trip, "Ana", "Ben", "5", note="bus")
    pay(trip, "Ben", "Ana", "2")
    assert re.search(r"bus +-5.00 +owes +5.00 EUR\n.*\+2.00 +owes +3.00", run("statement trip Ben"))


def test_the_shell_completes_an_entrys_id(trip):
    loan = lend(trip, "Ana", "Ben", "5")
    words = {"COMP_WORDS": f"ledger-tui edit trip {loan.id[:2]}", "COMP_CWORD": "3"}
    env = {"_LEDGER_TUI_COMPLETE": "bash_complete", **words}
    assert invoke("", env=env, prog_name="ledger-tui").stdout == f"plain,{loan.id[:8]}\n"


def test_a_file_with_no_totals_is_not_expected_to_match_a_group_with_entries(trip):
    lend(trip, "Ana", "Ben", "5")
    Path("loans.csv").write_text("borrower,lender,amount\nBen,Ana,7\n")
    for _ in range(2):
        assert "match" not in invoke("import loans.csv trip").output
