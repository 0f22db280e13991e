"""A group's file is replaced, moved or deleted while a program has it open."""

import shutil
import subprocess
import threading
from pathlib import Path

import pytest

from ledger_tui.group import Group, library
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import is_sqlite, write_whole
from ledger_tui.storage.file import whole_files
from tests.ledger import COMMAND, balances, lend, run_process
from tests.systems import moves_open_files


def other_copy(group, tmp_path):
    """A copy that has made as many changes as the group, but other ones."""
    copy = Path(shutil.copy(group.path, tmp_path / "copy.sqlite"))
    lend(group, "Ana", "Ben", "1")
    assert run_process("loan", copy, "Cai", "Fay", "2", "--add").returncode == 0
    return copy


@pytest.mark.parametrize(
    "put", [shutil.copyfile, pytest.param(Path.replace, marks=moves_open_files)]
)
@pytest.mark.parametrize("first", ["read", "write"])
def test_the_new_file_is_loaded_and_built_on(trip, tmp_path, put, first):
    copy, graph = other_copy(trip, tmp_path), trip.graph(trip.standing.currency)
    put(copy, trip.path)
    if first == "read":
        assert balances(trip) == {"Cai": "2.00", "Fay": "-2.00"}
        assert trip.history.could_surprise(trip.records.log.next_undo())
    lend(trip, "Dan", "Eve", "4")
    expected = {"Cai": "2.00", "Fay": "-2.00", "Dan": "4.00", "Eve": "-4.00"}
    with Group.open(trip.path) as again:
        assert balances(again) == balances(trip) == expected
    assert graph.active_count == 4


@moves_open_files
def test_commands_say_truly_whether_they_saved_while_an_app_polls(trip, tmp_path):
    copy, done, opened = other_copy(trip, tmp_path), threading.Event(), threading.Event()

    def poll():
        with Group.open(trip.path) as app:
            opened.set()
            while not done.wait(0.001):
                app.refresh()

    poller = threading.Thread(target=poll)
    poller.start()
    opened.wait()
    copy.replace(trip.path)
    loans = [subprocess.Popen([*COMMAND, "loan", "trip", "Ana", "Ben", "1"]) for _ in range(6)]
    codes = [loan.wait() for loan in loans]
    done.set()
    poller.join()
    assert (codes, balances(trip)["Ana"]) == ([0] * 6, "6.00")


@moves_open_files
def test_a_file_replaced_in_mid_write_is_not_said_to_be_saved(trip, tmp_path):
    copy = other_copy(trip, tmp_path)
    with pytest.raises(LedgerError, match="Nothing was saved"), trip._journal.changing():
        lend(trip, "Dan", "Eve", "4")
        copy.replace(trip.path)
    assert balances(trip) == {"Cai": "2.00", "Fay": "-2.00"}


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        pytest.param(Path.unlink, "moved or deleted", marks=moves_open_files),
        (lambda path: path.write_text("notes"), "not a group"),
    ],
)
def test_a_file_that_is_gone_or_foreign_is_not_written(trip, spoil, words):
    whole = trip.path.read_bytes()
    spoil(trip.path)
    with pytest.raises(LedgerError, match=words):
        lend(trip, "Ana", "Ben", "1")
    trip.path.write_bytes(whole)
    lend(trip, "Ana", "Ben", "2")
    assert balances(trip)["Ana"] == "2.00"


def test_a_new_group_does_not_inherit_a_namesakes_journal(trip):
    journal = Path(f"{trip.path}-journal")
    with trip._database.writing() as sql:
        sql.executescript("PRAGMA cache_spill = 1; PRAGMA cache_size = 1; BEGIN")
        sql.execute("UPDATE versions SET value = zeroblob(99999)")
        left_by_a_kill = journal.read_bytes()
        sql.rollback()
    trip.close()
    trip.path.unlink()
    journal.write_bytes(left_by_a_kill)
    with Group.open(library.publish(library.new_group("trip", members=["Zed"]))) as new:
        assert list(new.standing.by_name) == ["zed"]


def test_looking_at_a_file_keeps_this_processs_locks(trip):
    write = (
        "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
    )
    with trip._journal.changing():
        assert is_sqlite(trip.path)
        Group.open(trip.path).close()
        other = subprocess.run([COMMAND[0], "-c", write, trip.path], capture_output=True, text=True)
    assert "locked" in other.stderr


def test_a_killed_programs_draft_is_removed_and_a_running_ones_is_not(trip, home):
    abandoned = home / ".ledger-tui-abc.tmp"
    abandoned.write_text("half an import")
    with whole_files.drafting(home / "export.csv") as draft:
        draft.write_text("under way")
        write_whole(home / "other.csv", [b""])
        assert (draft.exists(), abandoned.exists()) == (True, False)
    abandoned.touch()
    library.find("trip")
    assert not abandoned.exists()
