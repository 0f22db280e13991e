import csv
import datetime
import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.formats import read_bytes
from ledger_tui.model.books.findings import FormatError
from ledger_tui.model.books.pick_rows import ForPicking, RowDoubt
from tests.formats.picks.banks import BANKS
from tests.formats.picks.support import amounts, picks

HEADER = "Date,Description,Amount\n"


@pytest.mark.parametrize("bank", BANKS)
def test_each_layout_gives_the_same_three_rows(bank):
    file = picks(BANKS[bank])
    assert amounts(file) == ["42.10", "3.20", "-1900.00"]
    assert [(row.date.isoformat(), row.note, row.doubt) for row in file.rows] == [
        ("2026-06-15", "Corner Shop", None),
        ("2026-06-16", "Tram", None),
        ("2026-06-25", "Pay", None),
    ]


@pytest.mark.parametrize("bank", BANKS)
def test_a_statement_is_never_imported(bank):
    with pytest.raises(ForPicking, match="ledger-tui pick"):
        read_bytes(BANKS[bank].encode(), "june.csv")


@pytest.mark.parametrize(
    "text",
    [
        "Date,Name,In,Out\n2026-06-15,Ana,20,30\n2026-06-15,Ben,20,10",
        "Date,Name,Amount,Balance\n2026-06-15,Ana,5,5\n2026-06-15,Ben,5,-5",
        "Date,Description,Amount,Paid,Balance\n2026-06-15,tea,4,Ana,4\n2026-06-16,pie,6,Ben,10",
        "Date,Description,Amount,Wer,IBAN\n2026-06-15,tea,4,Ana,DE1\n2026-06-16,pie,6,Ben,DE2",
        "Date,Payee,Amount,Who paid\n2026-06-15,Shop,4,Ana\n2026-06-16,Bar,6,Ben",
    ],
)
def test_a_groups_table_with_a_banks_words_is_still_imported(text):
    members = read_bytes(text.encode(), "bills.csv").book.members
    assert [member.name for member in members] == ["Ana", "Ben"]


@pytest.mark.parametrize(
    ("bank", "code"),
    [
        ("a local amount", "GBP"),
        ("the original amount first", "EUR"),
        ("a foreign amount in brackets", "EUR"),
        ("paid out and paid in", "GBP"),
        ("Swedish", "SEK"),
        ("Polish", "PLN"),
        ("Russian", "RUB"),
    ],
)
def test_the_currency_is_the_one_that_was_charged(bank, code):
    assert {row.figures[0].codes[0] for row in picks(BANKS[bank]).rows} == {code}


def test_the_currency_may_stand_above_the_header():
    file = picks(f"Currency:,CHF\n{HEADER}2026-06-15,Shop,-4\n")
    assert file.rows[0].figures[0].codes == ("CHF",)


def test_a_workbook_reads_like_its_csv():
    from openpyxl import Workbook

    book, text = Workbook(), BANKS["debit and credit"]
    header, *rows = csv.reader(io.StringIO(text))
    book.active.append(["Card ending in 1234"])
    book.active.append(header)
    for date, *rest, debit, credit in rows:
        money = [float(each) if each else None for each in (debit, credit)]
        book.active.append([datetime.datetime.fromisoformat(date), *rest, *money])
    book.save("june.xlsx")
    file = picks(Path("june.xlsx").read_bytes())
    assert amounts(file) == ["42.10", "3.20", "-1900.00"]
    assert [row.id for row in file.rows] == [row.id for row in picks(text).rows]


def test_a_file_with_no_header_needs_its_columns_and_loses_no_row():
    text = '"06/15/2026","-42.10","*","","Corner Shop"\n"06/16/2026","-3.20","*","","Tram"\n'
    with pytest.raises(FormatError, match="the date or the amount"):
        picks(text)
    with pytest.raises(ForPicking):
        read_bytes(text.encode(), "june.csv")
    file = picks(text, columns=(("date", "1"), ("amount", "2")))
    assert amounts(file) == ["42.10", "3.20"]
    assert [row.note for row in file.rows] == ["Corner Shop", "Tram"]


def test_overriding_the_sign_keeps_the_ids():
    text = BANKS["a card with spending positive"]
    read, flipped = picks(text), picks(text, spending="negative")
    assert (read.spending, amounts(flipped)) == ("positive", ["-42.10", "-3.20", "1900.00"])
    assert [row.id for row in read.rows] == [row.id for row in flipped.rows]


@pytest.mark.parametrize(
    ("line", "doubt"),
    [
        ("Pending,Shop,-4.00,,", RowDoubt.PENDING),
        ("2026-06-16,Shop,-4.00,,Pending", RowDoubt.PENDING),
        ("2026-06-16,Shop,-4.00,,DECLINED", RowDoubt.FAILED),
        ("2026-06-16,Shop,-4.00,0.50,", RowDoubt.FEE),
        (",Shop,-4.00,,", RowDoubt.NO_DATE),
        ("2026-02-31,Shop,-4.00,,", RowDoubt.NO_DATE),
        ("2026-06-16,Total,-4.00,0.00,Done", None),
    ],
)
def test_rows_that_need_a_look(line, doubt):
    file = picks(f"Date,Description,Amount,Fee,Status\n{line}\n2026-06-15,Tram,-3.20,,\n")
    assert [row.doubt for row in file.rows] == [doubt, None]


@pytest.mark.parametrize(
    ("rows", "spending"),
    [
        (["Shop,-4", "Salary,900", "From Ben,20"], "negative"),
        (["Shop,4", "Payment - thank you,-900"], "positive"),
        (["Shop,-4", "Tram,-3", "Card payment - thank you,-900"], "negative"),
    ],
)
def test_where_the_signs_do_not_tell_the_words_do(rows, spending):
    assert picks(HEADER + "".join(f"2026-06-15,{row}\n" for row in rows)).spending == spending


def test_a_direction_that_is_not_understood_is_in_doubt():
    file = picks("Date,Payee,Amount,Direction\n2026-06-15,A,4,out\n2026-06-16,B,5,sideways\n")
    assert [row.doubt for row in file.rows] == [None, RowDoubt.DIRECTION]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{HEADER}03/06/2026,Shop,-4.00\n", "can mean 3 June or 6 March"),
        (f"{HEADER}2026-06-15,Shop,-1.200\n", "can mean"),
        (f"{HEADER}2026-06-15,Shop,four\n2026-06-15,Shop,4\n", "not an amount"),
        ("Date,Payee,Amount,Amount\n2026-06-15,Shop,-4,-5\n", "what the account was charged"),
        ("Dear Ana,\nhow are you?\n", "neither a statement"),
    ],
)
def test_what_the_file_leaves_open_is_refused(text, cause):
    with pytest.raises(FormatError, match=cause):
        picks(text)


PURCHASES = st.lists(
    st.tuples(st.integers(13, 16), st.sampled_from(["Shop", "Tram"]), st.integers(1, 3)),
    min_size=1,
    max_size=12,
)


@given(PURCHASES, st.integers(13, 16))
def test_a_later_export_in_any_order_has_the_ids_of_the_days_that_it_shares(purchases, first):
    def ids(rows):
        lines = [f"{day}/06/2026,{shop},-{amount}.50" for day, shop, amount in rows]
        return {row.id: row.date.day for row in picks(HEADER + "\n".join(lines)).rows}

    earlier = ids(purchases)
    later = ids([row for row in reversed(purchases) if row[0] >= first])
    assert len(earlier) == len(purchases)
    assert later == {key: day for key, day in earlier.items() if day >= first}


@given(st.sampled_from(list(BANKS.values())), st.data())
def test_a_damaged_statement_is_read_or_refused(text, data):
    start = data.draw(st.integers(0, len(text)))
    noise = data.draw(st.text('",;\n-1.€ a', max_size=4))
    try:
        file = picks(text[:start] + noise + text[start + data.draw(st.integers(0, 30)) :])
    except FormatError as error:
        assert error.finding.cause
    else:
        assert len({row.id for row in file.rows}) == len(file.rows)
