"""The heavy libraries that starting must not load. How long it takes is measured in benchmarks/."""

import subprocess
import sys

import pytest

from tests.ledger import lend, paper_example

HEAVY = {"numpy", "highspy", "jinja2"}
FIRST_FRAME = """
import os, sys
from ledger_tui.cli import main
from ledger_tui.ui.app import LedgerApp

def report(app):
    assert "Borrowings (5)" in app.screen.entries.border_title
    os.write(1, " ".join(sys.modules).encode())
    os._exit(0)

run = LedgerApp.run
LedgerApp.run = lambda app: run(app, headless=True, size=(80, 24))
LedgerApp._start_slow_work = report
sys.stdin.isatty = sys.stdout.isatty = lambda: True
sys.argv[1:] = ["trip"]
main()
"""
STATS = """
import os, sys
from ledger_tui.cli import main
from ledger_tui.ui.app import LedgerApp

async def report(pilot):
    while "(minimum)" not in pilot.app.export_screenshot():
        await pilot.pause(0.05)
    os.write(1, " ".join(sys.modules).encode())
    os._exit(0)

run = LedgerApp.run
LedgerApp.run = lambda app: run(app, headless=True, size=(80, 24), auto_pilot=report)
sys.stdin.isatty = sys.stdout.isatty = lambda: True
sys.argv[1:] = ["trip"]
main()
"""
COMMAND = """
import sys
from ledger_tui.cli.root import cli

cli({!r}.split(), standalone_mode=False)
print(*sys.modules)
"""


def modules_after(program):
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", program],
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


def test_the_first_frame_loads_no_heavy_library(trip):
    paper_example(trip)
    loaded = modules_after(FIRST_FRAME)
    assert "ledger_tui.ui.screens.main.main_screen" in loaded
    assert not loaded & HEAVY


def test_a_loan_from_the_shell_loads_neither_textual_nor_a_heavy_library(trip):
    loaded = modules_after(COMMAND.format("loan trip Ana Ben 5"))
    assert "ledger_tui.cli.record_commands" in loaded
    assert not loaded & {*HEAVY, "textual"}


def unsettle(group, count):
    """Two circles and no pair, so that the engine has to search."""
    names = [f"P{number}" for number in range(count)]
    group.members.add(names)
    for number, name in enumerate(names[2:]):
        lend(group, names[number % 2], name, f"{number + 1}.25")


@pytest.mark.parametrize(
    "line",
    ["balances trip", "settle trip", "settle trip --round 5", "explain trip", "leave trip P3"],
)
def test_fourteen_unsettled_people_need_no_heavy_library(trip, line):
    unsettle(trip, 14)
    loaded = modules_after(COMMAND.format(line))
    assert "ledger_tui.engine.graph" in loaded
    assert not loaded & HEAVY


def test_fifteen_unsettled_people_are_left_to_numpy(trip):
    unsettle(trip, 15)
    assert "numpy" in modules_after(COMMAND.format("balances trip"))


def test_the_stats_of_fourteen_people_need_no_heavy_library(trip):
    unsettle(trip, 14)
    assert not modules_after(STATS) & HEAVY
