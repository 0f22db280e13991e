"""A large file is read in full only when something else may have touched it."""

import time

import pytest

from ledger_tui.group import Group, sound_files
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import Database
from tests.ledger import lend
from tests.storage.file.test_bad_files import execute


@pytest.fixture
def checks(trip, monkeypatch):
    """A list that grows whenever a file is read in full. Every file counts as large."""
    made, verify = [], Database.verify
    monkeypatch.setattr(sound_files, "SMALL_BYTES", 0)
    monkeypatch.setattr(Database, "verify", lambda *a, **k: (made.append(1), verify(*a, **k)))
    lend(trip, "Ana", "Ben", "1")
    Group.open(trip.path).close()
    return made


def test_our_own_writes_need_no_new_check_for_a_week(trip, checks, monkeypatch):
    lend(trip, "Ana", "Ben", "1")
    Group.open(trip.path).close()
    assert len(checks) == 1
    later = time.time() + 8 * 24 * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    Group.open(trip.path).close()
    assert len(checks) == 2


def test_damage_by_anything_else_is_caught_even_after_a_write_of_ours(trip, checks):
    execute(trip.path, "UPDATE parts SET paid = paid + 1")
    lend(trip, "Ana", "Ben", "1")
    with pytest.raises(LedgerError, match="damaged"):
        Group.open(trip.path)


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE debts SET amount = '7'",
        "UPDATE entries SET date = 'never'",
        "UPDATE versions SET role = 'replaced' WHERE key LIKE 'entry/%'",
        "UPDATE changes SET time = 'noon' WHERE number = 1",
    ],
)
def test_the_full_check_finds_what_opening_does_not(trip, damage):
    lend(trip, "Ana", "Ben", "1")
    trip.verify(in_full=True)
    execute(trip.path, damage)
    with pytest.raises(LedgerError, match="damaged"):
        trip.verify(in_full=True)
