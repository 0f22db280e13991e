"""The heavy libraries that starting must not load. How long it takes is measured in benchmarks/."""

import subprocess
import sys

from tests.ledger import paper_example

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


def test_the_first_frame_loads_no_heavy_library(trip):
    paper_example(trip)
    loaded = modules_after(FIRST_FRAME)
    assert "ledger_tui.ui.screens.main.main_screen" in loaded
    assert not loaded & HEAVY


def test_a_loan_from_the_shell_loads_neither_textual_nor_a_heavy_library(trip):
    loaded = modules_after(LOAN)
    assert "ledger_tui.cli.record_commands" in loaded
    assert not loaded & {*HEAVY, "textual"}
