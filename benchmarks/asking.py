"""A filter's total and a past balance among 100,000 entries, from the key to the screen.

Each is set against a filter for one word. If LEDGER_TUI_EARLIER names the `ledger-tui` of another
version, it is that version's filter, in a file that it made from the same entries.
"""

import datetime
import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from unittest.mock import patch

from benchmarks.app import ESCAPE, make_group
from benchmarks.measure import duration, print_table
from ledger_tui.group import Group
from ledger_tui.workflows.exporting import file_of, save_text

ENTRIES, TURNS = 100_000, 7
OURS = [sys.executable, "-m", "ledger_tui"]
ON_ENTRIES = r"(?s)\A(?!.*▌P000)"
UNFILTERED = r"Borrowings \([\d,]+\)"


def earlier_copy(program: str, group: Path) -> Path:
    exported, copy = group.with_suffix(".json"), group.with_stem("earlier")
    with Group.open(group) as opened:
        save_text(exported, file_of(opened, "json").pieces)
    subprocess.run([program, "import", exported, copy], check=True, capture_output=True)
    return copy


def compare(group: Path, earlier: list[str]) -> None:
    from benchmarks.terminal import Terminal

    # The middle of the history is the dearest day: half the entries lie on either side of it.
    middle = datetime.date.today() - datetime.timedelta(ENTRIES // 40)
    cases = {
        "A word": "n777",
        "A word in every entry": "n",
        "A member": "P003",
        "The balances in the middle of the history": f"..{middle}",
        "A member's month, with those balances": f"P003 {middle:%Y-%m}..{middle:%Y-%m}",
    }
    rows, keys, idle = [], [], []
    with Terminal([*OURS, str(group)]) as ours, Terminal(earlier) as theirs:
        ours.until("settle it")
        theirs.until("settle it")
        for name, text in cases.items():
            new, old = [], []
            for _ in range(TURNS):
                old.append(theirs.press("/n777", r"\(111 of"))
                theirs.press(ESCAPE, UNFILTERED)
                new.append(ours.press(f"/{text}", r"\d spent"))
                ours.press(ESCAPE, r"(?s)\A(?!.*\d spent)")
            took, before = median(new), median(old)
            rows.append((name, duration(took), duration(before), f"{took / before:.2f}×"))
        ours.quiet_seconds = 0.01
        for _ in range(TURNS):
            ours.press(f"/..{middle}\r", "Adding it up|As of")
            if not ours.shows("As of"):  # A fast machine leaves no time for a key.
                keys.append(ours.press("\t", "▌P000"))
                ours.press("\t", ON_ENTRIES)
            ours.wait_for("As of")
            ours.press(ESCAPE, r"Members \(8\)")
            idle.append(ours.press("\t", "▌P000"))
            ours.press("\t", ON_ENTRIES)
    header = ("Filter", "To its total", "The filter for a word", "Ratio")
    print_table("With the pause of 0.2 s after typing", header, rows)
    if keys:
        busy, free = duration(median(keys)), duration(median(idle))
        print(f"Tab takes {busy} while past balances are added up, and otherwise {free}.\n")


def run() -> None:
    print("## Asking the ledger\n")
    if not find_spec("pyte") or sys.platform != "linux":
        print("Skipped: it needs Linux and the `bench` extra.\n")
        return
    with tempfile.TemporaryDirectory() as name, patch.dict(os.environ, LEDGER_TUI_HOME=name):
        os.environ.pop("PYTHONPATH", None)  # It would reach into the earlier release too.
        group = make_group(Path(name) / "flat.sqlite", 8, ENTRIES)
        program = os.environ.get("LEDGER_TUI_EARLIER")
        compare(
            group, [program, str(earlier_copy(program, group))] if program else [*OURS, str(group)]
        )
