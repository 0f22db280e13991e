"""Opening a file: what is refused outright, the limits, and progress."""

import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from ledger_tui.formats import read_bytes, read_file
from ledger_tui.model.books.findings import FormatError
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import MAX_FILE_BYTES, MAX_MEMBERS
from tests.formats.support import FILES, LOANS, refusal, sample, workbook


def zipped(name, content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


def far_flung_workbook():
    book = openpyxl.Workbook()
    for number in range(1, 4600):
        book.active.cell(number, number, 1)
    book.save(file := io.BytesIO())
    return file.getvalue()


REFUSED = {
    "empty": lambda: " \n",
    "a PDF document": lambda: b"%PDF-1.7 ...",
    "a binary file": lambda: bytes(range(256)),
    "No known header": lambda: "Dear Ana,\nyou owe me a fiver.\n",
    "not an xlsx workbook": lambda: zipped("loans.csv", LOANS),
    "damaged": lambda: workbook(Loans=[["borrower"]])[:-100],
    "limit of 20,000,000 cells": far_flung_workbook,
    "JSON is not an export": lambda: '{"name": "package"}',
    "line 1: The JSON is broken": lambda: "// mine\n" + sample("spliit.json"),
    "line 7: The JSON is broken": lambda: sample("spliit.json")[:300],
    "nested too deeply": lambda: "[" * 200_000,
    "far too long": lambda: "x" * 4_000_000,
    "limit of 1,000,000 entries": lambda: LOANS + "A,B,1\n" * 3_100_000,
    "limit of 5,000 members": lambda: LOANS + "".join(f"A,{n},1\n" for n in range(MAX_MEMBERS)),
    "too many columns": lambda: "x," * 100_000,
    "not an export of Spliit": lambda: "[" + "[]," * 2_000_000,
    "is too large": lambda: f"{LOANS}A,B,1e999999999\n",
    "balance of “B” would pass the limit": lambda: LOANS + "A,B,999999999999\nC,B,1\n",
    "at most 200 characters": lambda: f"{LOANS}A,{'B' * 201},1\n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_file_and_the_cause(cause):
    message = str(refusal(REFUSED[cause]()))
    assert message.startswith("file.txt")
    assert cause in message


def test_paths_that_cannot_be_read(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    for name, cause in (("huge.csv", "100 MB"), ("gone.csv", "no such file"), ("", "folder")):
        with pytest.raises(FormatError, match=cause):
            read_file(tmp_path / name)


def test_a_table_takes_its_name_from_the_file():
    assert read_file(FILES / "loans.csv").book.name == "loans"


def test_progress_rises_in_steps_to_one():
    seen = []
    read_bytes((LOANS + "A,B,1\n" * 5000).encode(), "x", progress=seen.append)
    assert seen == sorted(seen)
    assert (len(set(seen)) > 10, seen[-1]) == (True, 1)


def test_the_caller_can_cancel_from_the_progress_callback():
    cancelled = LedgerError("Cancelled.")

    def cancel(_done):
        raise cancelled

    with pytest.raises(LedgerError) as caught:
        read_file(FILES / "loans.csv", progress=cancel)
    assert caught.value is cancelled


def test_reading_a_csv_file_loads_no_heavy_library():
    script = (
        "import pathlib, sys; from ledger_tui.formats import read_file;"
        "read_file(pathlib.Path(sys.argv[1])); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script, FILES / "loans.csv"], text=True)
    assert {"python_calamine", "charset_normalizer", "numpy", "rich"}.isdisjoint(loaded.split())
