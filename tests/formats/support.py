"""Reading small files, and looking at the result in names and decimal strings."""

import io
from pathlib import Path

import openpyxl
import pytest

from ledger_tui.cli.remedy_flags import with_flags
from ledger_tui.formats import read_bytes, render
from ledger_tui.model.books.findings import FormatError, GiveRole
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.entries.entry import balances_of

FILES = Path(__file__).parent / "files"
LOANS = "borrower,lender,amount\n"
SPLITWISE = "Date,Description,Category,Cost,Currency,Ana,Ben\n"
BILLS = "what,amount,date,payer_name,payer_weight,owers\n"


def sample(name):
    data = (FILES / name).read_bytes()
    return data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8").replace("\r\n", "\n")


def read(content, **options):
    """Every file gets the same misleading name: only the content may tell the format."""
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, "file.txt", ReadOptions(**options))


def refusal(content, **options):
    with pytest.raises(FormatError) as caught:
        read(content, **options)
    return caught.value


def asks_for(error):
    """The attribute of ReadOptions that would settle a refusal."""
    return "columns" if isinstance(error.remedy, GiveRole) else error.remedy.option.key


def exported(book, format):
    return "".join(render(book, format))


def sheets(book):
    names = {member.id: member.name for member in book.members}
    return {
        currency.code: {names[who]: currency.plain(net) for who, net in sheet.items() if net}
        for currency, sheet in balances_of(book.entries).items()
    }


def balances(reading):
    """The balances that are not zero, in a file of one currency."""
    [sheet] = sheets(reading.book).values()
    return sheet


def parts(reading, index=0):
    """What each person paid in an entry, and their share."""
    names = {member.id: member.name for member in reading.book.members}
    return {names[part.member]: part[1:3] for part in reading.book.entries[index].parts}


def ids(reading):
    return [entry.id for entry in reading.book.entries]


def warned(reading, words):
    return any(words in warning.worded(with_flags) for warning in reading.warnings)


def workbook(**rows_by_sheet):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in rows_by_sheet.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()
