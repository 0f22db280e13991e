"""The app in a real terminal: its first frame, saving, memory, and keys in large groups."""

from __future__ import annotations

import compileall
import datetime
import os
import re
import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from random import Random
from statistics import median
from typing import TYPE_CHECKING
from unittest.mock import patch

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
STARTS, SAVES, MOST_KEYS = 21, 9, 2_000
BARE_APP = """
from textual.app import App
from textual.widgets import Static
class Bare(App):
    def compose(self):
        yield Static("ready")
Bare().run()
"""
ESCAPE = "\x1b"
# Keys that can be pressed in turn for ever, each with what it puts on screen.
BETWEEN_PANELS = [("\t", "▌P000"), ("\t", r"(?s)\A(?!.*▌P000)")]
HELP_AND_BACK = [("?", "─ Help"), ("\r", r"(?s)\A(?!.*─ Help)")]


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
    group = Group.blank(path, members=[member.name for member in members])
    group.imports.carry_out(
        group.imports.preview(Reading("benchmark", Book("", NO_CURRENCY, members, entries)))
    )
    return library.publish(group)


def start(group: Path | None, *size: int) -> Terminal:
    from benchmarks.terminal import Terminal

    arguments = ["-m", "ledger_tui", str(group)] if group else ["-c", BARE_APP]
    return Terminal([sys.executable, *arguments], *size)


def first_frames(groups: dict[int, Path]) -> dict[int, float]:
    """By entries; 0 is the bare app. They take turns, so a busy moment slows them alike."""
    times = defaultdict(list)
    for _ in range(STARTS):
        for size in (0, *SIZES):
            with start(groups.get(size)) as app:
                shown = (rf"n{size - 1}\b", "P007", "8 unsettled") if size else ("ready",)
                times[size].append(app.until(*shown))
    return {size: median(each) for size, each in times.items()}


def saves_and_memory(group: Path, size: int) -> tuple[float, float]:
    with start(group) as app:
        app.until("settle it")
        times = []
        for number in range(1, SAVES + 1):
            app.press(f"lP000\rP001\r{number}\rsave{number}", f"save{number}")
            repainted = (rf"Borrowings \({size + number:,}\)", r"\d zero-sum", "settle it")
            times.append(app.press("\r", *repainted))
        app.press("G", r"n0\b")
        return median(times), app.peak_megabytes()


def old_group_keys(group: Path) -> dict[str, float]:
    with start(group) as app:
        app.until("settle it")
        times = {"Go to the oldest entry": app.press("G", r"n0\b")}
        times["Filter, with its 0.2 s pause"] = app.press("/n777", r"\(111 of")
        app.press(ESCAPE, r"Borrowings \([\d,]+\)")
        times["A member's statement"] = app.press("\t\r", "Statement: P000")
        app.press(ESCAPE, "Members")
        times["The summary"] = app.press("S", "Paid and share")
        app.press(ESCAPE, "Members")
        times["Open the settle screen"] = app.press("s", "Settle up: ")
        return times


def slowest_key(app: Terminal, keys: Sequence[tuple[str, str]], *done: str) -> float:
    """Press the keys in quick turns, at least once, until the patterns `done` are on screen."""
    times: list[float] = []
    while not (times and app.shows(*done)):
        if len(times) > MOST_KEYS:
            raise TimeoutError(f"{done} never showed.")
        times += [app.press(key, shown) for key, shown in keys]
    return max(times)


def keys_during_work(group: Path) -> dict[str, float]:
    """The last change to `group` must be its import. A copy is used, as that is undone."""
    copy = Path(shutil.copy(group, group.with_stem("undone")))
    Group.open(copy).close()  # This checks it for damage, so the app need not.
    with start(copy) as app:
        app.until("settle it")
        slowest_key(app, HELP_AND_BACK)  # The first time, the help's code is loaded.
        app.quiet_seconds, times = 0.02, {}
        app.press("S", "─ Summary")
        if not app.shows("Paid and share"):  # A fast machine leaves no time for a key.
            slowest = slowest_key(app, HELP_AND_BACK, "Paid and share")
            times["Help, while the summary is worked out"] = slowest
        times["Help, with nothing running"] = slowest_key(app, HELP_AND_BACK * 2)
        app.press(ESCAPE, "Members")
        idle = slowest_key(app, BETWEEN_PANELS * 10)
        app.press("u", "Undoing")
        times["Tab, while the import is undone"] = slowest_key(
            app, BETWEEN_PANELS, r"Borrowings \(0\)"
        )
        times["Tab, with nothing running"] = idle
        return times


def plan_keys(group: Path) -> dict[str, float]:
    """Where the whole plan fits, each line of the plan is explained beside it."""
    with start(group, 160, 110) as app:
        app.until("unsettled")
        times = {"Open the settle screen": app.press("s", "Settle up")}
        app.wait_for("Settle up: ")
        if app.shows("Searching"):
            app.press(" ", r"(?s)\A(?!.*Searching)")
        moves = []
        for _ in range(10):
            title = re.escape(re.findall(r"─ Why \S+ pays \S+ ", app.text)[0])
            moves.append(app.press("j", f"(?!{title})─ Why "))
        return {**times, "The plan's next line": median(moves)}


def crowd_keys(group: Path, amount: int) -> dict[str, float]:
    """Each key is pressed while a search is running behind the screen.

    Each run lends another `amount`, or a warning of the same loan twice would cover the screen.
    """
    with start(group) as app:
        app.until("unsettled")
        times = {"Go to the last member": app.press("\tG", "P999")}
        times["Filter"] = app.press("/P5", r"Members \(100 of")
        app.press(ESCAPE, r"Members \(1,000\)")
        times["Open the loan form"] = app.press("l", "Lender")
        times["Complete a name"] = app.press("P77", "P770, P771")
        app.press(f"\rP001\r{amount}\rcrowd", "crowd")
        times["Save a loan"] = app.press("\r", "Saved")
        times["Open the expense form"] = app.press("x", "1,000 people")
        times["Preview 1,000 shares"] = app.press("9", r"9\.00 in all")
        app.press(ESCAPE, "l Loan")
        times["Open the settle screen"] = app.press("s", "Settle up")
        app.wait_for("Searching", "Circle 1 ")
        times["Go to the plan's last line"] = app.press("G", r"Circle \d\d\d")
        times["Quit in mid-search"] = app.time_to_exit("q")
        return times


def print_keys(title: str, runs: list[dict[str, float]]) -> None:
    actions = dict.fromkeys(action for each in runs for action in each)
    rows = [(a, duration(median(each[a] for each in runs if a in each))) for a in actions]
    print_table(title, ("Action", "Key to screen"), rows)


def run() -> None:
    print("## The app\n")
    if not find_spec("pyte") or sys.platform != "linux":
        print("Skipped: it needs Linux and the `bench` extra.\n")
        return
    # As pip does on installing, and has done for Textual.
    compileall.compile_dir(Path(ledger_tui.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as name, patch.dict(os.environ, LEDGER_TUI_HOME=name):
        folder = Path(name)
        groups = {size: make_group(folder / f"{size}.sqlite", 8, size) for size in SIZES}
        frames = first_frames(groups)
        print(f"Medians. A bare Textual app draws its first frame in {duration(frames[0])}.\n")
        during_work = [keys_during_work(groups[SIZES[-1]]) for _ in range(3)]
        used = {size: saves_and_memory(groups[size], size) for size in SIZES}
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
        print_keys("With 100,000 entries", [old_group_keys(oldest) for _ in range(3)])
        print_keys("The slowest key during long work on 100,000 entries", during_work)
        print_keys("With 1,000 members", [crowd_keys(crowd, n) for n in (5, 6, 7)])
        club = make_group(folder / "club.sqlite", 80, 4_000)
        print_keys("With 80 members, at 160×110", [plan_keys(club) for _ in range(3)])
