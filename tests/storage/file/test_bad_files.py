"""A file that cannot be used gets a clear message, and is left untouched."""

import contextlib
import sqlite3
import stat

import pytest

from ledger_tui.group import Group
from ledger_tui.model.errors import DamagedError
from tests.ledger import balances, lend, many_loans, repeat, run_process
from tests.systems import posix_modes

LOAN = ("loan", "trip", "Ana", "Ben", "5")


def execute(path, script):
    with contextlib.closing(sqlite3.connect(path)) as sql:
        sql.executescript(script)


def assert_refused_and_untouched(path, words, arguments=LOAN, **options):
    before = {each: each.read_bytes() for each in path.parent.iterdir() if each.is_file()}
    done = run_process(*arguments, **options)
    assert done.returncode == 1
    assert words in done.stderr and len(done.stderr.splitlines()) == 1
    assert {each: each.read_bytes() for each in path.parent.iterdir() if each.is_file()} == before


def cut_short(path):
    path.write_bytes(path.read_bytes()[:9000])


def scramble(path):
    data = path.read_bytes()
    path.write_bytes(data[:8192] + b"\xa5" * 30000 + data[38192:])


def replace_with_foreign(path):
    path.unlink()
    execute(path, "PRAGMA journal_mode = WAL; CREATE TABLE bookmarks (url)")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (cut_short, "damaged"),
        (scramble, "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: execute(path, "UPDATE parts SET paid = paid + 1"), "damaged"),
        (replace_with_foreign, "another program's database"),
        (lambda path: execute(path, "PRAGMA user_version = 99"), "newer version"),
        (lambda path: path.chmod(0o400), "read-only"),
        pytest.param(lambda path: path.parent.chmod(0o500), "read-only", marks=posix_modes),
    ],
    ids=["cut", "scrambled", "empty", "altered", "foreign", "newer", "file", "folder"],
)
def test_a_file_that_cannot_be_written(trip, spoil, words):
    lend(trip, "Ana", "Ben", "1")
    trip.close()
    spoil(trip.path)
    assert_refused_and_untouched(trip.path, words)
    trip.path.parent.chmod(0o700)


def test_a_read_only_group_can_still_be_settled(trip):
    lend(trip, "Ana", "Ben", "1")
    trip.path.chmod(0o400)
    done = run_process("settle", "trip")
    assert done.returncode == 0 and "Ben pays Ana" in done.stdout


def test_a_disk_that_fills_in_mid_import(trip, tmp_path):
    resource = pytest.importorskip("resource", reason="Windows cannot limit a file's size")
    lend(trip, "Ana", "Ben", "1")
    room = trip.path.stat().st_size + 20_000
    assert_refused_and_untouched(
        trip.path,
        "full",
        ("import", many_loans(tmp_path / "loans.csv", 2000), "trip"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert balances(trip) == {"Ana": "1.00", "Ben": "-1.00"}


@posix_modes
def test_groups_are_private_whatever_the_umask(home):
    assert run_process("new", "flat", umask=0).returncode == 0
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (home, home / "flat.sqlite")]
    assert modes == [0o700, 0o600]


@pytest.mark.parametrize("place", ["standing_query.read", "report_queries.summary"])
def test_a_bug_while_reading_a_sound_file_is_not_called_damage(trip, monkeypatch, place):
    lend(trip, "Ana", "Ben", "1")
    repeat(trip, "900", "Ana", "2026-11-01")
    monkeypatch.setattr(f"ledger_tui.storage.tables.{place}", lambda *_: {}["bug"])
    with pytest.raises(KeyError, match="bug"), Group.open(trip.path) as group:
        group.records.summaries()


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE entries SET date = 'soon'",
        "UPDATE versions SET value = '{' WHERE key LIKE 'rule/%'",
        "DELETE FROM versions WHERE key = 'setting/currency'",
        "DELETE FROM rule_states",
        "UPDATE currencies SET decimals = 'two'",
        "UPDATE balances SET entry_count = 'one'",
        "UPDATE versions SET restores = 'x'",
        "UPDATE clocks SET seen = '{'",
    ],
)
def test_a_row_that_makes_no_sense_is_called_damage(trip, damage):
    repeat(trip, "900", "Ana", "2026-11-01")
    lend(trip, "Ana", "Ben", "1")
    execute(trip.path, damage)
    with pytest.raises(DamagedError), Group.open(trip.path) as group:
        group.records.all_entries()
        group.history.undo()
