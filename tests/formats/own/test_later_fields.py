"""What our formats gained after release 1.0.0, which must still be able to read them."""

import csv
import datetime
import io
import json
from dataclasses import replace
from decimal import Decimal

import pytest

from ledger_tui.model.books.book import Book
from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Entry, Item, Kind, Part, Split, Terms
from ledger_tui.model.entries.period import Period
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.member import Member
from ledger_tui.model.money import NO_CURRENCY, currency_named
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.model.settling.settlement import Line
from tests.formats.support import exported, read, refusal, sheets

EUR, CHF, BTC, KWD = map(currency_named, ("EUR", "CHF", "BTC", "KWD"))
DAY = datetime.date(2025, 1, 31)
BOTH = (("a", Decimal(1)), ("b", Decimal(1)))
PAY_TO = (("iban", "DE89370400440532013000"), ("text", "cash is fine"))


def full_book(main=EUR):
    members = [
        Member("Ana", "a", weight=Decimal("0.5"), pay_to=PAY_TO, other_names=("Anna",)),
        Member("Ben", "b", settles_with="a"),
        Member("Cai", "c"),
    ]
    items = (Item("steak", ("a",), 6000), Item("wine", ("a", "b"), 4000))
    itemised = Terms(11000, main, (("a", 11000),), Split.ITEMS, BOTH, items=items)
    foreign = Terms(5000, CHF, (("c", 5000),), Split.EVEN, BOTH, Decimal("1.07"))
    long_rate = replace(foreign, rate=Decimal("1." + "3" * 70))
    entries = [
        entry_from(Draft(Kind.EXPENSE, terms, DAY), main, {})
        for terms in (itemised, foreign, long_rate)
    ]
    entries += [
        Entry(Kind.GAME, DAY, main, (Part("a", 3000, 2000), Part("c", 1000, 2000))),
        Entry(Kind.CONVERSION, DAY, BTC, (Part("a", 1, 0), Part("b", 0, 1))),
        Entry(Kind.ROUNDING, DAY, main, (Part("b", 7, 0), Part("c", 0, 7))),
        Entry(Kind.LOAN, DAY, main, (Part("a", 500, 500),), "between two who were merged"),
    ]
    rules = (
        Rule.numbered(
            Period(itemised, main, Every("month"), DAY, "Dinner", "Food"), DAY, True, (2, 5), "r1"
        ),
        Rule.numbered(Period(foreign, main, Every("2weeks"), DAY), None, False, (0, 0), "r2"),
        Rule.numbered(Period(foreign, main, Every("10days"), DAY), None, False, (0, 3), "r3"),
    )
    plans = (AgreedPlan(main, (Line(1, "a", "c", 500),), "c", ("Rounded to 1.00.",)),)
    return Book("Flat", main, members, entries, rules, plans)


def test_json_gives_all_of_it_back():
    reading = read(exported(book := full_book(), "json"))
    assert (reading.book, reading.warnings) == (book, [])


def test_json_has_nothing_where_release_1_would_refuse_it():
    document = json.loads(exported(full_book(), "json"))
    assert document["version"] == 1
    assert {entry["kind"] for entry in document["entries"]} == {"expense", "opening", "loan"}
    terms = [entry["terms"] for entry in document["entries"] if "terms" in entry]
    assert [(each["split"], each["rate"]) for each in terms] == [("even", "1.07")]


def test_rules_and_plans_take_the_currency_that_is_asked_for():
    book = read(exported(full_book(NO_CURRENCY), "json"), currency=KWD).book
    assert (book.rules[0].terms.amount, book.rules[0].terms.items[0].price) == (110000, 60000)
    assert (book.rules[1].currency, book.rules[1].terms.currency) == (KWD, CHF)
    assert (book.plans[0].currency, book.plans[0].lines[0].amount) == (KWD, 5000)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"weight": "0.5"', '"weight": "-1"', "member 1: “weight” is “-1”"),
        ("DE89", "DE88", "not a valid IBAN"),
        ('"iban"', '"cheque"', "not a way to pay"),
        ('"settles_with": "a"', '"settles_with": "z"', "No member has the id “z”"),
        ('"settles_with": "a"', '"settles_with": "b"', "does not settle for themselves"),
        ('["Anna"]', '[""]', "A name is needed"),
        ('"every": "month"', '"every": "often"', "rule 1: “often” is not a way to repeat"),
        ('"next_number": 5', '"next_number": 1', "below “start_number”"),
        ('"id": "r2"', '"id": "r1"', "used twice"),
        ('"by": {"c": "50.00"}', '"by": {"c": "5.00"}', "rule 2: The payers' amounts add up to"),
        ('"rate": "1.07"', '"rate": null', "have no rate"),
        ('"for": ["a"]', '"for": ["c"]', "those who had an item"),
        ('"to": "c"', '"to": "a"', "plan 1: A line needs two people"),
        ('"treasurer": "c"', '"treasurer": "z"', "No member has the id “z”"),
    ],
)
def test_what_is_read_is_checked(old, new, cause):
    assert cause in str(refusal(exported(full_book(), "json").replace(old, new)))


def test_csv_keeps_its_columns_and_adds_the_original_amount_at_the_end():
    header, _, foreign, _, game, *_ = csv.reader(io.StringIO(exported(full_book(), "csv")))
    assert header[-6:] == [
        "Share: Cai",
        "ID",
        "Original amount",
        "Original currency",
        "Rate",
        "Subkind",
    ]
    assert (foreign[5], foreign[-4:]) == ("53.50", ["50.00", "CHF", "1.07", ""])
    assert (game[1], game[-1]) == ("opening", "game")


def test_csv_gives_back_kinds_and_rates():
    book = full_book()
    back = read(exported(book, "csv")).book
    assert [entry.kind for entry in back.entries] == [entry.kind for entry in book.entries]
    terms = back.entries[1].terms
    assert (terms.amount, terms.currency, terms.rate) == (5000, CHF, Decimal("1.07"))
    assert sheets(back) == sheets(book)


def test_the_journal_has_the_kind_and_the_original_amount():
    journal = exported(full_book(), "hledger")
    assert "; kind:expense, original:50.00 CHF, rate:1.07\n" in journal
    assert "2025-01-31 Game  ; kind:game\n" in journal
