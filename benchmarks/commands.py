"""Whole commands: whether they grow with a group's age, and what syncing and importing cost.

Times are processor time, which other work on the machine disturbs least. If LEDGER_TUI_EARLIER
names the `ledger-tui` of another version, that takes turns with this one.
"""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

import ledger_tui
from benchmarks.app import make_group
from benchmarks.asking import earlier_copy
from benchmarks.measure import duration, print_table
from benchmarks.reading import splitwise, wide
from ledger_tui.group import Group
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.typed.typed_entry import TypedEntry

SMALL, LARGE, PARCELS, PEOPLE = 1_000, 100_000, 5_000, 14
TURNS, SLOW_TURNS = 9, 3
OURS = [sys.executable, "-m", "ledger_tui"]
# What follows the group's name. Each turn undoes one of its two entries.
EVERYDAY = {
    "loan": ("P000", "P001", "5"),
    "expense": ("20", "--by", "P002"),
    "undo": (),
    "balances": (),
    "settle": (),
    "leave": ("P003",),
    "explain": (),
}


def command(*words: object, program: list[str] = OURS) -> tuple[float, float]:
    """Its processor seconds, and its peak memory in MB."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([*program, *map(str, words)], **quiet)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise RuntimeError(f"{words} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def everyday(groups: dict[int, Path]) -> None:
    cases = {f"{size:,} entries": (OURS, path) for size, path in groups.items()}
    if earlier := os.environ.get("LEDGER_TUI_EARLIER"):
        cases["The other version, 1,000"] = [earlier], earlier_copy(earlier, groups[SMALL])
    times = defaultdict(list)
    for _ in range(TURNS):
        for name, rest in EVERYDAY.items():
            for case, (program, path) in cases.items():
                if program is OURS or name != "explain":
                    times[name, case].append(command(name, path, *rest, program=program)[0])

    def cell(name: str, case: str) -> str:
        if not times[name, case]:
            return ""
        took = median(times[name, case])
        return f"{duration(took)}, {took / median(times['loan', case]):.2f}×"

    rows = [(f"`{name}`", *(cell(name, case) for case in cases)) for name in EVERYDAY]
    print_table("Everyday commands, and their ratio to `loan`", ("Command", *cases), rows)


def add_a_loan(group: Group) -> None:
    typed = TypedEntry(Kind.LOAN, [("P000", "")], [("P001", "")], {"amount": "1"})
    group.entries.record(typed.draft(group.standing))


def syncing(folder: Path, groups: dict[int, Path]) -> None:
    """One copy records a loan and syncs, and then the other syncs."""
    crowded = Path(shutil.copy(groups[LARGE], folder / "crowded.sqlite"))
    cases = {"1,000 entries": groups[SMALL], "100,000": groups[LARGE]}
    cases[f"100,000, and {PARCELS:,} files"] = crowded
    for path in cases.values():
        with Group.open(path) as group:
            group.copies.sync_through(path.with_suffix(".shared"))
            for _ in range(PARCELS if path == crowded else 0):
                add_a_loan(group)
                group.copies.send()
        command("sync", path.with_suffix(".other.sqlite"), path.with_suffix(".shared"))
    times = defaultdict(list)
    for _ in range(TURNS):
        for name, path in cases.items():
            with Group.open(path) as group:
                add_a_loan(group)
            both = (command("sync", each)[0] for each in (path, path.with_suffix(".other.sqlite")))
            times[name].append(sum(both))
    least = median(times["1,000 entries"])
    rows = [(name, duration(median(t)), f"{median(t) / least:.2f}×") for name, t in times.items()]
    print_table("Syncing one new entry", ("Group", "Sending and receiving", "Ratio"), rows)


def importing(folder: Path) -> None:
    file, shared = folder / "splitwise.csv", folder / "imported"
    file.write_text(splitwise(LARGE))
    runs = defaultdict(list)
    for turn in range(SLOW_TURNS):
        runs["`import`"].append(command("import", file, f"ours {turn}"))
        if not turn:
            command("sync", "ours 0", shared)
        runs["Joining that group"].append(command("sync", f"joined {turn}", shared))
        if earlier := os.environ.get("LEDGER_TUI_EARLIER"):
            used = command("import", file, f"earlier {turn}", program=[earlier])
            runs["`import` of the other version"].append(used)
    least = {name: min(each) for name, each in runs.items()}
    seconds, memory = least["`import`"]
    rows = [
        (name, f"{duration(took)}, {took / seconds:.2f}×", f"{peak:.0f} MB, {peak / memory:.2f}×")
        for name, (took, peak) in least.items()
    ]
    print_table("100,000 Splitwise rows", ("Work", "Time", "Memory"), rows)


def importing_a_wide_table(folder: Path) -> None:
    file = folder / "wide.csv"
    file.write_bytes(wide("amounts"))
    seconds, peak = command("import", file, "wide")
    row = (f"{file.stat().st_size / 1e6:.0f} MB", duration(seconds), f"{peak:.0f} MB")
    print_table("Importing 40,000 bills among 200 people", ("File", "Time", "Memory"), [row])


def run() -> None:
    print("## The commands\n")
    if sys.platform != "linux":
        print("Skipped: it needs Linux.\n")
        return
    compileall.compile_dir(Path(ledger_tui.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["LEDGER_TUI_HOME"] = name
        os.environ.pop("PYTHONPATH", None)  # It would reach into the earlier release too.
        importing(folder)  # First: a child's peak memory counts what its parent held at the fork.
        importing_a_wide_table(folder)
        groups = {
            size: make_group(folder / f"{size}.sqlite", PEOPLE, size) for size in (SMALL, LARGE)
        }
        everyday(groups)
        syncing(folder, groups)
