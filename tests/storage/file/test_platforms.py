"""Windows, and other builds of Python and SQLite, simulated."""

import contextlib
import sqlite3
import types
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from ledger_tui.cli import main
from ledger_tui.group import Group, library
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage.file import whole_files
from ledger_tui.storage.file.header import address_of
from ledger_tui.storage.storage_errors import explained
from tests.ledger import balances, lend


@pytest.fixture
def windows(monkeypatch):
    for module in (whole_files, library):
        monkeypatch.setattr(module, "sys", types.SimpleNamespace(platform="win32"))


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
