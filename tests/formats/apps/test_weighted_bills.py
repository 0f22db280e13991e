"""Spliit, I Hate Money and Cospend, which share bills by weight."""

import json
import random
import time
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest

from ledger_tui.model.entries.entry import Kind, Split
from tests.formats.support import (
    BILLS,
    balances,
    parts,
    read,
    refusal,
    sample,
    sheets,
    warned,
)


def spliit(first_expense=(), **group):
    document = json.loads(sample("spliit.json")) | group
    document["expenses"][0].update(first_expense)
    return json.dumps(document)


def test_spliit():
    reading = read(sample("spliit.json"))
    assert sheets(reading.book) == {"EUR": {"Ana": "22.50", "Björn": "4.00", "Chloé": "-26.50"}}
    assert (reading.book.name, reading.warnings) == ("Lakes", [])
    first, *_, last = reading.book.entries
    assert (first.note, first.category, last.kind) == ("Campsite (pitch 4)", "Holiday", "payment")


def test_spliit_ignores_stale_shares_of_an_even_split():
    shares = [share for _, share in parts(read(sample("spliit.json"))).values()]
    assert shares == [3000, 3000, 3000]


def test_spliit_expenses_reopen_as_they_were_typed():
    typed = [entry.terms for entry in read(sample("spliit.json")).book.entries[1:4]]
    assert [(terms.split, [weight for _, weight in terms.weights]) for terms in typed] == [
        (Split.SHARES, [2, 1]),
        (Split.PERCENT, [25, 75]),
        (Split.EXACT, [10, Decimal("15.5")]),
    ]


@pytest.mark.parametrize(
    ("code", "sign", "total"),
    [
        ("JPY", "¥", "9,000 JPY"),
        ("HUF", "Ft", "9,000.00 HUF"),
        (None, "€", "90.00 EUR"),
        (None, "$", "90.00"),
        ("", "shells", "90.00"),
    ],
)
def test_spliit_counts_in_its_own_minor_units(code, sign, total):
    entry = read(spliit(currencyCode=code, currency=sign)).book.entries[0]
    assert entry.currency.label(entry.total) == total


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"paidById": "z"}, "not among the participants"),
        ({"paidFor": []}, "Nobody has a share"),
        ({"splitMode": "BY_MOOD"}, "not a split mode"),
        ({"amount": None}, "“amount” is missing"),
        ({"amount": 10**14}, "limit"),
    ],
)
def test_a_bad_spliit_expense_is_named(change, cause):
    message = str(refusal(spliit(change)))
    assert "expense 1: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("expense", "code", "shares"),
    [
        # FNV-1a gives 0xE40C292C for "a" and 0xBF9CF968 for "foobar": both 1 modulo 3.
        ({"id": "a", "amount": 1000}, "EUR", [333, 334, 333]),
        ({"id": "foobar", "amount": 1001}, "EUR", [333, 334, 334]),
        ({"id": "a", "amount": -1000}, "EUR", [-334, -333, -333]),
        ({"id": "a", "amount": 1000}, "HUF", [33300, 33400, 33300]),
    ],
)
def test_spliit_expenses_with_an_id_are_rounded_as_spliit_does(expense, code, shares):
    found = parts(read(spliit(expense, currencyCode=code)))
    assert [found[name][1] for name in ("Ana", "Björn", "Chloé")] == shares


def test_spliits_csv_is_refused_in_favour_of_its_json():
    header = "Date,Description,Category,Currency,Cost,Is Reimbursement,Split mode,Ana,Ben"
    assert "JSON" in str(refusal(f"{header}\n2025-01-05,Tea,General,EUR,4,No,Evenly,2,-2\n"))


@pytest.mark.parametrize("name", ["ihatemoney.csv", "ihatemoney.json"])
def test_i_hate_money(name):
    reading = read(sample(name))
    assert sheets(reading.book) == {
        "EUR": {"Ana": "932.40", "Björn": "-470.20", "Chloé": "-222.10", "Dmitri": "-240.10"}
    }
    assert [(entry.note, entry.kind) for entry in reading.book.entries[2:]] == [
        ("=bottle deposit", Kind.EXPENSE),
        ("Settling up", Kind.PAYMENT),
    ]
    assert warned(reading, "no weight for “Dmitri”, so 1 is assumed")


def test_an_old_i_hate_money_file_has_no_types_or_currencies():
    reading = read(f'{BILLS}Tea,4.0,2018-01-05,Ana,1.0,"Ana, Ben"\n')
    assert sheets(reading.book) == {"": {"Ana": "2.00", "Ben": "-2.00"}}


def test_a_payers_name_may_hold_a_comma():
    reading = read(f'{BILLS}Tea,4,2025-01-05,"Li, Jo",1,"Ana, Li, Jo"\n')
    assert balances(reading) == {"Li, Jo": "2.00", "Ana": "-2.00"}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Tea,4,2025-01-05,Ana,1,", "Nobody has a share"),
        ("Tea,4,2025-01-05,,1,Ben", "The payer is missing"),
        ("Tea,4,2025-01-05,Ana,-1,Ben", "The weight “-1” is negative"),
    ],
)
def test_a_bad_bill_is_named(row, cause):
    assert f"line 2: {cause}" in str(refusal(BILLS + row))


def test_cospend():
    reading = read(sample("cospend.csv"))
    assert sheets(reading.book) == {
        "EUR": {"Ana": "700.30", "Björn": "-450.20", "Chloé": "-250.10"}
    }
    assert [(entry.kind, entry.note, entry.category) for entry in reading.book.entries] == [
        (Kind.EXPENSE, "Market (figs & olives)", "Food"),
        (Kind.PAYMENT, "Paying back", ""),
    ]
    assert [member.left for member in reading.book.members] == [False, False, True]
    assert reading.warnings == []


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="The time zone cannot be set")
def test_cospend_dates_are_local_and_keep_their_ids(monkeypatch):
    text = sample("cospend.csv").replace("2025-06-01,1748779200", "2025-02-28,1740783600")
    first = []
    for zone in ("UTC0", "CET-1"):
        with monkeypatch.context() as patch:
            patch.setenv("TZ", zone)
            time.tzset()
            first.append(read(text).book.entries[0])
        time.tzset()
    assert [str(entry.date) for entry in first] == ["2025-02-28", "2025-03-01"]
    assert first[0].id == first[1].id


def test_an_old_cospend_file_lists_members_as_placeholder_bills():
    reading = read(
        "what,amount,date,timestamp,payer_name,payer_weight,payer_active,owers,repeat,categoryid\n"
        '"deleteMeIfYouWant",1.0,1970-01-01,666,"Ben",3.0,1,"Ben",n,0\n'
        '"Pizza "Roma"",8.0,2020-01-05,1578225600,"Ana",1.0,1,"Ana,Ben",n,0\n'
    )
    assert [entry.note for entry in reading.book.entries] == ['Pizza "Roma"']
    assert balances(reading) == {"Ana": "6.00", "Ben": "-6.00"}


def test_cospend_takes_a_weight_of_zero_for_one():
    reading = read(sample("cospend.csv").replace('"Chloé",1,0', '"Chloé",0,0'))
    assert balances(reading)["Chloé"] == "-250.10"
    assert warned(reading, "Line 4: A weight of 0")


def largest_drift(bills):
    """In cents, between our balances and the exact ones, for bills of (amount, payer, owers)."""
    exact = Counter()
    for amount, payer, owers in bills:
        exact[payer] += Fraction(amount)
        exact.subtract(dict.fromkeys(owers, Fraction(amount) / len(owers)))
    rows = [
        f'x,{amount},2025-01-05,{payer},1,"{",".join(owers)}"' for amount, payer, owers in bills
    ]
    ours = balances(read(BILLS + "\n".join(rows)))
    return 100 * max(abs(Fraction(ours.get(name, 0)) - net) for name, net in exact.items())


def test_odd_cents_do_not_pile_up():
    assert largest_drift([("10.00", "A", "ABC")] * 1000) < 1


def test_fractions_of_a_cent_do_not_pile_up():
    assert largest_drift([("3.333", "A", "BC"), ("0.004", "B", "AB")] * 500) < 2


def test_random_bills_stay_within_two_cents():
    choose = random.Random(5)
    people = "ABCDEFGHIJKL"
    bills = [
        (f"{choose.randint(1, 9999)}e-2", choose.choice(people), choose.sample(people, size))
        for size in choose.choices(range(2, 8), k=2000)
    ]
    assert largest_drift(bills) < 2


def test_a_knockout_of_odd_cents_stays_within_two_cents():
    """Pairing off those who were rounded up adds half a cent a round to the last of them."""
    people, bills = [f"p{number}" for number in range(64)], []
    while len(people) > 1:
        bills += [("0.01", "Bank", people[at : at + 2]) for at in range(0, len(people), 2)]
        people = people[::2]
    assert largest_drift(bills) < 2
