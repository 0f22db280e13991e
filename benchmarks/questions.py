"""Questions: what they cost in an old group, and whether truthful answers give the real money.

LEDGER_TUI_YEARS sets how many years are played. A thousand take most of an hour.
"""

import datetime
import os
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import mean, median

from benchmarks.app import make_group
from benchmarks.measure import duration, print_table, timed
from ledger_tui.group import Group, joining
from tests import ledger
from tests.stories.flat_year import live_a_year

SIZES, TURNS, OPEN = (1_000, 100_000), 31, 3


def two_copies(folder: Path, size: int) -> tuple[Group, Group]:
    """With a monthly rule, and three payments that both have recorded."""
    here = Group.open(make_group(folder / f"{size}.sqlite", 8, size))
    here.copies.sync_through(box := folder / f"box-{size}")
    there = Group.open(joining.join(str(folder / f"other-{size}.sqlite"), box)[0])
    today = datetime.date.today()
    ledger.repeat(here, "900", "P000", str(today - datetime.timedelta(40)), today=str(today))
    for group in (here, there):
        for number in range(OPEN):
            ledger.pay(group, f"P00{number}", "P007", "250")
    for group in (here, there, here):
        group.copies.sync()
    return here, there


def costs(folder: Path) -> None:
    copies, times = {size: two_copies(folder, size) for size in SIZES}, defaultdict(list)
    for turn in range(TURNS):
        for size, (here, there) in copies.items():
            ledger.spend(there, f"{turn + 1}.01", "P001", "P002, P003")
            sending = timed(there.copies.sync)[0]
            times["Syncing one entry", size].append(sending + timed(here.copies.sync)[0])
            seconds, questions = timed(here.questions.open)
            assert len(questions) == OPEN
            times["Listing three questions", size].append(seconds)
    rows = []
    for name in dict.fromkeys(name for name, _ in times):
        small, large = (median(times[name, size]) for size in SIZES)
        rows.append((name, duration(small), duration(large), f"{large / small:.2f}×"))
    print_table("By a group's age", ("Work", "1,000 entries", "100,000", "Ratio"), rows)


def years(count: int) -> None:
    outcomes = []
    for seed in range(count):
        with tempfile.TemporaryDirectory() as folder:
            outcomes.append(live_a_year(seed, folder))
    row = (
        f"{count:,}",
        sum(not each.is_right for each in outcomes),
        f"{mean(each.questions for each in outcomes):.1f}",
        f"{mean(each.needless for each in outcomes):.1f}",
    )
    header = ("Years", "With a wrong balance", "Questions a year", "Of those, needless")
    print_table("Three flatmates", header, [row])


def run() -> None:
    print("## Questions\n")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LEDGER_TUI_HOME"] = folder
        costs(Path(folder))
    years(int(os.environ.get("LEDGER_TUI_YEARS", "20")))
