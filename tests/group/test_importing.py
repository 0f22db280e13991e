import pytest

from ledger_tui.group import Group, exchange
from ledger_tui.model.errors import LedgerError
from tests.ledger import balances, lend, member, spend

HEADER = "borrower,lender,amount,date\n"
ROW = "ana,Fay,5,2026-01-02\n"


def bring_in(group, path, text=None):
    if text is not None:
        path.write_text(text)
    return group.import_(exchange.preview_file(path, group))


@pytest.fixture
def file(tmp_path):
    return tmp_path / "loans.csv"


def test_an_import_is_one_undo_step(trip, file):
    done = bring_in(trip, file, HEADER + ROW + ROW)
    assert [m.name for m in (*done.known_members, *done.new_members)] == ["Ana", "Fay"]
    assert balances(trip) == {"Ana": "-10.00", "Fay": "10.00"}
    trip.undo()
    assert (balances(trip), trip.standing.find("Fay")) == ({}, None)
    assert bring_in(trip, file).new_entries == 2


def test_only_what_is_new_is_added_even_after_a_rename(trip, file):
    bring_in(trip, file, HEADER + ROW)
    trip.rename_member(member(trip, "Fay"), "Faye")
    assert not bring_in(trip, file).changes_anything
    done = bring_in(trip, file, HEADER + ROW + ROW)
    assert (done.new_entries, done.skipped_entries, done.disagreements) == (1, 1, [])
    assert balances(trip) == {"Ana": "-10.00", "Faye": "10.00"}


def test_a_group_that_then_disagrees_with_the_file_says_so(trip, file):
    bring_in(trip, file, HEADER + ROW)
    trip.delete(trip.records.all_entries()[0])
    assert "Fay is 5.00 EUR lower" in bring_in(trip, file).totals_verdict()


def test_a_bad_row_changes_nothing(trip, file):
    before = trip.path.read_bytes()
    with pytest.raises(LedgerError, match="line 3"):
        bring_in(trip, file, HEADER + ROW + "Ana,Ben,lots,2026-01-02\n")
    assert trip.path.read_bytes() == before


def test_extra_decimals_are_kept_and_undone(trip, file):
    lend(trip, "Ben", "Cai", "1.25")
    bring_in(trip, file, "borrower,lender,amount\nCai,Ben,0.0005\n")
    assert balances(trip) == {"Ben": "1.2505", "Cai": "-1.2505"}
    trip.undo()
    assert balances(trip) == {"Ben": "1.25", "Cai": "-1.25"}


@pytest.mark.parametrize("file_format", ["json", "csv"])
def test_an_export_reads_back_with_each_currency_apart(trip, file, tmp_path, file_format):
    spend(trip, "10.01", "Ana", note="=1+1")
    lend(trip, "Ben", "Cai", "500", currency="JPY")
    lend(trip, "Ben", "Cai", "7", currency="XXX")
    exchange.export(trip, file_format, file)
    with Group.blank(tmp_path / "copy.sqlite") as copy:
        bring_in(copy, file)
        for code in ("EUR", "JPY", "XXX"):
            assert balances(copy, code) == balances(trip, code) != {}
    assert not bring_in(trip, file).changes_anything


def test_an_export_that_fails_leaves_the_old_file_and_no_other(tmp_path, file):
    def failing():
        yield "half"
        raise OSError(28, "No space left on device")

    file.write_text("old")
    with pytest.raises(LedgerError, match="full"):
        exchange.save_text(file, failing(), overwrite=True)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(file.name, "old")]
