"""Whole commands: whether they grow with a group's age, and what syncing and importing cost.

If LEDGER_TUI_EARLIER names the `ledger-tui` of an earlier release, its import is timed too.
"""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

import ledger_tui
from benchmarks.app import make_group
from benchmarks.measure import duration, print_table
from benchmarks.reading import splitwise, wide
from ledger_tui.group import Group
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.typed.typed_entry import TypedEntry

SMALL, LARGE, PARCELS = 1_000, 100_000, 5_000
TURNS, SLOW_TURNS = 15, 3
OURS = [sys.executable, "-m", "ledger_tui"]


def command(*words: object, program: list[str] = OURS) -> tuple[float, float]:
    """Its seconds, and its peak memory in MB."""
    began = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([*program, *map(str, words)], **quiet)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise RuntimeError(f"{words} failed")
    return time.perf_counter() - began, usage.ru_maxrss / 1000


def everyday(groups: dict[int, Path]) -> None:
    lines = {"loan": ("P000", "P001", "5"), "balances": (), "settle": ()}
    times = defaultdict(list)
    for _ in range(TURNS):
        for name, rest in lines.items():
            for size, path in groups.items():
                times[name, size].append(command(name, path, *rest)[0])
    rows = []
    for name in lines:
        small, large = median(times[name, SMALL]), median(times[name, LARGE])
        rows.append((f"`{name}`", duration(small), duration(large), f"{large / small:.2f}×"))
    print_table("By a group's age", ("Command", "1,000 entries", "100,000", "Ratio"), rows)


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
            runs["`import` of the earlier release"].append(used)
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
        groups = {size: make_group(folder / f"{size}.sqlite", 8, size) for size in (SMALL, LARGE)}
        everyday(groups)
        syncing(folder, groups)
