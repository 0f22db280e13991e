"""What only a workbook can hold: formulas, far-flung cells and another calendar."""

import datetime
import io
import tracemalloc
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.formats.support import balances, read, refusal, warned, workbook

HEADER = ["borrower", "lender", "amount"]


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_xml(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as a, zipfile.ZipFile(file := io.BytesIO(), "w") as b:
        assert old in a.read("xl/worksheets/sheet1.xml")
        for name in a.namelist():
            b.writestr(name, a.read(name).replace(old, new))
    return file.getvalue()


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (["=A2", "=B2", "=C2"], "borrower"),
        (["A", "B", "=1+1"], "amount"),
        (["#REF!", "B", 2], "borrower"),
    ],
)
def test_a_formula_without_a_value_is_refused(row, column):
    error = refusal(workbook(Loans=[HEADER, ["A", "B", 1], row]))
    assert f"row 3: Column “{column}” has a formula" in str(error)


def test_formulas_among_the_people_are_refused_too():
    rows = [["Payer", "Cost", "Ana", "Ben"], ["Ana", 10, "=B2/2", "=B2/2"]]
    assert "has a formula" in str(refusal(workbook(Bills=rows)))


def test_formulas_that_no_balance_depends_on_do_no_harm():
    rows = [[*HEADER, "double"], ["A", "B", 1, "=C2*2"], ["Total", None, "=SUM(C2:C2)"]]
    assert balances(read(workbook(Loans=rows)))["B"] == "1.00"


def test_a_formula_with_a_stored_value_is_read():
    data = workbook(Loans=[[*HEADER, "note"], ["A", "B", "=1+1", '=""']])
    data = with_xml(data, b"<f>1+1</f><v />", b"<f>1+1</f><v>2</v>")
    data = with_xml(data, b'<c r="D2">', b'<c r="D2" t="str">')
    assert balances(read(data))["B"] == "2.00"


@pytest.mark.parametrize("place", ["A1048576", "C1048576", "XFD1048576"])
def test_a_stray_cell_costs_nothing_and_is_named(place):
    book = openpyxl.Workbook()
    for row in (HEADER, ["A", "B", 1]):
        book.active.append(row)
    book.active[place] = "oops"
    data = saved(book)
    tracemalloc.start()
    reading = read(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (balances(reading)["B"], peak < 20_000_000) == ("1.00", True)
    assert [each.worded() for each in reading.warnings] == [
        "Row 1048576: Left out, as a stray cell: “oops”."
    ]


def test_day_numbers_of_a_1904_workbook():
    book = openpyxl.Workbook()
    book.epoch, day = CALENDAR_MAC_1904, datetime.date(2025, 3, 14)
    for row in ([*HEADER, "date"], ["A", "B", 1, 44268], ["A", "B", 2, day]):
        book.active.append(row)
    assert [entry.date for entry in read(saved(book)).book.entries] == [day, day]


def test_a_second_sheet_that_might_be_meant_is_named():
    data = workbook(Bills=[["Payer", "Cost"], ["A", 4]], Loans=[HEADER, ["A", "B", 1]], Empty=[])
    assert warned(read(data), "Sheet “Loans” was read. For another, use --sheet Bills")
