"""Reading files: how the time grows with their length, and what the largest ones cost."""

from __future__ import annotations

import datetime
import gc
import io
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from ledger_tui.formats import read_bytes, render
from ledger_tui.model.money import NO_CURRENCY

SMALL, LARGE = 10_000, 100_000
MOST_GROWTH = 12
REPEATS = 3
WIDE_PEOPLE, WIDE_BILLS = 200, 40_000
NAMES = ("Ana", "Ben", "Cai", "Dan", "Eve", "Fay", "Gus", "Hal")

plain = NO_CURRENCY.plain


class Bill(NamedTuple):
    date: datetime.date
    title: str
    cents: int
    payer: str
    owers: list[str]
    """Other people than the payer."""


def random_bills(count: int) -> Iterator[Bill]:
    random = Random(count)
    for number in range(count):
        payer, *owers = random.sample(NAMES, random.randint(2, 5))
        date = datetime.date(2020, 1, 1) + datetime.timedelta(number // 30)
        yield Bill(date, f"Bill {number}", random.randint(100, 99_999), payer, owers)


def loans(count: int) -> str:
    return "date,borrower,lender,amount,note\n" + "".join(
        f"{date},{owers[0]},{payer},{plain(cents)},{title}\n"
        for date, title, cents, payer, owers in random_bills(count)
    )


def splitwise(count: int) -> str:
    lines = [f"Date,Description,Category,Cost,Currency,{','.join(NAMES)}"]
    for date, title, cents, payer, owers in random_bills(count):
        share = cents // (len(owers) + 1)
        nets = {payer: share * len(owers)} | dict.fromkeys(owers, -share)
        cells = ",".join(plain(nets.get(name, 0)) for name in NAMES)
        lines.append(f"{date},{title},General,{plain(cents)},EUR,{cells}")
    return "\n".join(lines)


def i_hate_money(count: int) -> str:
    return "what,amount,date,payer_name,payer_weight,owers\n" + "".join(
        f'{title},{plain(cents)},{date},{payer},1.0,"{", ".join(owers)}"\n'
        for date, title, cents, payer, owers in random_bills(count)
    )


def bills(count: int) -> str:
    return "Date,Item,Payer,Cost,People\n" + "".join(
        f"{date},{title},{payer},{plain(cents)},{';'.join([payer, *owers])}\n"
        for date, title, cents, payer, owers in random_bills(count)
    )


def spliit(count: int) -> str:
    expenses = [
        {
            "expenseDate": f"{date}T00:00:00.000Z",
            "title": title,
            "amount": cents,
            "paidById": payer,
            "paidFor": [{"participantId": name, "shares": 100} for name in owers],
            "splitMode": "EVENLY",
        }
        for date, title, cents, payer, owers in random_bills(count)
    ]
    participants = [{"id": name, "name": name} for name in NAMES]
    return json.dumps({"currencyCode": "EUR", "participants": participants, "expenses": expenses})


def own(format: str) -> Callable[[int], str]:
    return lambda count: "".join(render(read_bytes(loans(count).encode(), "loans").book, format))


FILES = {
    "Table of loans": loans,
    "Table of bills": bills,
    "Splitwise CSV": splitwise,
    "I Hate Money CSV": i_hate_money,
    "Spliit JSON": spliit,
    "ledger-tui CSV": own("csv"),
    "ledger-tui JSON": own("json"),
}


def seconds_to_read(data: bytes, rows: int) -> float:
    """The mean over LARGE rows' worth of reading, so that both sizes meet as much disturbance."""
    rounds, spent = LARGE // rows, 0.0
    for _ in range(rounds):
        start = time.process_time()
        reading = read_bytes(data, "benchmark")
        spent += time.process_time() - start
        assert len(reading.book.entries) == rows
        del reading
    return spent / rounds


def wide(shape: str) -> bytes:
    """Bills among WIDE_PEOPLE, each shared by nine in ten of them."""
    random, names = Random(1), [f"P{number:03}" for number in range(WIDE_PEOPLE)]
    header = {"nets": "Category,Cost,Currency", "lists": "Payer,Cost,People"}
    columns = header.get("lists" if shape == "All" else shape, "Payer,Cost")
    columns += "" if shape in ("lists", "All") else f",{','.join(names)}"
    lines = [f"Date,Description,{columns}"]
    for number in range(WIDE_BILLS):
        payer = number % WIDE_PEOPLE
        shares = [random.randint(100, 9999) * (random.random() < 0.9) for _ in names]
        total = sum(shares)
        if shape == "nets":
            shares[payer] -= total
            cells = ["EUR", *(plain(-share) for share in shares)]
        else:
            cells = {
                "amounts": map(plain, shares),
                "ticks": ("✓" if share else "" for share in shares),
                "lists": [";".join(name for name, n in zip(names, shares, strict=True) if n)],
                "All": ["All"],
            }[shape]
        date = datetime.date(2020, 1, 1) + datetime.timedelta(number // 30)
        lines.append(f"{date},Bill {number},{names[payer]},{plain(total)},{','.join(cells)}")
    return "\n".join(lines).encode()


def workbook(stray_cell: str | None) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    for line in loans(1000).splitlines():
        book.active.append(line.split(","))
    if stray_cell:
        book.active[stray_cell] = "x"
    book.save(file := io.BytesIO())
    return file.getvalue()


LARGE_FILES: dict[str, Callable[[], bytes]] = {
    f"Splitwise, {LARGE:,} rows": lambda: splitwise(LARGE).encode(),
    "xlsx, 1,000 rows": lambda: workbook(None),
    "The same, and a cell in P1048576": lambda: workbook("P1048576"),
    **{
        f"{WIDE_PEOPLE} people, {WIDE_BILLS:,} bills: {shape}": lambda shape=shape: wide(shape)
        for shape in ("nets", "amounts", "ticks", "lists", "All")
    },
}

# Run in a process of its own, whose peak of memory is then the file's. ru_maxrss would count the
# parent's, so this reads Linux's own figure.
_MEASURE = """
import gc, pathlib, re, resource, sys, time
gc.set_threshold(100_000)
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
from ledger_tui.formats import read_file
start = time.process_time()
for entry in read_file(pathlib.Path(sys.argv[1])).book.entries:
    pass
peak = re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]
print(time.process_time() - start, int(peak) / 1000)
"""


def cost_of(path: Path) -> str:
    """The time and memory to read a file and go through its entries."""
    printed = subprocess.check_output([sys.executable, "-c", _MEASURE, path], text=True)
    seconds, megabytes = map(float, printed.split())
    return f"{seconds:.2f} s | {megabytes:,.0f} MB"


def large_files() -> None:
    print("| File | Size | Processor time | Memory |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name, make in LARGE_FILES.items():
            size = (path := Path(folder, "file")).write_bytes(make())
            print(f"| {name} | {size / 1e6:.2g} MB | {cost_of(path)} |", flush=True)
    print()


def growth() -> None:
    print(f"Processor time, best of {REPEATS}. ", end="")
    print(f"Ten times the rows may take at most {MOST_GROWTH} times as long.\n")
    print(f"| Format | {SMALL:,} rows | {LARGE:,} rows | Ratio |\n|---|--:|--:|--:|")
    for name, make in FILES.items():
        files = {rows: make(rows).encode() for rows in (SMALL, LARGE)}
        trials = [[seconds_to_read(files[rows], rows) for rows in files] for _ in range(REPEATS)]
        small, large = map(min, zip(*trials, strict=True))
        verdict = "" if large <= MOST_GROWTH * small else " (too slow)"
        print(f"| {name} | {small:.2f} s | {large:.2f} s | {large / small:.1f}{verdict} |")
    print()


def run() -> None:
    print("## Reading files\n")
    usual = gc.get_threshold()
    gc.set_threshold(100_000)  # As the program does when it starts.
    growth()
    gc.set_threshold(*usual)
    large_files()
