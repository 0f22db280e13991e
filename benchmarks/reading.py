"""How the time to read a file grows with its length, for each format."""

from __future__ import annotations

import datetime
import json
import time
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from ledger_tui.formats import read_bytes, render
from ledger_tui.model.money import NO_CURRENCY

SMALL, LARGE = 10_000, 100_000
MOST_GROWTH = 12
REPEATS = 3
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


def run() -> None:
    print(f"## Reading files\n\nProcessor time, best of {REPEATS}. ", end="")
    print(f"Ten times the rows may take at most {MOST_GROWTH} times as long.\n")
    print(f"| Format | {SMALL:,} rows | {LARGE:,} rows | Ratio |\n|---|--:|--:|--:|")
    for name, make in FILES.items():
        files = {rows: make(rows).encode() for rows in (SMALL, LARGE)}
        trials = [[seconds_to_read(files[rows], rows) for rows in files] for _ in range(REPEATS)]
        small, large = map(min, zip(*trials, strict=True))
        verdict = "" if large <= MOST_GROWTH * small else " (too slow)"
        print(f"| {name} | {small:.2f} s | {large:.2f} s | {large / small:.1f}{verdict} |")


if __name__ == "__main__":
    run()
