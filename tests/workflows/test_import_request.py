from pathlib import Path

import pytest

from ledger_tui.group import Group, library
from ledger_tui.model.books.findings import FormatError
from ledger_tui.model.books.read_options import DATE_ORDER, ReadOptions
from ledger_tui.workflows.importing import ImportRequest
from tests.ledger import balances


def loans(date, into):
    Path("loans.csv").write_text(f"date,lender,borrower,amount\n{date},Ana,Ben,5\n")
    return ImportRequest(Path("loans.csv"), into, ReadOptions())


def test_a_new_group_gets_its_file_only_when_the_import_is_carried_out():
    request = loans("2026-10-03", "club")
    preview = request.preview()
    assert not library.find("club")
    imported = request.carry_out(preview)
    assert (imported.group_path, imported.is_new_group) == (library.find("club"), True)
    again = request.run()
    assert (again.is_new_group, again.done.skipped_entries) == (False, 1)
    with Group.open(imported.group_path) as club:
        assert balances(club) == {"Ana": "5.00", "Ben": "-5.00"}


def test_a_refusal_gives_the_place_and_a_remedy_that_works(trip):
    request = loans("03/04/2026", trip)
    with pytest.raises(FormatError) as refused:
        request.run()
    remedy = refused.value.remedy
    assert refused.value.finding.places == (2,)
    assert (remedy.option, remedy.answers) == (DATE_ORDER, ("dmy", "mdy"))
    answered = request._replace(options=request.options.with_answer(remedy.option, "mdy"))
    assert str(answered.run().done.reading.book.entries[0].date) == "2026-03-04"
    assert balances(trip) == {"Ana": "5.00", "Ben": "-5.00"}
