"""The shared reader of tables: a file as people save it reads like a clean one."""

import csv
import datetime
import io
import re
import unicodedata

import pytest

from ledger_tui.model.money import currency_named
from tests.formats.support import (
    LOANS,
    asks_for,
    balances,
    ids,
    read,
    refusal,
    sample,
    sheets,
    warned,
    workbook,
)

TABLES = ["loans.csv", "balances.csv", "splitwise.csv", "ihatemoney.csv", "cospend.csv"]
DATED = "borrower,lender,amount,date\n"


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def rewritten(text, cell=str, **dialect):
    """As a spreadsheet saves it, with every row as wide as the widest."""
    rows = rows_of(text)
    width = max(map(len, rows))
    csv.writer(file := io.StringIO(), **dialect).writerows(
        [*map(cell, row), *[""] * (width - len(row))] for row in rows
    )
    return file.getvalue()


def in_german(cell):
    if re.fullmatch(r"-?\d+\.\d+", cell):
        return f"{float(cell):_.2f}".replace(".", ",").replace("_", ".")
    return re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\3.\2.\1", cell)


def as_workbook(text):
    def typed(cell):
        if re.fullmatch(r"-?\d+(\.\d+)?", cell):
            return float(cell)
        return datetime.date.fromisoformat(cell) if re.fullmatch(r"[\d-]{10}", cell) else cell

    return workbook(Export=[[*map(typed, row)] for row in rows_of(text)])


SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "carriage returns": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: rewritten(text, delimiter="\t"),
    "sep line": lambda text: "sep=;\r\n" + rewritten(text, delimiter=";"),
    "all quoted": lambda text: rewritten(text, quoting=csv.QUOTE_ALL),
    "padding": lambda text: rewritten(text, lambda cell: f" {cell} "),
    "title": lambda text: "[Trip] money; spring, 2025\n\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n,,\n\n"),
    "German Excel": lambda text: rewritten(text, in_german, delimiter=";"),
    "xlsx": as_workbook,
}


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("name", TABLES)
def test_a_table_reads_the_same_however_it_was_saved(name, way):
    clean, saved = read(sample(name)), read(SAVED_AS[way](sample(name)))
    assert saved.format == clean.format
    assert saved.book == clean.book
    assert saved.totals == clean.totals


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (("Zoé", "Jürgen"), "cp1252"),
        (("Наталья", "Дмитрий"), "cp1251"),
        (("Małgorzata", "Paweł Wiśniewski"), "cp1250"),
    ],
)
def test_a_code_page_is_guessed_with_a_warning(names, encoding):
    reading = read(f"{LOANS}{','.join(names)},5\n".encode(encoding))
    assert tuple(member.name for member in reading.book.members) == names
    assert warned(reading, "--encoding")


@pytest.mark.parametrize("name", TABLES)
def test_decomposed_accents_make_no_new_entries(name):
    assert ids(read(unicodedata.normalize("NFD", sample(name)))) == ids(read(sample(name)))


def test_the_encoding_option_replaces_the_guess():
    data = f"{LOANS}Ana,Ζωή,5\n".encode("cp1253")
    reading = read(data, encoding="cp1253")
    assert (balances(reading)["Ζωή"], reading.warnings) == ("5.00", [])
    assert asks_for(refusal(data, encoding="utf-8")) == "encoding"
    assert asks_for(refusal(data, encoding="no-such")) == "encoding"


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("12,5", "12.50"),
        ("1,234.56", "1234.56"),
        ("1.234,56 €", "1234.56"),
        ("1\u202f234,56", "1234.56"),
        ("CHF 1'234.50", "1234.50"),
        ("₹12,34,567", "1234567.00"),
        ("1.000.000", "1000000.00"),
        ("12,-", "12.00"),
        (".5", "0.50"),
        ("(7.00)", "-7.00"),
        ("−£7", "-7.00"),
        ("1.5E+3", "1500.00"),
        ("0.30000000000000004", "0.30"),
        ("0.125", "0.125"),
    ],
)
def test_spellings_of_an_amount(cell, value):
    assert balances(read(f'{LOANS}Ana,Ben,"{cell}"\n'))["Ben"] == value


@pytest.mark.parametrize(
    "cell", ["", "NaN", "about 5", "5k", "1,2,3", "12.34.5", "5%", "--5", "1 2"]
)
def test_what_is_not_an_amount_is_refused_with_its_line(cell):
    message = str(refusal(f'{LOANS}Ana,Ben,1\n\nAna,Ben,"{cell}"\n'))
    assert message.startswith("file.txt, line 4: ")
    assert "amount" in message


@pytest.mark.parametrize(("other", "total"), [("0,50", "1250.50"), ("0.50", "1.75")])
def test_another_row_settles_the_decimal_mark(other, total):
    assert balances(read(f'{LOANS}Ana,Ben,1.250\nAna,Ben,"{other}"\n'))["Ben"] == total


def test_an_open_decimal_mark_is_asked_for():
    table = f"{LOANS}Ana,Ben,1.250\n"
    error = refusal(table)
    assert asks_for(error) == "decimal"
    assert "1.25 or 1250" in str(error)
    assert balances(read(table, decimal=","))["Ben"] == "1250.00"
    assert balances(read(table, decimal="."))["Ben"] == "1.25"


def test_decimal_marks_that_disagree_are_refused():
    assert "different decimal marks" in str(refusal(f'{LOANS}Ana,Ben,1.25\nAna,Ben,"1,25"\n'))
    assert asks_for(refusal(f"{LOANS}Ana,Ben,1.25\n", decimal=",")) == "decimal"


def test_an_unquoted_decimal_comma_is_never_silent():
    assert "more cells" in str(refusal(f"{LOANS}Ana,Ben,12,50\n"))
    assert warned(read("borrower,lender,amount,note\nAna,Ben,12,50\n"), "only digits")


@pytest.mark.parametrize(
    "cell",
    [
        *("2025-03-14", "2025/3/14", "20250314", "14.03.2025", "3/14/25", "14-Mar-25", "45730"),
        *("March 14th, 2025", "14. März 2025", "2025-03-14T23:30:00.000Z", "3/14/2025 1:05 PM"),
    ],
)
def test_spellings_of_a_date(cell):
    [entry] = read(f'{DATED}Ana,Ben,1,"{cell}"\n').book.entries
    assert entry.date == datetime.date(2025, 3, 14)


@pytest.mark.parametrize(("other", "month"), [("25/12/2025", 4), ("12/25/2025", 3)])
def test_another_row_settles_the_order_of_dates(other, month):
    reading = read(f"{DATED}Ana,Ben,1,03/04/2025\nAna,Ben,2,{other}\n")
    assert reading.book.entries[0].date.month == month


def test_an_open_order_of_dates_is_asked_for_where_it_matters():
    table = f"{DATED}Ana,Ben,1,03/04/2025\n"
    assert asks_for(refusal(table)) == "date_order"
    assert read(table, date_order="mdy").book.entries[0].date == datetime.date(2025, 3, 4)
    assert warned(read(table, dates_matter=False), "--date-order")


def test_dates_that_cannot_be_right_are_refused():
    assert "line 2: “2025-02-30” is not a date" in str(refusal(f"{DATED}Ana,Ben,1,2025-02-30\n"))
    both = f"{DATED}Ana,Ben,1,25/12/2025\nAna,Ben,1,12/25/2025\n"
    assert "different orders" in str(refusal(both))


@pytest.mark.parametrize(
    ("cell", "note"),
    [
        ('"two\nlines"', "two lines"),
        ('"say ""hi"", twice" ', 'say "hi", twice'),
        ('12" pizza', '12" pizza'),
        ('"Pizza "Roma""', 'Pizza "Roma"'),
        ('"12" pizza, large"', '12" pizza, large'),
        ('"TV 55""', 'TV 55"'),
    ],
)
def test_quotes_inside_a_cell(cell, note):
    reading = read(f'note,{LOANS}{cell},"Ana",Ben,1\nnext,"Ana",Ben,2\n')
    assert [entry.note for entry in reading.book.entries] == [note, "next"]


@pytest.mark.parametrize("rest", ["", "Ana,Ben,2,taxi\n", 'Ana,Ben,2,"taxi"\n'])
def test_an_open_quote_does_not_swallow_rows(rest):
    error = refusal(f'borrower,lender,amount,note\nAna,Ben,1,"lunch\n{rest}')
    assert "line 2: A quotation mark" in str(error)


def test_lines_are_counted_through_a_cell_with_line_breaks():
    assert "line 4:" in str(refusal(f'note,{LOANS}"a\nb",Ana,Ben,1\nc,Ana,Ben,x\n'))


def test_a_currency_comes_from_the_column_the_cell_the_header_or_the_option():
    table = "borrower,lender,amount (GBP),currency\nA,B,1,jpy\nA,B,€2,\nA,B,3,\nA,B,0.125,USDT\n"
    owed = {code: sheet["B"] for code, sheet in sheets(read(table).book).items()}
    assert owed == {"JPY": "1", "EUR": "2.00", "GBP": "3.00", "USDT": "0.125000"}
    assert read(f"{LOANS}A,B,1\n", currency=currency_named("KWD")).book.entries[0].total == 1000


def test_a_sign_of_several_currencies_is_a_guess_unless_the_option_fits():
    assert warned(read(f"{LOANS}A,B,$1\n"), "was read as USD")
    canadian = read(f"{LOANS}A,B,$1\n", currency=currency_named("CAD"))
    assert (canadian.book.currency.code, canadian.warnings) == ("CAD", [])


@pytest.mark.parametrize(("row", "cause"), [("€1,USD", "is marked"), ("1,pound", "not a currency")])
def test_a_doubtful_currency_is_refused(row, cause):
    assert cause in str(refusal(f"borrower,lender,amount,currency\nA,B,{row}\n"))


def test_one_of_several_sheets_must_be_chosen():
    header = ["borrower", "lender", "amount"]
    data = workbook(Notes=[["hello"]], May=[header, ["A", "B", 1.25]], June=[header, ["A", "B", 2]])
    assert asks_for(refusal(data)) == "sheet"
    assert asks_for(refusal(data, sheet="July")) == "sheet"
    assert balances(read(data, sheet="may"))["B"] == "1.25"


def test_a_number_in_a_workbook_is_never_ambiguous():
    data = workbook(Loans=[["borrower", "lender", "amount"], ["A", "B", 1.125]])
    assert ids(read(data)) == ids(read(f"{LOANS}A,B,1.125\n", decimal="."))


def test_a_bad_row_of_a_workbook_is_named():
    data = workbook(Loans=[[], [None, "borrower", "lender", "amount"], [None, "A", "B", "x"]])
    assert "row 3: “x” is not an amount" in str(refusal(data))
