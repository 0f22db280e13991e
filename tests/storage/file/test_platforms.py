"""Windows, and other builds of Python and SQLite. Most is simulated, so that it runs anywhere."""

import contextlib
import errno
import os
import sqlite3
import subprocess
import sys
import types
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from ledger_tui.cli import main
from ledger_tui.group import Group, library
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import is_sqlite
from ledger_tui.storage.file import whole_files
from ledger_tui.storage.file.header import address_of
from ledger_tui.storage.storage_errors import explained
from tests.ledger import balances, lend, run_process
from tests.systems import posix_locks, windows_only


@pytest.fixture
def windows(monkeypatch):
    for module in (whole_files, library):
        monkeypatch.setattr(module, "sys", types.SimpleNamespace(platform="win32"))
    monkeypatch.setattr(whole_files, "time", types.SimpleNamespace(sleep=lambda _: None))


def hold(monkeypatch, is_held):
    """Refuse to rename or remove some files, as Windows does while a program has them open."""

    def guarded(step):
        def refusing(path, *arguments, **options):
            if is_held(Path(path)):
                error = PermissionError(errno.EACCES, "Sharing violation")
                error.winerror = 32
                raise error
            return step(path, *arguments, **options)

        return refusing

    for name in ("rename", "replace", "unlink"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))


def group_files(home):
    return sorted(str(path.relative_to(home)) for path in home.rglob("*.sqlite*"))


MOVES = pytest.mark.parametrize(
    "move", [lambda path: library.rename(path, "tour"), library.delete], ids=["rename", "delete"]
)


@MOVES
@pytest.mark.parametrize("as_windows", [False, True])
def test_a_group_that_cannot_be_moved_keeps_its_one_name(
    trip, home, move, as_windows, request, monkeypatch
):
    if as_windows:
        request.getfixturevalue("windows")
    hold(monkeypatch, lambda path: path == trip.path)
    with pytest.raises(LedgerError, match="another program has it open"):
        move(trip.path)
    assert group_files(home) == ["trip.sqlite"] and not list(home.glob("trash/*"))


@windows_only
@pytest.mark.parametrize("words", ["rename trip tour", "delete trip --force"])
def test_a_group_that_another_process_has_open_is_not_moved(trip, home, words):
    done = run_process("group", *words.split())
    assert done.returncode == 1 and "another program has it open" in done.stderr
    assert group_files(home) == ["trip.sqlite"]


def test_a_group_is_not_parted_from_its_journal(trip, home, windows, monkeypatch):
    trip.close()
    (journal := home / "trip.sqlite-journal").touch()
    hold(monkeypatch, lambda path: path == journal)
    with pytest.raises(LedgerError, match="another program has it open"):
        library.delete(trip.path)
    assert group_files(home) == ["trip.sqlite", "trip.sqlite-journal"]


def test_a_group_moves_to_a_trash_on_another_disk(trip, monkeypatch):
    def within_one_disk(step):
        def refusing(old, new):
            if Path(old).parent != Path(new).parent:
                raise OSError(errno.EXDEV, "Invalid cross-device link")
            step(old, new)

        return refusing

    trip.close()
    whole = trip.path.read_bytes()
    for name in ("link", "rename", "replace"):
        monkeypatch.setattr(os, name, within_one_disk(getattr(os, name)))
    assert library.delete(trip.path).read_bytes() == whole and not trip.path.exists()


def test_a_file_is_written_although_a_scanner_holds_its_draft(tmp_path, windows, monkeypatch):
    with monkeypatch.context() as scanning:
        hold(scanning, lambda path: path.suffix == ".tmp")
        whole_files.write_whole(tmp_path / "out.csv", [b"a"])
    whole_files.sweep(tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out.csv": "a"}


def test_overwriting_waits_for_a_scanner_to_let_go(tmp_path, windows, monkeypatch):
    (path := tmp_path / "out.csv").write_text("old")
    still_scanning = iter([True] * 3)
    hold(monkeypatch, lambda _: next(still_scanning, False))
    whole_files.write_whole(path, [b"new"], overwrite=True)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "new"


def test_a_pipe_gets_utf_8_whatever_the_code_page(trip, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert run_process("loan", "trip", "Ana", "Łukasz", "5", "--add").returncode == 0
    assert "Łukasz" in run_process("settle", "trip", "--message").stdout
    assert "Żaneta" in run_process("loan", "trip", "Ana", "Żaneta", "5").stderr


@posix_locks
def test_locks_are_kept_where_sqlite_is_defensive(trip, monkeypatch):
    class Defensive(sqlite3.Connection):
        def execute(self, statement, *values):
            return super().execute("" if "writable_schema" in statement else statement, *values)

    # In mid-commit, the header already counts pages that the file does not have yet.
    trip.close()
    data = bytearray(trip.path.read_bytes())
    data[28:32] = (10_000).to_bytes(4)
    trip.path.write_bytes(data)
    lock = "PRAGMA writable_schema = ON; BEGIN IMMEDIATE"
    rival = f"import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).executescript({lock!r})"
    with contextlib.closing(sqlite3.connect(trip.path, isolation_level=None)) as writer:
        try:
            writer.executescript(lock)
        except sqlite3.DatabaseError:
            pytest.skip("this SQLite is itself defensive, so it cannot lock the prepared file")
        connect = sqlite3.connect
        monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connect(*a, factory=Defensive, **k))
        assert is_sqlite(trip.path)
        other = subprocess.run([sys.executable, "-c", rival, trip.path], capture_output=True)
    assert b"locked" in other.stderr


def test_a_folder_that_windows_marks_read_only_is_written(trip, home, windows, monkeypatch):
    stat = type(home).stat

    def marked(path, **options):
        found = stat(path, **options)
        return types.SimpleNamespace(st_mode=0o40555) if path == home else found

    monkeypatch.setattr(type(home), "stat", marked)
    lend(trip, "Ana", "Ben", "1")
    whole_files.write_whole(home / "out.csv", [b"a"])
    assert balances(trip)["Ana"] == "1.00" and (home / "out.csv").read_text() == "a"


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (PureWindowsPath(r"\\nas\home\a b.sqlite"), "file:////nas/home/a%20b.sqlite?mode=rw"),
        (PureWindowsPath(r"C:\Users\Zoé\g.sqlite"), "file:///C:/Users/Zo%C3%A9/g.sqlite?mode=rw"),
        (PurePosixPath("/home/who?#%.sqlite"), "file:///home/who%3F%23%25.sqlite?mode=rw"),
    ],
)
def test_a_path_becomes_an_address_with_no_host(path, address):
    assert address_of(path, "mode=rw") == address


def test_an_unknown_sqlite_error_is_not_called_damage(tmp_path):
    with pytest.raises(sqlite3.Error) as failure:
        sqlite3.connect("file://nas/g.sqlite", uri=True)
    error = explained(failure.value, tmp_path)
    assert "invalid uri authority" in str(error) and "damaged" not in str(error)


def test_a_group_is_made_where_sqlite_cannot_serialize(monkeypatch):
    class Plain(sqlite3.Connection):
        serialize = None

    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connect(*a, factory=Plain, **k))
    with Group.open(library.publish(library.new_group("flat", members=["Ana"]))) as group:
        assert list(group.standing.by_name) == ["ana"]


@pytest.mark.parametrize("name", ["Trip: Rome", "who?", "con", "Nul.txt", "COM1", 'a "b"'])
def test_a_name_that_windows_cannot_store_is_refused_there_alone(name, request):
    if sys.platform != "win32":
        assert library.free_path(name).stem == name
    request.getfixturevalue("windows")
    with pytest.raises(LedgerError, match="On Windows"):
        library.free_path(name)
    assert library.free_path("Conference 2.0")


def test_a_note_is_not_expanded_as_a_file_pattern_on_windows(trip, monkeypatch):
    monkeypatch.setattr("click.core.os", types.SimpleNamespace(name="nt", environ={}))
    monkeypatch.setattr(
        "sys.argv", ["ledger-tui", "loan", "trip", "Ana", "Ben", "5", "--note", "~"]
    )
    monkeypatch.setattr("gc.set_threshold", lambda _: None)
    with contextlib.suppress(SystemExit):
        main()
    assert [entry.note for entry in trip.records.all_entries()] == ["~"]
