"""A flat's everyday questions, asked from the shell."""

import datetime
import json
from decimal import Decimal

import pytest
import time_machine
from hypothesis import given, settings
from hypothesis import strategies as st

from ledger_tui.cli.root import cli
from ledger_tui.group import Group, library
from tests.cli.shell import answer, invoke, run
from tests.ledger import leave


@pytest.fixture(autouse=True)
def group():
    with time_machine.travel(datetime.datetime(2026, 12, 23, 12)):
        run("new g --currency EUR --member Ana --member Ben --member Cai")
        yield


@pytest.fixture
def year():
    run("expense g 30 --by Ana --note Café --category food --date 2025-03-05")
    run("expense g 23.40 --by Ben --note Łódź --category Food --date 2026-03-01")
    run("expense g 60 --by Ana --for Ana,Ben --note market --category food --date 2026-03-31")
    run("loan g Cai Ana 1250 --note deposit --date 2026-06-01")
    run("expense g 505 --by Cai --currency CZK --rate 0.04 --note tram --date 2026-06-02")
    run("expense g 900 --by Ben --currency CZK --note beer --date 2026-11-23")
    run("game g Ana=20:35 Ben=20:5 --note poker --date 2026-12-20")


def found(text):
    return {each["note"] for each in answer(f"entries g --filter '{text}'", "entries")}


def test_the_filter_reads_what_was_meant(year):
    expected = {
        "cafe": {"Café"},
        "CAFÉ": {"Café"},
        "lodz": {"Łódź"},
        "23,40": {"Łódź"},
        "€23.4": {"Łódź"},
        "23": {"Łódź"},
        "1,250.00": {"deposit"},
        "1 250,00": {"deposit"},
        "1,250": {"deposit"},
        "505": {"tram"},
        "20.20": {"tram"},
        "czk": {"tram", "beer"},
        "loan": {"deposit"},
        "food march": {"Łódź", "market"},
        "march 2025": {"Café"},
        "food 2025": {"Café"},
        "2026-03": {"Łódź", "market"},
        "2026-1": {"beer", "poker"},
        "1 june": {"deposit"},
        "june 2": {"tram"},
        "food ..1 march": {"Café", "Łódź"},
        "> june": {"beer", "poker"},
        "nov..mar": {"Łódź", "market"},
        "2 mar..1 mar": {"Café", "Łódź"},
        "march 2025..june 2025": {"Café"},
        "31 mar..2026-06-01": {"market", "deposit"},
        '"mar"': {"market"},
        "31 feb": set(),
    }
    assert {text: found(text) for text in expected} == expected


def test_a_member_called_may_is_not_a_month():
    run("loan g May Ana 5 --add --note hers")
    run("loan g Ben Ana 5 --note spring --date 2026-05-05")
    assert (found("may"), found("may 2026")) == ({"hers"}, {"spring"})


def test_any_filter_gives_an_answer_or_a_clear_error(year):
    pieces = ["..", "<", ">=", " ", '"', "march", "29 feb", "0001-01", "9999-12", "1e9", "9" * 30]

    @settings(max_examples=80)
    @given(st.lists(st.sampled_from([*pieces, "1", "-", "/", "0", "(", ")", "today"]), max_size=5))
    def check(parts):
        result = invoke(f"entries g '--filter={''.join(parts)}'")
        assert result.exit_code == 0 or result.stderr.startswith("Error: ")

    check()


def test_a_filtered_list_has_a_total_for_each_kind_and_currency(year):
    assert "Total, March 2026: 83.40 EUR spent" in invoke("entries g --filter march").stderr
    total = "20.20 EUR and 900.00 CZK spent, 1,250.00 EUR lent"
    assert total in invoke("entries g --filter june..nov").stderr


def test_the_summary_follows_the_filter(year):
    assert answer("summary g --filter 'food march'")[0] == {
        "currency": "EUR",
        "spent": "83.40",
        "members": {
            "Ana": {"paid": "60.00", "share": "37.80"},
            "Ben": {"paid": "23.40", "share": "37.80"},
            "Cai": {"paid": "0.00", "share": "7.80"},
        },
        "categories": {"Food": "83.40"},
        "months": {"2026-03": "83.40"},
        "games": {},
    }


def test_the_summary_has_every_currency_the_games_and_the_shares_of_a_category(year):
    euros, crowns = answer("summary g")
    assert (euros["spent"], crowns["spent"]) == ("133.60", "900.00")
    assert euros["games"] == {"Ana": "15.00", "Ben": "-15.00"}
    food = next(line for line in run("summary g").splitlines() if "113.40" in line)
    assert "Ana 47.80" in food and food.endswith("Cai 17.80")


def test_a_filtered_statement_keeps_the_true_balance(year):
    lines = answer("statement g ana --filter march", "lines")
    assert [(n["note"], n["effect"], n["balance"]) for n in lines] == [
        ("Łódź", "-7.80", "12.20"),
        ("market", "30.00", "42.20"),
    ]
    last = {line["currency"]: line["balance"] for line in answer("statement g ana", "lines")}
    assert last == {each["currency"]: each["balances"]["Ana"] for each in answer("balances g")}


@pytest.mark.parametrize("day", ["2020-01-01", "2026-03-01", "2026-06-01", "2026-11-23"])
def test_a_past_balance_is_the_sum_of_the_entries_until_then(year, day):
    run("member merge g Cai Ben")
    entries = [each for each in answer("entries g", "entries") if each["date"] <= day]
    for sheet in answer(f"balances g --on {day}"):
        parts = [p for e in entries if e["currency"] == sheet["currency"] for p in e["parts"]]
        nets = dict.fromkeys(("Ana", "Ben"), 0)
        for part in parts:
            nets[part["member"]] += Decimal(part["paid"]) - Decimal(part["share"])
        assert {name: Decimal(n) for name, n in sheet["balances"].items()} == nets
        assert sheet["active"] == sum(map(bool, nets.values()))


def test_a_past_balance_lists_someone_who_has_left_since():
    run("loan g Ana Cai 5 --date '1 June'")
    run("pay g Cai Ana 5")
    with Group.open(library.require("g")) as group:
        leave(group, "Cai")
    assert "Cai" not in answer("balances g")[0]["balances"]
    assert answer("balances g --on '1 June'")[0]["balances"]["Cai"] == "-5.00"


@pytest.mark.parametrize(
    "line",
    ["loan g Ana Ben 5", "pay g Ana Ben 5", "expense g 5 --by Ana", "game g Ana=1:2 Ben=2:1"],
)
def test_recording_gives_the_id(line):
    assert json.loads(run(f"{line} --json")) == {"id": answer("entries g", "entries")[0]["id"]}
    assert run(line).endswith(f"Id: {answer('entries g', 'entries')[0]['id'][:8]}\n")


def test_a_rule_gives_its_own_id_and_looks_ahead():
    new = answer("expense g 9 --by Ana --every month --date '1 Mar'", "id")
    run(f"edit g {new} --until '30 Jun'")
    (rule,) = answer("recurring g", "rules")
    assert (rule["id"], rule["next"], rule["until"]) == (new, "2027-03-01", "2027-06-30")


def test_the_history_as_json():
    run("loan g Ana Ben 5")
    run("undo g")
    loan = answer("history g", "changes")[1]
    assert "Ana lent Ben 5.00" in loan["summary"] and loan["undone"]


def test_a_bill_is_mine_unless_i_say_otherwise():
    assert "--by" in invoke("expense g 9").stderr
    run("member set g Ben --me")
    assert run("expense g 9").startswith("Ben paid")
    assert run("expense g 9 --by Cai").startswith("Cai paid")


@pytest.mark.parametrize(
    ("typed", "day"), [("1 June", "2026-06-01"), ("23 Jan", "2027-01-23"), ("24 Jan", "2026-01-24")]
)
def test_a_date_with_no_year_is_at_most_a_month_ahead(typed, day):
    run(f"expense g 10 --by Ana --date '{typed}'")
    assert answer("entries g", "entries")[0]["date"] == day


def test_an_amount_in_brackets_is_refused_with_both_readings():
    for amount in ("(12.50)", "(€12.50)"):
        assert "12.50 or -12.50" in invoke(f"expense g '{amount}' --by Ana").stderr
    assert "25.00" in run("expense g '(12.50)*2' --by Ana")


def test_a_comma_parts_names_unless_it_is_in_one():
    assert "for 2" in run("expense g 10 --by Ana --for Ana,Ben")
    assert "7.50" in run("expense g 10 --by Ana --split exact --for Ana=2,50,Ben")
    run("member add g Ana,Ben")
    assert "for 1" in run("expense g 10 --by Ana --for Ana,Ben")
    assert invoke("expense g 10 --by Ana --for ,").exit_code


def test_items_far_from_the_bill_are_asked_about_at_a_terminal(monkeypatch):
    line = "expense g 100 --by Ana --item 'Ana=45 500' --item Ben=50"
    assert "add up to 45,550.00" in invoke(line).stderr
    monkeypatch.setattr("click.testing._NamedTextIOWrapper.isatty", lambda _: True)
    assert invoke(line, input="n\n").exit_code == 1
    assert len(answer("entries g", "entries")) == 1
    run("expense g 90 --by Ana --item Ana=60")


def test_a_person_who_never_paid_is_asked_about_at_a_terminal(monkeypatch, tmp_path):
    (sheet := tmp_path / "bills.csv").write_text(
        "Payer,Amount,Ana,Ben,Dev\nAna,30,x,x,x\nBen,8,x,,x\n"
    )
    with monkeypatch.context() as terminal:
        terminal.setattr("click.testing._NamedTextIOWrapper.isatty", lambda _: True)
        assert "may not be a person" in invoke(f"import '{sheet}' g").stderr
    script = invoke(f"import '{sheet}' g")
    assert ("added 2 entries and 1 member" in script.stdout, "Dev" in script.stderr) == (True, True)


def test_a_slip_in_a_command_gets_a_suggestion():
    assert "`settle`" in invoke("setle g").stderr
    assert "`settle`" in invoke("setle").stderr


def test_the_options_for_reading_files_have_their_own_heading():
    own, reading = run("balances --help").split("Options for reading a file:")
    assert "--on" in own and "--column" in reading and "--column" not in own


def test_a_group_called_summary_still_opens():
    run("new summary")
    assert cli.resolve_command(cli.make_context("x", ["summary"]), ["summary"])[0] == "open"
