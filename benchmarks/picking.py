"""Listing a long chat with `pick --json`, and how quickly a zip bomb is refused."""

import datetime
import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

from .measure import duration, print_table

MESSAGES = 100_000
NAMES = ("Ana", "Ben", "Cai", "Dan")
TALK = (
    "Anyone home by 19:30?",
    "I will be a little late, start without me",
    "photos at https://example.org/trip/2026",
    "haha yes 😂",
    "does 23/06 suit everybody?",
    "<Media omitted>",
)
BILLS = ("groceries {}", "{} taxi for Ben Cai", "ice cream €{}", "cleaning things and soap {}")

Message = tuple[datetime.datetime, str, str]


def messages(bills: float) -> Iterator[Message]:
    random, sent = Random(0), datetime.datetime(2023, 1, 1)
    for _ in range(MESSAGES):
        sent += datetime.timedelta(seconds=random.randrange(1800))
        amount = f"{random.randrange(1, 90)},{random.randrange(100):02}"
        text = random.choice(BILLS if random.random() < bills else TALK).format(amount)
        yield sent, random.choice(NAMES), text


def whatsapp(bills: float) -> bytes:
    lines = (f"{sent:%d/%m/%Y, %H:%M} - {who}: {text}\n" for sent, who, text in messages(bills))
    return "".join(lines).encode()


def telegram(bills: float) -> bytes:
    records = [
        {"id": n, "type": "message", "date": sent.isoformat(), "from": who, "from_id": f"user{who}"}
        | {"text": text, "text_entities": [{"type": "plain", "text": text}]}
        for n, (sent, who, text) in enumerate(messages(bills))
    ]
    return json.dumps({"name": "Flat", "messages": records}, indent=1, ensure_ascii=False).encode()


def zip_bomb() -> bytes:
    with (
        zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("_chat.txt", "w") as chat,
    ):
        for _ in range(500):
            chat.write(b"\n" * 10**6)
    return data.getvalue()


# A child's peak memory, as the system reports it to its parent, can be the parent's own.
_MEASURE = """
import atexit, pathlib, re, runpy, sys, time
def report():
    peak = re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]
    print(time.process_time(), int(peak) / 1000, file=sys.stderr)
atexit.register(report)
runpy.run_module("ledger_tui", run_name="__main__")
"""


def _row(name: str, data: bytes, folder: str) -> list[object]:
    def command(*words: str) -> subprocess.CompletedProcess[str]:
        line, env = (
            [sys.executable, "-c", _MEASURE, *words],
            os.environ | {"LEDGER_TUI_HOME": folder},
        )
        return subprocess.run(line, env=env, capture_output=True, text=True, check=False)

    (path := Path(folder, "chat")).write_bytes(data)
    command("new", "flat", "--currency", "EUR", *(f"--member={each}" for each in NAMES))
    done = command("pick", "flat", str(path), "--json")
    seconds, megabytes = map(float, done.stderr.split()[-2:])
    rows = "refused" if done.returncode else f"{len(json.loads(done.stdout)['rows']):,}"
    return [name, f"{len(data) / 1e6:.2g} MB", rows, duration(seconds), f"{megabytes:.0f} MB"]


def run() -> None:
    files = {
        f"{app}, {about}": make(bills)
        for app, make in (("WhatsApp", whatsapp), ("Telegram", telegram))
        for about, bills in (("a bill in every tenth", 0.1), ("a bill in each", 1))
    } | {"A zip that unpacks to 500 MB": zip_bomb()}
    with tempfile.TemporaryDirectory() as folder:
        rows = (_row(name, data, folder) for name, data in files.items())
        header = ["File", "Size", "Rows", "Processor time", "Memory"]
        print_table(f"Listing {MESSAGES:,} messages", header, rows)
