from dataclasses import replace
from decimal import Decimal

import pytest

from ledger_tui.group import Group
from ledger_tui.model.errors import LedgerError
from ledger_tui.workflows import exporting
from tests.ledger import (
    balances,
    bring_in,
    change,
    contents,
    day,
    edit,
    export,
    lend,
    member,
    propose,
    repeat,
    spend,
)

HEADER = "borrower,lender,amount,date\n"
ROW = "ana,Fay,5,2026-01-02\n"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "loans.csv"


def test_an_import_is_one_undo_step(trip, file):
    done = bring_in(trip, file, HEADER + ROW + ROW)
    assert [m.name for m in (*done.known_members, *done.new_members)] == ["Ana", "Fay"]
    assert balances(trip) == {"Ana": "-10.00", "Fay": "10.00"}
    trip.history.undo()
    assert (balances(trip), trip.standing.find("Fay")) == ({}, None)
    assert bring_in(trip, file).new_entries == 2


def test_only_what_is_new_is_added_even_after_a_rename(trip, file):
    bring_in(trip, file, HEADER + ROW)
    trip.members.rename(member(trip, "Fay"), "Faye")
    assert not bring_in(trip, file).changes_anything
    done = bring_in(trip, file, HEADER + ROW + ROW)
    assert (done.new_entries, done.skipped_entries, done.disagreements) == (1, 1, [])
    assert balances(trip) == {"Ana": "-10.00", "Faye": "10.00"}


def test_two_people_of_a_file_stay_two_when_one_has_the_others_former_name(trip, file):
    trip.members.rename(member(trip, "Ana"), "Anna")
    bring_in(trip, file, HEADER + "Ana,Ben,5,2026-01-02\nAnna,Ben,7,2026-01-02\n")
    assert balances(trip) == {"Ana": "-5.00", "Anna": "-7.00", "Ben": "12.00"}


def test_a_group_that_then_disagrees_with_the_file_says_so(trip, file):
    bring_in(trip, file, HEADER + ROW)
    trip.entries.delete(trip.records.all_entries()[0])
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
    trip.history.undo()
    assert balances(trip) == {"Ben": "1.25", "Cai": "-1.25"}


@pytest.mark.parametrize("file_format", ["json", "csv"])
def test_an_export_reads_back_with_each_currency_apart(trip, file, tmp_path, file_format):
    spend(trip, "10.01", "Ana", note="=1+1")
    lend(trip, "Ben", "Cai", "500", currency="JPY")
    lend(trip, "Ben", "Cai", "7", currency="XXX")
    export(trip, file_format, file)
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
        exporting.save_text(file, failing(), overwrite=True)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(file.name, "old")]


def test_a_former_name_still_finds_a_member_who_was_added_here(trip, file):
    trip.members.rename(member(trip, "Ana"), "Anna")
    bring_in(trip, file, HEADER + ROW)
    assert balances(trip) == {"Anna": "-5.00", "Fay": "5.00"}


def test_a_preview_is_worked_out_again_if_the_group_has_changed(trip, file):
    file.write_text(HEADER + ROW)
    preview = trip.imports.preview_file(file)
    trip.members.add(["Fay"])
    assert trip.imports.carry_out(preview).new_members == []
    trip.entries.delete(trip.records.all_entries()[0])
    assert trip.imports.carry_out(preview).new_entries == 0 and balances(trip) == {}


def rent(amount, more=""):
    return f"borrower,lender,amount,date,note\nBen,Ana,{amount},2026-01-01,rent\n{more}"


@pytest.mark.parametrize("first_without_replace", [False, True])
def test_a_later_export_replaces_the_rows_that_it_lacks(trip, tmp_path, first_without_replace):
    lend(trip, "Ana", "Ben", "1", date="2026-01-01", note="rent")
    bring_in(trip, tmp_path / "club.csv", HEADER + ROW)
    bring_in(trip, tmp_path / "january.csv", rent(900, "Ben,Ana,7,2026-01-02,deleted there\n"))
    if first_without_replace:
        done = bring_in(trip, tmp_path / "february.csv", rent(930))
        assert [entry.total for entry in done.outdated] == [90000, 700]
        assert balances(trip)["Ben"] == "-1838.00"
    before = contents(trip)
    bring_in(trip, tmp_path / "february.csv", rent(930), replace=True)
    assert (balances(trip)["Ben"], balances(trip)["Fay"]) == ("-931.00", "5.00")
    trip.history.undo()
    assert contents(trip) == before
    trip.history.redo()
    bring_in(trip, tmp_path / "march.csv", rent(900), replace=True)
    assert balances(trip)["Ben"] == "-901.00"


def test_rows_of_every_earlier_export_of_the_group_are_compared(trip, tmp_path):
    bring_in(trip, tmp_path / "a.csv", rent(900))
    bring_in(trip, tmp_path / "b.csv", rent(900, "Cai,Dan,7,2026-01-02,gone again\n"))
    assert bring_in(trip, tmp_path / "c.csv", rent(900), replace=True).disagreements == []
    assert trip.standing.entry_count == 1


def test_a_row_that_keeps_its_id_follows_the_file_but_an_edit_here_stays(trip, file, tmp_path):
    theirs, ours = lend(trip, "Ana", "Ben", "1"), lend(trip, "Cai", "Dan", "2")
    export(trip, "json", file)
    with Group.blank(tmp_path / "copy.sqlite") as copy:
        bring_in(copy, file)
        edit(copy, copy.records.entry(ours.id), amount="20")
        edit(trip, theirs, amount="10")
        assert not bring_in(trip, file, replace=True).changes_anything  # They were typed there.
        export(trip, "json", file, overwrite=True)
        assert [entry.id for entry in bring_in(copy, file, replace=True).outdated] == [theirs.id]
        assert (balances(copy)["Ana"], balances(copy)["Cai"]) == ("10.00", "20.00")


def test_the_json_export_carries_everything_and_reads_back_the_same(trip, file, tmp_path):
    change(trip, "Ben", settles_with="Ana", weight=Decimal("0.5"), pay_to=(("paypal", "ben"),))
    trip.members.merge(member(trip, "Eve"), member(trip, "Dan"))
    repeat(trip, "10.01", "Cai", "2026-11-30", today="2026-12-31")
    trip.entries.delete(trip.records.all_entries()[-1])
    lend(trip, "Ana", "Dan", "3", currency="CHF")
    trip.plans.accept(propose(trip, "1", "Dan", CHF="1.07"))
    export(trip, "json", file)
    with Group.blank(tmp_path / "copy.sqlite") as copy:
        bring_in(copy, file)
        (theirs,), (ours,) = copy.standing.rules, trip.standing.rules
        assert (theirs.id, theirs.draft()) == (ours.id, ours.draft())
        assert contents(copy)[:3] == contents(trip)[:3] and contents(copy)[5:] == contents(trip)[5:]
        # A file can be edited, so its word is no proof that the plan is the shortest.
        assert copy.as_book().plans == [
            replace(plan, lower_bound=0) for plan in trip.as_book().plans
        ]
        assert copy.rules.book_due(day("2026-12-31")) == []
        copy.rules.stop(copy.standing.rules[0])
        assert not bring_in(copy, file).changes_anything


def test_another_groups_conversion_and_rounding_are_not_taken_for_ours(trip, file, tmp_path):
    with Group.blank(tmp_path / "club.sqlite", trip.standing.currency, ["Ana", "Ben"]) as club:
        for group, francs in ((trip, "10"), (club, "100")):
            lend(group, "Ana", "Ben", francs, currency="CHF")
            group.plans.accept(propose(group, "1", CHF="1.073"))
        export(club, "json", file)
    assert bring_in(trip, file).skipped_entries == 0
    assert (balances(trip)["Ana"], balances(trip, "CHF")) == ("118.00", {})
