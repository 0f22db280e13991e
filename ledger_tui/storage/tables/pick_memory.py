"""The queries that picking needs, and what it remembers on this copy only."""

import datetime
import sqlite3
from collections.abc import Iterator, Mapping

from ledger_tui.model.entries.entry import Entry
from ledger_tui.storage.tables import entry_rows

_PREFIX = "pick/"


def recall(sql: sqlite3.Connection, subject: str) -> dict[str, str]:
    start = f"{_PREFIX}{subject}/"
    rows = sql.execute("SELECT * FROM settings WHERE key BETWEEN ? AND ?", [start, f"{start}~"])
    return {key.removeprefix(start): str(value) for key, value in rows}


def note(sql: sqlite3.Connection, subject: str, values: Mapping[str, str]) -> None:
    """Remember these values. An empty one removes what was remembered."""
    rows = [(f"{_PREFIX}{subject}/{key}", value) for key, value in values.items()]
    sql.executemany("DELETE FROM settings WHERE key = ?", [row[:1] for row in rows if not row[1]])
    sql.executemany("INSERT OR REPLACE INTO settings VALUES (?, ?)", [r for r in rows if r[1]])


def spending_between(
    sql: sqlite3.Connection, first: datetime.date, last: datetime.date
) -> Iterator[tuple[Entry, int | None]]:
    """The expenses, loans and payments between two dates.

    A rule's bill comes with the number of days within which another bill may duplicate it.
    """
    days = [first.isoformat(), last.isoformat()]
    booked = "SELECT id, reach FROM bookings WHERE date BETWEEN ? AND ? AND state != 'overruled'"
    reaches = dict(sql.execute(booked, days))
    wanted = "live = 1 AND date BETWEEN ? AND ? AND kind IN ('expense', 'loan', 'payment')"
    return ((each, reaches.get(each.id)) for _, each in entry_rows.select(sql, wanted, days))
