"""A file that cannot be used gets a clear message, and is left untouched."""

import contextlib
import resource
import sqlite3
import stat

import pytest

from tests.ledger import balances, lend, many_loans, run_process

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
        (lambda path: path.parent.chmod(0o500), "read-only"),
    ],
    ids=["cut", "scrambled", "empty", "altered", "foreign", "newer", "file", "folder"],
)
def test_a_file_that_cannot_be_written(trip, spoil, words):
    lend(trip, "Ana", "Ben", "1")
    spoil(trip.path)
    assert_refused_and_untouched(trip.path, words)
    trip.path.parent.chmod(0o700)


def test_a_read_only_group_can_still_be_settled(trip):
    lend(trip, "Ana", "Ben", "1")
    trip.path.chmod(0o400)
    done = run_process("settle", "trip")
    assert done.returncode == 0 and "Ben pays Ana" in done.stdout


def test_a_disk_that_fills_in_mid_import(trip, tmp_path):
    lend(trip, "Ana", "Ben", "1")
    room = trip.path.stat().st_size + 20_000
    assert_refused_and_untouched(
        trip.path,
        "full",
        ("import", many_loans(tmp_path / "loans.csv", 2000), "trip"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert balances(trip) == {"Ana": "1.00", "Ben": "-1.00"}


def test_groups_are_private_whatever_the_umask(home):
    assert run_process("new", "flat", umask=0).returncode == 0
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (home, home / "flat.sqlite")]
    assert modes == [0o700, 0o600]
