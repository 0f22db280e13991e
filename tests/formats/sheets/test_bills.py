"""Home-made tables with a row for each bill."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from ledger_tui.cli.remedy_flags import refusal_text
from ledger_tui.model.entries.entry import Kind, Split
from tests.formats.support import (
    asks_for,
    balances,
    ids,
    parts,
    read,
    refusal,
    sample,
    sheets,
    warned,
)

LISTS = "Payer,Item,Price,People\n"
COLUMNS = "Item,Payer,Amount,Ana,Ben,Cai\n"
# Ana paid 30 for Ana, Ben and Cai, and Ben paid 8 for Cai.
OWED = {"Ana": "20.00", "Ben": "-2.00", "Cai": "-18.00"}

SAME_BILLS = [
    f"{LISTS}Ana,a,30,All\nBen,b,8,Cai\n",
    f'{LISTS}Ana,a,30,"Ana, Ben, and Cai"\nBen,b,8,Cai\n',
    f"{LISTS}Ana,a,30,Ana; Ben & Cai\nBen,b,8,everyone except Ana and Ben\n",
    f"{LISTS}Ana,a,30,Ana/Ben/Cai\nBen,b,8,Cai\n",
    f"{LISTS}Ana,a,30,\"['Ana', 'Ben', 'Cai']\"\nBen,b,8,['Cai']\n",
    f'{LISTS}Ana,a,30,"Ana\nBen\nCai"\nBen,b,8,Cai\n',
    f"{LISTS}Ana,a,30,\nBen,b,8,Cai\n",
    f"Trip to Rome\n\n{LISTS}March,,,\nAna,a,30,*\nBen,b,8,Cai\nDan,hotel,,\n"
    "Total,,38,\n,each,12.67,\n",
    f"{LISTS}Ana,a,30,All\nBen,b,8,Cai\n,,38,\n",
    "Payer,Item,Price,People,,Name,Total\nAna,a,30,All,,Ana,30\nBen,b,8,Cai,,Ben,8\n,,,,,Cai,0\n",
    "Payer,Item,Price,People,,,\nAna,a,30,All,,Ana,30\nBen,b,8,Cai,,,\n,,,,,Cai,0\n",
    "Wer hat bezahlt?;Wofür;Betrag;Für wen\nAna;a;30,00;Alle\nBen;b;8,00;Cai\n",
    "Payé par;Montant;Libellé;Pour qui\nAna;30;a;Tous\nBen;8;b;Cai\n",
    "Кто платил,Сумма,За кого\nAna,30,все\nBen,8,Cai\n",
    "付款人,金额,参与人\nAna,30,Ana、Ben、Cai\nBen,8,Cai\n",
    f"{LISTS}Ana,a,30,Ana Ben Cai\nBen,b,8,Cai\n",
    "Timestamp,Your name,What did you buy?,How much was it?,Who is it for?\n"
    "1/15/2025 10:00,Ana,a,30,All\n1/16/2025 9:00,Ben,b,8,Cai\n",
    "Payer,Cost,Person 1,Person 2,Person 3\nAna,30,Ana,Ben,Cai\nBen,8,Cai,,\n",
    "| Payer | Cost | For |\n|---|--:|---|\n| Ana | 30 | All |\n| Ben | 8 | Cai |\n",
    "Name,Amount,For\nAna,30,All\nBen,8,Cai\n",
    "Name,Paid,Cost,With\na,Ana,30,All\nb,Ben,8,Cai\n",
    "Date of purchase,Name of payer,Cost of item,Split between whom\n2025-01-05,Ana,30,All\n"
    "2025-01-06,Ben,8,Cai\n",
    'spender,amount,payer\nAna,30,"Ana,Ben,Cai"\nBen,8,Cai\n',
    'Sponsor,Amount (pp.),Will reimburse\nAna,10,"Ana,Ben,Cai"\nBen,8,Cai\n',
    "Payer,Amount (pp.),Amount,People\nAna,10,30,All\nBen,8,8,Cai\n",
    "Creditor,Debtor,Amount\nAna,All,30\nBen,Cai,8\n",
    'Creditor,Debtor,Amount\nAna,"Ana, Ben, Cai",30\nBen,Cai,8\n',
    f"{COLUMNS}a,Ana,30,x,X,✔️\nb,Ben,8,,,x\n",
    f"{COLUMNS}a,Ana,30,TRUE,TRUE,TRUE\nb,Ben,8,FALSE,FALSE,TRUE\n,,,FALSE,FALSE,FALSE\n",
    f"{COLUMNS}a,Ana,30,✓,✓,✓\nb,Ben,8,x,x,✓\n",
    f"{COLUMNS}a,Ana,30,1,1,1\nb,Ben,8,0,0,1\nTotal,,38,1,1,2\n",
    f"{COLUMNS}a,Ana,30,10,10,10\nb,Ben,8,-,-,8.00\nTotal,,38,10,10,18\n",
    f"{COLUMNS}a,Ana,30,10,10,10\nb,Ben,8,,,x\n",
    f"{COLUMNS}a,Ana,30,,10,10\nb,Ben,8,,,8\n",
    f"{COLUMNS}a,Ana,30,2,2,2\nb,Ben,8,,,0.5\n",
    f"{COLUMNS}a,Ana,30,33.33%,33.33%,33.33%\nb,Ben,8,0%,,100%\n",
    f"{COLUMNS}a,Ana,30,20,-10,-10\nb,Ben,8,0,8,-8\n",
    f"{COLUMNS}a,Ana,30,-20,10,10\nb,Ben,8,0,-8,8\n",
    "Item,Payer,Amount,,Ana,Ben,Cai\na,Ana,30,,x,x,x\nb,Ben,8,,,,x\n",
    "No,Payer,Cost,Tip,Ana's share,Ben's share,Cai's share,Total\n1,Ana,30,3,10,10,10,30\n"
    "2,Ben,8,0,,,8,8\n",
    "Payer,Cost,Ana,Ben,Cai,Ana owes,Ben owes,Cai owes\nAna,30,1,1,1,10,10,10\nBen,8,,,1,0,0,8\n",
    "Date,Item,Payer,Amount,Currency,Ana,Ben,Cai\n2025-01-05,a,Ana,30,EUR,10,10,10\n"
    "2025-01-06,b,Ben,8,EUR,0,0,8\n",
    "Date,Description,Category,Cost,Currency,Paid by,Ana,Ben,Cai\n2025-01-05,a,,30,EUR,Ana,x,x,x\n"
    "2025-01-06,b,,8,EUR,Ben,,,x\n",
    "Item,Cost,Ana,Ben,Cai\na,30,20,-10,-10\nb,8,,8,-8\nTotal,38,20,-2,-18\n",
]


@pytest.mark.parametrize("table", SAME_BILLS)
def test_the_same_two_bills_in_every_shape(table):
    reading = read(table)
    assert balances(reading) == OWED
    assert [entry.total for entry in reading.book.entries] == [3000, 800]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (f"{LISTS}Ana,a,30,all\nBen,b,8,Cai\n", "“All” was read as everyone whom the file names: "),
        (f"{LISTS}Ana,a,30,\nBen,b,8,Cai\n", "Line 2: It does not say who it is for"),
        (f'{LISTS}Ana,a,30,"Ben,Cai"\nBen,b,8,Cai\n', "The payer is never among"),
        (
            f"{LISTS}Ana,a,30,All\nTotal,,31,\n",
            "total is 31.00, but the bills above it add up to 30",
        ),
        (f"{LISTS}Ana,a,30,All\nTotal,,30,\nBen,b,5,Ana\n", "Line 4: Read as a bill, though"),
        (f"{LISTS}Ana,a,30,Ben\nBen,b,,Ana\n", "Line 3: Left out, because it has no amount"),
        ("Name,Amount,Description\nAna,30,a\nBen,8,b\n", "Someone who never paid is not seen"),
        ("Payer,Amount,Xyz\nAna,30,All\nBen,8,Ana\n", "Column “Xyz” was read as who each bill is"),
        ("Payer,Item,Cost,For\nAna,a,3,Ben\n", "Column “For” was read as who each bill is"),
        (f"{LISTS}Ana,a,30,Ana Lee\n", "“Ana Lee” was read as one person"),
        ("Payer,Cost each,People\nAna,3,Ben\n", "what each person owes"),
        (f"{COLUMNS}a,Ana,30,2,1,1\n", "a 2 pays twice as much"),
        (f"{COLUMNS}a,Ana,30,,10,10\n", "whose own share is the rest"),
        (f"{COLUMNS}a,Ana,30,x,x,x\n", "though they never paid: “Ben”, “Cai”"),
        (f"{COLUMNS}a,Anna,30,x,x,x\n", "“Anna” paid but has no column"),
        (f"{COLUMNS}a,Ana,30,✓,x,✓\n", "A cross was read as no"),
        (f"{LISTS}Ana & Ben,a,30,Cai\nAna,b,2,Ben\n", "paid equal parts"),
    ],
)
def test_no_guess_is_silent(table, words):
    assert warned(read(table), words)


def test_a_plain_table_gives_no_warning():
    assert read(f'{LISTS}Ana,a,30,"Ana,Ben"\n').warnings == []


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (f"{LISTS}Ana,a,30,Ben\n,b,8,Cai\n", "line 3: The payer is missing (column “Payer”)"),
        (
            f"{LISTS}Ana,a,30,Ben\nAna,b,ten,Ben\n",
            "line 3: “ten” is not an amount (column “Price”)",
        ),
        (f"{COLUMNS}a,Ana,30,x,x,\nb,Ana,8,,,\n", "line 3: Nobody has a share"),
        (
            f"{COLUMNS}a,Ana,3,x,x,\nb,Ana,8,x,half,\n",
            "“half” is not a tick or a share (column “Ben”)",
        ),
        (f"{COLUMNS}a,Ana,30,15,15,\nb,Ana,80,35,35,\n", "line 3: The shares add up to 70.00, but"),
        ("Payer,Ana,Ben\nAna,50%,50%\n", "Percentages need an amount"),
        (f"{COLUMNS}a,Ana,30,50%,40%,\n", "The percentages add up to 90%"),
        ("Date,Payer,Cost\n2025-01-05,Ana,3\nsoon,Ben,3\n", "“soon” is not a date (column “Date”)"),
    ],
)
def test_a_refusal_names_the_line_and_the_column(table, cause):
    assert cause in str(refusal(table))


def test_a_sheet_of_shares_without_a_payer_is_not_splitwise():
    error = refusal("Date,Description,Category,Cost,Currency,Ana,Ben\n2025-01-05,a,b,4,EUR,2,2\n")
    assert (asks_for(error), "--column payer=HEADER" in refusal_text(error)) == ("columns", True)


def test_bills_reopen_as_they_were_split():
    entries = read(f'{LISTS}Ana,a,30,"Ana,Ben"\nAna,b,30,"Ana x2, Ben"\n').book.entries
    assert [(entry.kind, entry.terms.split) for entry in entries] == [
        (Kind.EXPENSE, Split.EVEN),
        (Kind.EXPENSE, Split.SHARES),
    ]
    assert [part.share for part in entries[1].parts] == [2000, 1000]


def test_shares_that_a_spreadsheet_divided_add_no_decimals():
    third = "33.3333333333333"
    for table in (
        f"{COLUMNS}a,Ana,100,{third},{third},{third}\n",
        f"{COLUMNS}a,Ana,100,33.33,33.33,33.33\n",
        f"Payer,Ana,Ben,Cai\nAna,{third},{third},{third}\n",
    ):
        assert parts(read(table)) == {"Ana": (10000, 3334), "Ben": (0, 3333), "Cai": (0, 3333)}


def test_people_may_be_called_like_a_column():
    reading = read("Item,Payer,Cost,Bill,Sum\na,Bill,10,4,6\nb,Sum,2,2,\n")
    assert balances(reading) == {"Bill": "4.00", "Sum": "-4.00"}


def test_a_name_with_a_comma_or_a_couple_stays_one_person():
    loans = read('borrower,lender,amount\n"Smith, John",Ana,5\nCai & Dev,Ana,1\n')
    assert balances(loans) == {"Smith, John": "-5.00", "Cai & Dev": "-1.00", "Ana": "6.00"}
    bills = read(f'{LISTS}"Li, Jo",a,9,"Li, Jo, Ana, Cai & Dev"\nCai & Dev,b,1,Ana\n')
    assert balances(bills) == {"Li, Jo": "6.00", "Ana": "-4.00", "Cai & Dev": "-2.00"}


def test_a_table_of_names_and_amounts_that_adds_up_to_zero_is_balances():
    assert read("Name,Amount,Description\nAna,5,a\nBen,-5,b\n").format == "Table of balances"


def test_each_bill_keeps_its_currency():
    reading = read("Payer,Cost,Currency,People\nAna,10,EUR,Ben\nBen,900,JPY,Ana\n")
    assert sheets(reading.book) == {
        "EUR": {"Ana": "10.00", "Ben": "-10.00"},
        "JPY": {"Ben": "900", "Ana": "-900"},
    }


@pytest.mark.parametrize("name", ["bills-list.csv", "bills-creditor-debtor.csv", "bills-even.csv"])
def test_a_newcomer_changes_no_earlier_rows_id(name):
    text = sample(name)
    later = text + text.splitlines()[1].replace("Noor", "Zed") + "\n"
    assert set(ids(read(text))) < set(ids(read(later)))


@pytest.mark.parametrize("seed", range(10))
def test_random_bills_as_lists_ticks_and_shares_stay_within_two_cents(seed):
    choose, people = random.Random(seed), ["Ana", "Ben", "Cai", "Dev", "Eve"]
    bills = [
        (
            choose.choice(people),
            choose.randint(1, 9999),
            choose.sample(people, choose.randint(1, 5)),
        )
        for _ in range(60)
    ]
    exact = Counter()
    for payer, cents, sharers in bills:
        exact[payer] += cents
        exact.subtract(dict.fromkeys(sharers, Fraction(cents, len(sharers))))
    lists = "Payer,Cost,People\n" + "".join(
        f"{payer},{cents / 100},{';'.join(sharers)}\n" for payer, cents, sharers in bills
    )
    columns = [
        f"Payer,Cost,{','.join(people)}\n"
        + "".join(
            f"{payer},{cents / 100},{','.join(mark * (n in sharers) for n in people)}\n"
            for payer, cents, sharers in bills
        )
        for mark in ("x", "2")
    ]
    for table in (lists, *columns):
        ours = balances(read(table))
        assert all(abs(100 * Fraction(ours.get(who, 0)) - net) < 2 for who, net in exact.items())


@pytest.mark.parametrize(
    ("sharers", "owed"),
    [
        ("Ben x2, Cai", {"Ana": "30.00", "Ben": "-20.00", "Cai": "-10.00"}),
        ("Ben x2, Cai x2", {"Ana": "40.00", "Ben": "-20.00", "Cai": "-20.00"}),
        ("Ben x3", {"Ana": "30.00", "Ben": "-30.00"}),
    ],
)
def test_an_amount_for_each_person_is_owed_once_for_each_share(sharers, owed):
    assert balances(read(f'Paid by,Price per person,Split between\nAna,10,"{sharers}"\n')) == owed


def test_so_it_is_in_a_table_of_loans():
    table = 'Lender,Amount (each),Borrower\nAna,10,"Ben x2, Cai"\nCai,1,Ana\n'
    assert balances(read(table)) == {"Ana": "29.00", "Ben": "-20.00", "Cai": "-9.00"}


def test_so_it_is_for_shares_under_peoples_names():
    table = "Paid by,Price per person,Ana,Ben,Cai\nAna,50,,2,2\n"
    assert balances(read(table)) == {"Ana": "200.00", "Ben": "-100.00", "Cai": "-100.00"}


def test_an_amount_for_each_person_may_be_repeated_under_their_names():
    table = "Paid by,Price per person,Ana,Ben,Cai\nAna,8,8,8,8\n"
    assert balances(read(table)) == {"Ana": "16.00", "Ben": "-8.00", "Cai": "-8.00"}


@pytest.mark.parametrize(
    "table",
    [
        'Paid by,Price per person,Split between\nAna,10,"Ben: 60%, Cai: 40%"\n',
        "Paid by,Price per person,Ana,Ben,Cai\nAna,10,,60%,40%\n",
    ],
)
def test_an_amount_for_each_person_is_not_multiplied_by_percentages(table):
    assert "percentages" in str(refusal(table))


@pytest.mark.parametrize(
    ("sharers", "owed"),
    [
        ("Ben x2, Cai x2", {"Ana": "48.00", "Ben": "-24.00", "Cai": "-24.00"}),
        ("Ben x2", {"Ana": "40.00", "Ben": "-40.00"}),
        ("Ben: 50%, Cai: 50%", {"Ana": "60.00", "Ben": "-30.00", "Cai": "-30.00"}),
        (
            "Ben: 33%, Cai: 33%, Dev: 33%",
            {"Ana": "60.00", "Ben": "-20.00", "Cai": "-20.00", "Dev": "-20.00"},
        ),
    ],
)
def test_a_payer_who_is_counted_in_leaves_equal_shares_as_they_were_written(sharers, owed):
    table = f'Paid by,Amount,Split between\nAna,60,"{sharers}"\n'
    assert balances(read(table, payer_shares=True)) == owed


def test_numbers_that_fit_no_price_for_each_person_are_not_taken_as_amounts():
    table = "Paid by,Price per person,Ana,Ben,Cai\nAna,10,,2,2\n"
    assert "shares or amounts" in str(refusal(table))
