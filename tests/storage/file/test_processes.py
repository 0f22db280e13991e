"""Real processes: killed at any moment, and several at once."""

import subprocess
import sys
from pathlib import Path

import pytest

from ledger_tui.group import Group, library
from tests.ledger import COMMAND, balances, lend, many_loans

ROOT = Path(__file__).parents[3]
WRITER = """
import pathlib, sys
from ledger_tui.group import Group
from tests.ledger import spend
group = Group.open(pathlib.Path(sys.argv[1]))
for _ in range(int(sys.argv[2])):
    print(spend(group, "5", "Ana").id, flush=True)
"""


def start_writer(path, count):
    command = [sys.executable, "-c", WRITER, path, str(count)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT)


@pytest.mark.parametrize("confirmed_before_the_kill", [1, 7, 30])
def test_a_kill_keeps_every_confirmed_action(trip, confirmed_before_the_kill):
    with start_writer(trip.path, 10**6) as writer:
        confirmed = [writer.stdout.readline().strip() for _ in range(confirmed_before_the_kill)]
        writer.kill()
        confirmed += writer.stdout.read().split()
    with Group.open(trip.path) as group:
        stored = [entry.id for entry in group.records.all_entries()]
        assert stored[: len(confirmed)] == confirmed and len(stored) <= len(confirmed) + 1
        assert balances(group)["Ana"] == f"{4 * len(stored)}.00"


@pytest.mark.parametrize("moment", ["journal begun", "file half written"])
def test_a_kill_in_mid_import_leaves_all_of_it_or_none(trip, tmp_path, moment):
    lend(trip, "Ana", "Ben", "1")
    size, journal = trip.path.stat().st_size, Path(f"{trip.path}-journal")
    has_come = (
        journal.exists if moment == "journal begun" else lambda: trip.path.stat().st_size > size
    )
    file = many_loans(tmp_path / "loans.csv", 8000)
    with subprocess.Popen(
        [*COMMAND, "import", file, "trip"], stdout=subprocess.DEVNULL
    ) as importer:
        while not has_come() and importer.poll() is None:
            pass
        importer.kill()
    assert library.overview(trip.path).problem == ""
    with Group.open(trip.path) as group:
        assert (group.standing.entry_count, len(group.standing.members)) in [(1, 5), (8001, 17)]
        lend(group, "Ana", "Ben", "1")
        assert balances(group)["Ana"] == "2.00"


def test_no_write_is_lost_among_several_processes(trip):
    writers = [start_writer(trip.path, 15) for _ in range(3)]
    loan = [*COMMAND, "loan", "trip", "Cai", "Dan", "1"]
    commands = [subprocess.Popen(loan, stdout=subprocess.PIPE, text=True) for _ in range(3)]
    for process in (*writers, *commands):
        process.communicate()
        assert process.returncode == 0
    assert balances(trip) == {
        "Ana": "180.00",
        "Ben": "-45.00",
        "Cai": "-42.00",
        "Dan": "-48.00",
        "Eve": "-45.00",
    }
