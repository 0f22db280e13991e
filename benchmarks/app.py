"""The app in a real 80×24 terminal: its first frame, saving, memory, and 1,000 members."""

from __future__ import annotations

import compileall
import datetime
import sys
import tempfile
import time
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path
from random import Random
from statistics import median
from typing import TYPE_CHECKING

import ledger_tui
from benchmarks.measure import duration, print_table
from ledger_tui.group import Group, library
from ledger_tui.model.books.book import Book, Reading
from ledger_tui.model.entries.entry import Entry, Kind, transfer_parts
from ledger_tui.model.entries.split import apportion, with_payers
from ledger_tui.model.member import Member
from ledger_tui.model.money import NO_CURRENCY

if TYPE_CHECKING:
    from benchmarks.terminal import Terminal

SIZES = (100, 1_000, 100_000)
STARTS, SAVES = 21, 15
BARE_APP = """
from textual.app import App
from textual.widgets import Static
class Bare(App):
    def compose(self):
        yield Static("ready")
Bare().run()
"""
ESCAPE = "\x1b"


def make_group(path: Path, people: int, count: int) -> Path:
    """Half loans and half bills among four, twenty a day up to yesterday."""
    random, members = Random(count), [Member(f"P{number:03}") for number in range(people)]
    entries = []
    for number in range(count):
        ids = [member.id for member in random.sample(members, 4)]
        date = datetime.date.today() - datetime.timedelta((count - number) // 20 + 1)
        cents = random.randint(100, 20_000)
        shared = with_payers(apportion(cents, [(each, 1) for each in ids], {}), [(ids[0], cents)])
        kind, parts = (
            (Kind.EXPENSE, shared) if number % 2 else (Kind.LOAN, transfer_parts(*ids[:2], cents))
        )
        entries.append(Entry(kind, date, NO_CURRENCY, parts, f"n{number}"))
    group = Group.blank(path)
    group.import_(
        group.preview_import(Reading("benchmark", Book("", NO_CURRENCY, members, entries)))
    )
    return library.publish(group)


def start(folder: Path, group: Path | None) -> Terminal:
    from benchmarks.terminal import Terminal

    arguments = ["-m", "ledger_tui", str(group)] if group else ["-c", BARE_APP]
    return Terminal([sys.executable, *arguments], {"LEDGER_TUI_HOME": str(folder)})


def first_frames(folder: Path, groups: dict[int, Path]) -> dict[int, float]:
    """By entries; 0 is the bare app. They take turns, so a busy moment slows them alike."""
    times = defaultdict(list)
    for _ in range(STARTS):
        for size in (0, *SIZES):
            with start(folder, groups.get(size)) as app:
                shown = (rf"n{size - 1}\b", "P007", "8 unsettled") if size else ("ready",)
                times[size].append(app.until(*shown))
    return {size: median(each) for size, each in times.items()}


def saves_and_memory(folder: Path, group: Path, size: int) -> tuple[float, float]:
    with start(folder, group) as app:
        app.until("settle it")
        time.sleep(3)  # A large file is still being checked for damage.
        times = []
        for number in range(1, SAVES + 1):
            app.press(f"lP000\rP001\r{number}\rsave{number}", f"save{number}")
            repainted = (rf"Borrowings \({size + number:,}\)", r"\d zero-sum", "settle it")
            times.append(app.press("\r", *repainted))
        app.press("G", r"n0\b")
        return median(times), app.peak_megabytes()


def old_group_keys(folder: Path, group: Path) -> dict[str, float]:
    with start(folder, group) as app:
        app.until("settle it")
        time.sleep(3)
        times = {"Go to the oldest entry": app.press("G", r"n0\b")}
        times["Filter, with its 0.2 s pause"] = app.press("/n777", r"\(111 of")
        app.press(ESCAPE, r"Borrowings \([\d,]+\)")
        times["A member's statement"] = app.press("\t\r", "Statement: P000")
        app.press(ESCAPE, "Members")
        times["The summary"] = app.press("S", "Paid and share")
        return times


def crowd_keys(folder: Path, group: Path) -> dict[str, float]:
    """Each key is pressed while a search is running behind the screen."""
    with start(folder, group) as app:
        app.until("unsettled")
        times = {"Go to the last member": app.press("\tG", "P999")}
        times["Filter"] = app.press("/P5", r"Members \(100 of")
        app.press(ESCAPE, r"Members \(1,000\)")
        times["Open the loan form"] = app.press("l", "Lender")
        times["Complete a name"] = app.press("P77", "P770, P771")
        app.press("\rP001\r5\rcrowd", "crowd")
        times["Save a loan"] = app.press("\r", "Saved")
        times["Open the expense form"] = app.press("x", "1,000 people")
        times["Preview 1,000 shares"] = app.press("9", r"9\.00 in all")
        app.press(ESCAPE, "l Loan")
        times["Open the settle screen"] = app.press("s", "Settle up")
        app.until("Searching", "Circle 1 ")
        times["Go to the plan's last line"] = app.press("G", r"Circle \d\d\d")
        times["Quit in mid-search"] = app.time_to_exit("q")
        return times


def print_keys(title: str, runs: list[dict[str, float]]) -> None:
    rows = [(action, duration(median(each[action] for each in runs))) for action in runs[0]]
    print_table(title, ("Action", "Key to screen"), rows)


def run() -> None:
    print("## The app\n")
    if not find_spec("pyte") or sys.platform != "linux":
        print("Skipped: it needs Linux and the `bench` extra.\n")
        return
    # As pip does on installing, and has done for Textual.
    compileall.compile_dir(Path(ledger_tui.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        groups = {size: make_group(folder / f"{size}.sqlite", 8, size) for size in SIZES}
        frames = first_frames(folder, groups)
        print(f"Medians. A bare Textual app draws its first frame in {duration(frames[0])}.\n")
        used = {size: saves_and_memory(folder, groups[size], size) for size in SIZES}
        least_save, least_memory = used[SIZES[0]]
        print_table(
            "By a group's age",
            ("Entries", "First frame, to bare", "Save to repaint, to 100", "Memory, to 100"),
            [
                (
                    f"{size:,}",
                    f"{duration(frames[size])}, {frames[size] / frames[0]:.2f}×",
                    f"{duration(save)}, {save / least_save:.2f}×",
                    f"{memory:.0f} MB, {memory / least_memory:.2f}×",
                )
                for size, (save, memory) in used.items()
            ],
        )
        oldest, crowd = groups[SIZES[-1]], make_group(folder / "crowd.sqlite", 1_000, 4_000)
        print_keys("With 100,000 entries", [old_group_keys(folder, oldest) for _ in range(3)])
        print_keys("With 1,000 members", [crowd_keys(folder, crowd) for _ in range(3)])
