"""Our own JSON, CSV and hledger journal."""

import csv
import datetime
import io
import json
import os
import shutil
import subprocess
from dataclasses import replace
from decimal import Decimal

import pytest

from ledger_tui.formats import render
from ledger_tui.formats.own.hledger import account_names
from ledger_tui.model.books.book import Book
from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Entry, Kind, Split, Terms, balances_of, transfer_parts
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.money import NO_CURRENCY, Currency, currency_named
from tests.formats.own.test_later_fields import full_book
from tests.formats.support import exported, ids, read, refusal, sample, sheets, warned

EUR, JPY, KWD = map(currency_named, ("EUR", "JPY", "KWD"))
DAY = datetime.date(2025, 1, 5)
NAMES = [
    *("Ana", "a:b", "a-b", "two  spaces", "semi ; colon", "(round)", "[square]", "=1+1", "*", "#1"),
    *('Jo "J", Li', "Paid: Ana", "Total", "李明 🙂", "no\xa0\xa0break", "5 EUR", "x @ 2 = 3", "a;"),
]
TEXTS = [
    *("=SUM(A1)", "+1", "-10% off", "@home", "'=quoted", "''-", "'plain", "007", "1/2", "* done"),
    *("(open", "!", 'say "hi", twice', "a; date:never", "[2025-99-99]", "a | b", "```", ""),
]


def awkward_book(main=EUR):
    members = [Member(name, left=name == "Total") for name in NAMES]
    ana, ben, cai = (member.id for member in members[:3])
    kinds = (Kind.LOAN, Kind.PAYMENT, Kind.FORGIVEN)
    currencies = (main, JPY, KWD, Currency("POINT", 2))
    entries = [
        Entry(kinds[n % 3], DAY, currencies[n % 4], parts, text, text)
        for n, (member, text) in enumerate(zip(members, TEXTS, strict=True))
        for parts in [transfer_parts(member.id, members[n - 1].id, 1000 + 111 * n)]
    ]
    weights = ((ana, Decimal(1)), (ben, Decimal("1.5")), (cai, Decimal(1)))
    for terms in (
        Terms(1000, main, ((ana, 400), (ben, 600)), Split.SHARES, weights),
        Terms(-1000, main, ((cai, -1000),), Split.SHARES, weights),
        Terms(5000, JPY, ((ana, 5000),), Split.SHARES, weights, Decimal("0.0061")),
    ):
        entries.append(entry_from(Draft(Kind.EXPENSE, terms, DAY), main, {}))
    return Book('Flat; "B"', main, [*members, Member("Idle")], entries)


@pytest.mark.parametrize("main", [EUR, NO_CURRENCY])
def test_json_gives_back_the_whole_group(main):
    book = awkward_book(main)
    reading = read(exported(book, "json"))
    assert (reading.book, reading.warnings) == (book, [])
    assert reading.totals == balances_of(book.entries)


def test_version_1_is_written_and_read_for_good():
    text = sample("version-1.json")
    book = read(text).book
    assert sheets(book) == {"EUR": {"Ana": "-3.34", "Ben": "6.67", "Cai": "-3.33"}}
    assert exported(book, "json") == text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "Update ledger-tui"),
        ('"share": "3.34"', '"share": "3.35"', "entry 1: What was paid (10.00) differs"),
        ('"share": "3.34"', '"share": "3.341"', "more than 2 decimals"),
        ('"member": "c"', '"member": "z"', "No member has the id “z”"),
        ('"id": "e2"', '"id": "e1"', "entry 2: The id “e1” is used twice"),
        ('"kind": "payment"', '"kind": "gift"', "not a kind of entry"),
    ],
)
def test_damaged_json_is_refused(old, new, cause):
    assert cause in str(refusal(sample("version-1.json").replace(old, new)))


def test_terms_that_contradict_the_parts_are_dropped():
    reading = read(sample("version-1.json").replace('"by": {"a"', '"by": {"b"'))
    assert reading.book.entries[0].terms is None
    assert warned(reading, "only the parts are kept")


def test_json_without_a_currency_takes_the_one_asked_for():
    reading = read(sample("version-1.json").replace('"EUR"', "null"), currency=KWD)
    assert sheets(reading.book)["KWD"]["Ben"] == "6.670"
    assert reading.totals == balances_of(reading.book.entries)


@pytest.mark.parametrize("main", [EUR, NO_CURRENCY])
def test_csv_gives_back_names_text_ids_and_balances(main):
    book = awkward_book(main)
    back = read(exported(book, "csv")).book
    assert [member.name for member in back.members] == [member.name for member in book.members]
    assert [(e.id, e.kind, e.date, e.note, e.category) for e in back.entries] == [
        (e.id, e.kind, e.date, e.note, e.category) for e in book.entries
    ]
    assert (sheets(back), back.currency) == (sheets(book), main)


def test_no_cell_of_the_csv_is_a_formula():
    rows = csv.reader(io.StringIO(exported(awkward_book(), "csv")))
    risky = {cell for row in rows for cell in row if cell.startswith(("=", "+", "-", "@"))}
    assert risky == {"-10.00", "-2.86", "-4.28"}


def test_a_row_copied_in_the_spreadsheet_is_a_new_entry():
    text = exported(read(sample("version-1.json")).book, "csv")
    first, second, copy = ids(read(text + text.splitlines()[-1]))
    assert (first, second) == ("e1", "e2")
    assert copy not in (first, second)


def test_a_csv_row_that_no_longer_adds_up_is_refused():
    text = exported(read(sample("version-1.json")).book, "csv").replace("3.34", "4.34")
    assert "line 2: The Paid cells add up to 10.00 but the shares add up to 11.00" in str(
        refusal(text)
    )


@pytest.mark.parametrize("format", ["json", "csv"])
@pytest.mark.parametrize("names", [[], ["Ana"]])
def test_a_group_without_entries_reads_back(format, names):
    back = read(exported(Book("New", EUR, [*map(Member, names)], []), format)).book
    assert ([member.name for member in back.members], back.entries) == (names, [])


def test_an_unknown_export_format_is_refused():
    with pytest.raises(LedgerError, match="use json, csv, hledger"):
        render(awkward_book(), "pdf")


def test_names_that_would_share_an_account_do_not():
    members = [Member("a:b"), Member("a-b")]
    assert list(account_names(members).values()) == ["members:a-b 2", "members:a-b"]


def hledger(book, *command):
    return subprocess.run(
        ["hledger", "--file", "-", "--strict", *command, "--output-format", "json"],
        input=exported(book, "hledger"),
        env={**os.environ, "LC_ALL": "C.UTF-8"},
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    ).stdout


needs_hledger = pytest.mark.skipif(not shutil.which("hledger"), reason="hledger is not installed")


@needs_hledger
@pytest.mark.parametrize("book", [awkward_book(), awkward_book(NO_CURRENCY), full_book()])
def test_hledger_finds_our_balances(book):
    accounts = account_names(book.members)
    rows, _ = json.loads(hledger(book, "balance", "--flat"))
    theirs = {
        (account, amount["acommodity"]): Decimal(quantity["decimalMantissa"]).scaleb(
            -quantity["decimalPlaces"]
        )
        for account, _, _, amounts in rows
        for amount in amounts
        if (quantity := amount["aquantity"])["decimalMantissa"]
    }
    assert theirs == {
        (accounts[member], currency.code): currency.whole_units(net)
        for currency, sheet in balances_of(book.entries).items()
        for member, net in sheet.items()
        if net
    }


@needs_hledger
def test_hledger_takes_no_note_for_syntax():
    book = awkward_book()
    book = replace(book, entries=[entry for entry in book.entries if entry.note])
    assert [each["tdescription"] for each in json.loads(hledger(book, "print"))] == [
        entry.note.replace(";", ",") for entry in book.entries
    ]
