"""Whatever the bytes, a reader returns a sound group or one of our own errors."""

import csv
import io
import json
import re
import zipfile

from hypothesis import given, settings
from hypothesis import strategies as st

from ledger_tui.model.books.findings import FormatError
from ledger_tui.model.books.read_options import COLUMN_ROLES
from ledger_tui.model.entries.entry import Kind, balances_of
from ledger_tui.model.entries.split import parts_for
from ledger_tui.model.money import currency_named
from ledger_tui.model.text import clean_name, clean_note, fold
from tests.formats.own.test_later_fields import full_book
from tests.formats.sheets.test_bills import SAME_BILLS
from tests.formats.support import FILES, exported, ids, read, sample, sheets, workbook

TEXTS = [sample(path.name) for path in sorted(FILES.iterdir())]
TEXTS += [exported(full_book(), "json"), exported(full_book(), "csv"), *SAME_BILLS[::4]]
TEXTS.append(exported(read(sample("spliit.json")).book, "csv"))
DOCUMENTS = [text for text in TEXTS if text[0] in "[{"]
TABLES = [text for text in TEXTS if text not in DOCUMENTS]
WORKBOOK = workbook(Loans=[["borrower", "lender", "amount"], ["Ana", "Ben", 1.5], ["=A2"]])

AWKWARD = [
    *("", " ", "0", "-0", "-1", "0.001", "-0.004", "1,5", "1.000", "999999999999", "1e400", "NaN"),
    *("1e-30", "٣", "²", "€5", "$", "JPY", "BTC", "XXX", "Ana", "ana", "Total", "Payment", "-11"),
    *("0001-01-01", "31/12/99", '"', "\n", "\0", "\u200b", ",", "a", "b", "BY_AMOUNT", "exact"),
    *("All", "all but Ana", "Noor;Noor", "Ana x0", "x", "✓", "50%", "1;2", "20+20", "-", "Noor"),
]
cells = st.sampled_from(AWKWARD) | st.text(max_size=6) | st.integers(-9999, 9999).map(str)
values = cells | st.sampled_from([None, True, 0, -1, 0.5, 10**30, [], [[]], {}, [{}], "\ud800"])
options = st.fixed_dictionaries(
    {},
    optional={
        "decimal": st.sampled_from(".,"),
        "date_order": st.sampled_from(["dmy", "mdy"]),
        "currency": st.sampled_from(["JPY", "KWD"]).map(currency_named),
        "absorb": st.sampled_from(["all", "Noor"]),
        "columns": st.lists(
            st.tuples(st.sampled_from(COLUMN_ROLES), st.sampled_from("12345")), max_size=3
        ).map(tuple),
    },
)


def check(content, **options):
    try:
        book = read(content, unit="cents", **options).book
    except FormatError as error:
        assert str(error).startswith("file.txt")
        assert str(error).isprintable()
        return
    members = {member.id for member in book.members}
    assert len({fold(member.name) for member in book.members}) == len(members) == len(book.members)
    assert all(member.name == clean_name(member.name) for member in book.members)
    assert len({entry.id for entry in book.entries}) == len(book.entries)
    for entry in book.entries:
        entry.check()
        assert {part.member for part in entry.parts} <= members
        assert entry.note == clean_note(entry.note)
        if entry.kind is Kind.EXPENSE and entry.total:
            check_can_be_edited(entry)
    currencies = balances_of(book.entries)
    assert len({currency.code for currency in currencies}) == len(currencies)
    assert sheets(read(exported(book, "json")).book) == sheets(book)


def check_can_be_edited(entry):
    again = {part.member: part.net for part in parts_for(entry.as_typed(), entry.currency, {})}
    odd_cent = 10 ** (entry.currency.decimals - entry.decimals_needed())
    assert all(abs(again.get(part.member, 0) - part.net) <= 2 * odd_cent for part in entry.parts)


def spliced(data, draw):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        data = data[:start] + draw(st.binary(max_size=4)) + data[start + draw(st.integers(0, 9)) :]
    return data


def places_in(value):
    keys = value if isinstance(value, dict) else range(len(value))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places_in(value[key])


@settings(max_examples=200)
@given(st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"[{", b"name,balance\n"]), st.binary())
def test_any_bytes(start, rest):
    check(start + rest)


@settings(max_examples=200)
@given(st.sampled_from(TEXTS), st.sampled_from(["utf-8", "utf-16", "cp1252"]), st.data())
def test_damaged_files(text, encoding, data):
    check(spliced(text.encode(encoding, "ignore"), data.draw))


@settings(max_examples=200)
@given(st.sampled_from(TABLES), options, st.data())
def test_tables_with_other_cells(text, options, data):
    pieces = re.split("([,\n])", text)
    for _ in range(data.draw(st.integers(1, 3))):
        pieces[2 * data.draw(st.integers(0, len(pieces) // 2))] = data.draw(cells)
    check("".join(pieces), **options)


@settings(max_examples=200)
@given(st.sampled_from(DOCUMENTS), options, st.data())
def test_json_with_other_values(text, options, data):
    document = json.loads(text)
    places = list(places_in(document))
    for _ in range(data.draw(st.integers(1, 2))):
        parent, key = places[data.draw(st.integers(0, len(places) - 1))]
        parent[key] = data.draw(values)
    check(json.dumps(document), **options)


@settings(max_examples=40)
@given(st.sampled_from([text for text in TABLES if "," in text.split("\n")[0]]), st.data())
def test_a_workbook_reads_like_its_csv(text, data):
    """Numbers are stored as numbers, and the table is put anywhere on the sheet."""
    rows = [
        [float(cell) if re.fullmatch(r"-?[1-9]\d{0,9}(\.\d{1,6})?", cell) else cell for cell in row]
        for row in csv.reader(io.StringIO(text))
    ]
    down, right = data.draw(st.integers(0, 3)), data.draw(st.integers(0, 3))
    sheet = workbook(Table=[[]] * down + [[None] * right + row for row in rows])
    ours, theirs = (read(each, unit="whole") for each in (sheet, text))
    assert (ours.format, sheets(ours.book)) == (theirs.format, sheets(theirs.book))
    assert ids(ours) == ids(theirs)


@settings(max_examples=100)
@given(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml", None]), st.data())
def test_damaged_workbooks(part, data):
    """With no part named, the damage is to the archive itself."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            new.writestr(name, spliced(content, data.draw) if name == part else content)
    check(file.getvalue() if part else spliced(WORKBOOK, data.draw))
