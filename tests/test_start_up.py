"""What starting must not load. How long it takes is measured in benchmarks/."""

import subprocess
import sys

from tests.ledger import paper_example

NEEDED_LATER = [
    *("numpy", "highspy", "jinja2", "segno", "stdnum", "openpyxl", "hashlib", "statistics"),
    "ledger_tui.engine",
    "ledger_tui.formats",
    "ledger_tui.sending",
    "ledger_tui.group.importing",
    "ledger_tui.group.solver",
    "ledger_tui.storage.syncing",
    "ledger_tui.model.books.conflict",
    "ledger_tui.model.settling.proposal",
]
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
LedgerApp._after_first_frame = report
sys.stdin.isatty = sys.stdout.isatty = lambda: True
sys.argv[1:] = ["trip"]
main()
"""
LOAN = """
import sys
from ledger_tui.cli.root import cli

cli(["loan", "trip", "Ana", "Ben", "5"], standalone_mode=False)
print(*sys.modules)
"""


def modules_after(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


def test_the_first_frame_loads_only_what_it_shows(trip):
    paper_example(trip)
    loaded = modules_after(FIRST_FRAME)
    assert "ledger_tui.ui.screens.main.main_screen" in loaded
    later = ["ledger_tui.model.typed", "ledger_tui.ui.forms"]
    later += ["ledger_tui.ui.screens.settle", "ledger_tui.ui.upkeep", "click"]
    assert loaded.isdisjoint([*NEEDED_LATER, *later]), loaded & {*NEEDED_LATER, *later}


def test_a_loan_from_the_shell_loads_neither_the_app_nor_the_engine(trip):
    loaded = modules_after(LOAN)
    assert "ledger_tui.cli.record_commands" in loaded
    later = [*NEEDED_LATER, "textual"]
    assert loaded.isdisjoint(later), loaded & {*later}
