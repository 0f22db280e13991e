"""`pick`, on the sample statement and chats."""

import gzip
import shutil
from pathlib import Path

import pytest
import time_machine

from ledger_tui.group import library
from tests.cli.shell import answer, invoke, run
from tests.formats.picks.support import picks

SAMPLES = Path(__file__).parent.parent / "fixtures" / "picks"
HEADER = "Date,Description,Amount\n"


@pytest.fixture(autouse=True)
def flat(home):
    shutil.copytree(SAMPLES, ".", dirs_exist_ok=True)
    run("new flat --currency EUR --member Ana --member Ben --member Cai")


def rows(line, *fields):
    found = answer(f"pick flat {line}", "rows")
    return [tuple(row[f] for f in fields) if fields[1:] else row[fields[0]] for row in found]


def balances():
    return answer("balances flat")[0]["balances"]


def refusal(line):
    result = invoke(f"pick flat {line}")
    assert result.exit_code
    return result.stderr


def chat(*messages):
    lines = "".join(f"23/06/2026, 13:55 - {each}\n" for each in messages)
    Path("chat.txt").write_text(lines, encoding="utf-8")
    return "chat.txt"


def test_a_statement_is_listed_and_nothing_is_booked():
    listed = answer("pick flat statement.csv --by Ana", "rows")
    assert listed[0] == {
        **{"n": 1, "date": "2026-06-15", "amount": "42.10", "currency": "EUR"},
        **{"note": "Eckladen", "by": "Ana", "state": "new", "doubt": None},
    }
    assert [row["amount"] for row in listed] == ["42.10", "3.20", "3.20", "-1900.00", "61.75"]
    assert "--spending positive" in invoke("pick flat statement.csv").stderr
    assert not answer("entries flat", "entries")


@pytest.mark.parametrize("file", ["whatsapp.txt", "telegram.json"])
def test_all_of_a_chat_is_what_has_no_doubt(file):
    assert rows(file, "by", "amount", "note") == [
        ("Ana", "23.40", "groceries"),
        ("Ben", "18.00", "taxi"),
        ("Cai", None, "beer 12 and crisps 3"),
        (None, "7.50", "ice cream"),
    ]
    said = run(f"pick flat {file} --take all")
    assert "row 3" in said and "unknown sender" in said
    assert balances() == {"Ana": "15.60", "Ben": "1.20", "Cai": "-16.80"}


def test_taking_is_one_undo_step_and_skips_outlast_it():
    run("pick flat statement.csv --by Ana --take all --skip 5")
    assert rows("statement.csv", "state") == ["taken", "taken", "taken", "new", "skipped"]
    assert balances()["Ana"] in ("32.33", "32.34")
    run("undo flat")
    assert rows("statement.csv", "state") == ["new"] * 4 + ["skipped"]
    run("pick flat statement.csv --by Ana --take 5 --take 4 --for Ben")
    assert balances()["Ben"] == "1838.25"
    run("undo flat")
    assert rows("statement.csv", "state") == ["new"] * 5


def test_an_overlapping_export_offers_only_its_new_rows():
    Path("june.csv").write_text(f"{HEADER}2026-06-29,Tram,-3.20\n2026-06-30,Doctor,-50\n")
    Path("july.csv").write_text(
        f"{HEADER}2026-07-02,Tram,-3.20\n2026-06-30,Doctor,-50.00\n2026-06-30,Doctor,-50.00\n"
    )
    run("pick flat june.csv --by Ana --take 1 --skip rest")
    found = rows("july.csv --by Ana", "state", "doubt")
    assert found == [("new", None), ("skipped", None), ("new", None)]


def test_of_two_equal_rows_the_second_is_no_doubt():
    run("pick flat statement.csv --by Ana --take 2")
    assert rows("statement.csv --by Ana", "state", "doubt")[1:3] == [("taken", None), ("new", None)]


def test_the_same_row_of_another_owner_is_asked_about_and_can_count_too():
    run("pick flat statement.csv --by Ana --take 1 --for Cai")
    state, doubt = rows("statement.csv --by Ben", "state", "doubt")[0]
    assert state == "new" and "already in the ledger" in doubt
    run("pick flat statement.csv --by Ben --take 1 --for Cai")
    assert rows("statement.csv --by Ben", "state")[0] == "taken"
    assert balances() == {"Ana": "42.10", "Ben": "42.10", "Cai": "-84.20"}


@time_machine.travel("2026-07-05")
def test_a_bill_that_was_typed_or_that_a_rule_booked_is_in_doubt():
    run("expense flat 42.10 --by Ana --date 2026-06-13 --note groceries")
    run("expense flat 60 --by Ben --date 2026-06-01 --note Stromwerk --every month")
    doubts = rows("statement.csv --by Ana", "doubt")
    assert [bool(each) for each in doubts] == [True, False, False, False, True]
    assert rows("statement.csv --by Ana --take all", "state").count("taken") == 2


def test_a_pending_row_that_was_taken_is_in_doubt_once_it_is_booked():
    header = "Date,Description,Amount,Status\n"
    Path("a.csv").write_text(f"{header}2026-06-20,Shop,-9.00,Pending\n")
    Path("b.csv").write_text(f"{header}2026-06-23,Shop,-9.00,Booked\n")
    run("pick flat a.csv --by Ana --take 1")
    assert rows("b.csv --by Ana --take all", "state") == ["new"]


def test_a_message_that_was_edited_after_it_was_taken_is_in_doubt():
    run(f"pick flat {chat('Ana: tea 12')} --take all")
    edited = chat("Ana: tea 21 <This message was edited>")
    assert rows(f"{edited} --take all", "state") == ["new"]


def test_a_sender_and_a_banks_columns_are_asked_once():
    assert "--sender '+44 7700 900123=NAME'" in refusal("whatsapp.txt --take 4")
    run("pick flat whatsapp.txt --sender +447700900123=Cai")
    assert rows("whatsapp.txt", "by", "doubt")[3] == ("Cai", None)
    Path("a.csv").write_text("Nap;Bolt;Ki;Be\n2026-06-15;Sarok;4,10;\n")
    Path("b.csv").write_text("Nap;Bolt;Ki;Be\n2026-07-15;Piac;;5,00\n")
    assert "--column date=" in refusal("a.csv")
    run("pick flat a.csv --column date=Nap --column debit=Ki --column credit=Be")
    assert rows("b.csv", "note", "amount") == [("Piac", "-5.00")]


def test_a_long_list_is_one_json_document():
    assert rows(chat(*["Ana: tea 3"] * 2001), "n") == list(range(1, 2002))


def test_who_a_sender_is():
    run("member add flat 'Dan Reis'")
    senders = ["Ana Silva", "Ana Costa", "~ Ben", "CAI 🌴", "Dan", "Dan Moss"]
    found = rows(chat(*(f"{each}: tea 3" for each in senders)), "by")
    assert found == [None, None, "Ben", "Cai", "Dan Reis", None]


def test_whom_a_message_is_for():
    texts = ["9 tea for ben and Cai.", "6 food for the cat", "5 gift for Ben and Zoe"]
    file = chat(*(f"Ana: {each}" for each in texts))
    assert rows(f"{file} --take all", "note", "state") == [
        ("tea", "taken"),
        ("food for the cat", "taken"),
        ("gift for Ben and Zoe", "new"),
    ]
    assert balances() == {"Ana": "13.00", "Ben": "-6.50", "Cai": "-6.50"}


def test_a_bill_for_someone_who_is_not_named_is_not_for_everyone():
    file = chat("Ana: 9 tea for me", "Ana: 8 tea for @447700900123", "Ana: 7 tea for @Ben")
    assert rows(f"{file} --take all", "state") == ["new", "new", "taken"]


def test_currencies_and_amounts_with_two_readings():
    texts = ["tea £3", "tea $3", "rent 1.200", "ramen 1,200 JPY", "tea 3.1415", "20 ALL in"]
    found = rows(chat(*(f"Ana: {each}" for each in texts)), "amount", "currency", "doubt")
    assert [(amount, code, bool(doubt)) for amount, code, doubt in found] == [
        ("3.00", "GBP", False),
        ("3.00", "USD", True),
        (None, "EUR", True),
        ("1200", "JPY", False),
        (None, "EUR", True),
        ("20.00", "ALL", True),
    ]
    assert rows("chat.txt --decimal comma", "amount")[2] == "1200.00"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("statement.csv --take 1", "--by"),
        ("statement.csv --by Zoe", "not a member"),
        ("whatsapp.txt --take 1 --take 3", "no one amount"),
        ("whatsapp.txt --take 1 --take 5", "has 4 rows"),
        ("whatsapp.txt --take 1 --skip 1", "both"),
        ("whatsapp.txt --take 1 --for Zoe", "not a member"),
        ("missing.csv", "no such file"),
    ],
)
def test_bad_input_changes_nothing(line, cause):
    assert cause in refusal(line)
    assert rows("whatsapp.txt", "state") == ["new"] * 4


@pytest.mark.parametrize("file", ["statement.csv", "whatsapp.txt", "telegram.json"])
def test_import_points_to_pick(file):
    assert "ledger-tui pick" in invoke(f"import {file} flat").stderr


def test_two_copies_book_a_row_once_and_keep_their_own_skips(monkeypatch, tmp_path, home):
    Path("folder").mkdir()
    run("sync flat folder")
    monkeypatch.setenv("LEDGER_TUI_HOME", str(tmp_path / "other"))
    run("sync flat folder")
    Path("folder").rename("away")
    run("pick flat whatsapp.txt --take 1 --skip 3")
    monkeypatch.setenv("LEDGER_TUI_HOME", str(home))
    run("pick flat whatsapp.txt --take all")
    Path("away").rename("folder")
    for each in (home, tmp_path / "other", home):
        monkeypatch.setenv("LEDGER_TUI_HOME", str(each))
        run("sync flat")
    assert balances() == {"Ana": "15.60", "Ben": "1.20", "Cai": "-16.80"}
    assert not answer("questions flat", "questions")
    assert rows("whatsapp.txt", "state") == ["taken", "taken", "new", "new"]


def test_a_row_that_two_copies_took_differently_is_a_question():
    shutil.copy(library.require("flat"), "other.sqlite")
    run("pick flat statement.csv --by Ana --take 1")
    run("pick other.sqlite statement.csv --by Ben --take 1")
    run("sync flat other.sqlite")
    assert len(answer("entries flat", "entries")) == len(answer("questions flat", "questions")) == 1


def test_what_is_not_taken_is_nowhere(home):
    Path("folder").mkdir()
    run("sync flat folder")
    run("pick flat statement.csv --by Ana --column note=Empfänger --take 1 --skip 4")
    run("pick flat whatsapp.txt --sender '+44 7700 900123=Cai' --take 1 --skip rest")
    said = [run("history flat"), run("entries flat --json")]
    said += [run(f"export flat --format {each}") for each in ("json", "csv", "html", "hledger")]
    files = [
        each for place in (home, Path("folder")) for each in place.rglob("*") if each.is_file()
    ]
    stored = [
        gzip.decompress(b) if b[:2] == b"\x1f\x8b" else b for b in map(Path.read_bytes, files)
    ]
    everything = b"\n".join([*stored, *(each.encode() for each in said)])
    assert sum(b"Eckladen" in each for each in stored) >= 2  # The file and a parcel can be read.
    words = "Werkstatt Gehalt Stromwerk Stadtbahn Kartenzahlung crisps taxi Girokonto statement.csv"
    private = [*words.split(), "1.900", "1900.00", "61.75", "61,75", "957,90", "7700 900123"]
    private += [row.id for row in picks(Path("statement.csv").read_bytes()).rows[1:]]
    assert [each for each in private if each.encode() in everything] == []
