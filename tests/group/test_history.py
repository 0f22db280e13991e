"""Members, undo and redo, the history, and two programs on one group."""

import pytest

from ledger_tui.group import Group
from ledger_tui.model.errors import ConflictError, LedgerError
from tests.ledger import balances, edit, lend, member, spend


@pytest.fixture
def other(trip):
    with Group.open(trip.path) as group:
        yield group


@pytest.mark.parametrize("name", [" ana ", "ANA", "", "\x1b", "x" * 201], ids=range(5))
def test_a_name_must_be_new_and_fit(trip, name):
    with pytest.raises(LedgerError) as refusal:
        trip.members.add([name])
    assert refusal.value.field == "name"


def test_text_stays_text_in_sql(trip):
    name, note = "Rob'); DROP TABLE members;--", '100% "_sure_"'
    trip.members.add([name])
    lend(trip, name, "Ana", "1", note=note)
    lend(trip, "Ben", "Ana", "1", note="1000 unsure")
    for words in ("100%", "');", '"_sure_'):
        assert [entry.note for entry in trip.records.all_entries(words)] == [note]


def test_undo_and_redo_survive_a_restart(trip):
    edit(trip, lend(trip, "Ana", "Ben", "10"), amount="12")
    for step, amount in (("undo", "10.00"), ("redo", "12.00")):
        with Group.open(trip.path) as again:
            getattr(again.history, step)()
        assert balances(trip)["Ana"] == amount


def test_a_new_change_ends_redo(trip):
    lend(trip, "Ana", "Ben", "10")
    trip.history.undo()
    lend(trip, "Ana", "Ben", "3")
    with pytest.raises(LedgerError, match="nothing to redo"):
        trip.history.redo()


def test_a_deleted_entry_is_restored_once_and_to_the_cent(trip):
    bill = spend(trip, "1", "Ana", "Ana, Ben, Cai")
    trip.entries.delete(bill)
    deletion = trip.records.log.latest_change()
    spend(trip, "1", "Ana", "Ana, Ben, Cai")
    trip.entries.restore(deletion)
    assert trip.records.entry(bill.id) == bill
    with pytest.raises(LedgerError):
        trip.entries.restore(deletion)


def test_the_history_keeps_what_was_undone(trip):
    lend(trip, "Ana", "Ben", "10")
    trip.history.undo()
    assert [(each.summary, each.undone) for each in trip.records.log.changes(trip.standing)] == [
        ("Undid: Ana lent Ben 10.00 EUR", False),
        ("Ana lent Ben 10.00 EUR", True),
    ]


def test_a_write_builds_on_what_another_program_wrote(trip, other):
    lend(other, "Ana", "Ben", "1")
    lend(trip, "Ana", "Ben", "2")
    assert trip.graph(trip.standing.currency).debt(member(trip, "Ben").id) == 300


def test_an_entry_changed_elsewhere_is_not_edited_or_deleted_blindly(trip, other):
    loan = lend(trip, "Ana", "Ben", "10")
    edit(other, loan, amount="11")
    for attempt in (lambda: edit(trip, loan, note="x"), lambda: trip.entries.delete(loan)):
        with pytest.raises(ConflictError, match="changed elsewhere"):
            attempt()
    assert balances(trip)["Ana"] == "11.00"


def test_an_undo_notices_a_later_change_from_elsewhere(trip, other):
    lend(trip, "Ana", "Ben", "10")
    mine = trip.records.log.next_undo()
    assert not trip.history.could_surprise(mine)
    lend(other, "Cai", "Dan", "1")
    assert trip.history.could_surprise(trip.records.log.next_undo())
    with pytest.raises(ConflictError):
        trip.history.undo(mine)
    assert len(balances(trip)) == 4
