"""The clocks and strands tables: which changes were made unaware of each other."""

import datetime
import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping

from ledger_tui.model.books.clock import Clock
from ledger_tui.storage.tables.entry_rows import AMONG

_OLD = "~"
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)


def reaches(sql: sqlite3.Connection) -> dict[str, int]:
    """For each strand, the step up to which this copy has every change."""
    return dict(sql.execute("SELECT strand, reach FROM strands WHERE reach > 0"))


def next_in(sql: sqlite3.Connection, strand: str) -> Clock:
    seen = reaches(sql)
    return Clock(strand, seen.pop(strand, 0) + 1, seen)


def of_old_change(who: str, time: str) -> Clock:
    since = datetime.datetime.fromisoformat(time) - _EPOCH
    return Clock(_OLD + who, since // datetime.timedelta(microseconds=1), None)


def put(sql: sqlite3.Connection, change: int, clock: Clock, yields: bool = False) -> None:
    strand, step, seen = clock
    text = None if seen is None else json.dumps(seen, separators=(",", ":"))
    sql.execute("INSERT INTO clocks VALUES (?, ?, ?, ?, ?)", [change, strand, step, text, yields])
    found = sql.execute("SELECT reach FROM strands WHERE strand = ?", [strand]).fetchone()
    reach = found[0] if found else 0
    if seen is None:
        reach = max(reach, step)
    else:  # Parcels arrive in any order, so a strand can have a gap for a while.
        following = "SELECT 1 FROM clocks WHERE strand = ? AND step = ?"
        while sql.execute(following, [strand, reach + 1]).fetchone():
            reach += 1
    sql.execute("INSERT OR REPLACE INTO strands VALUES (?, ?)", [strand, reach])


def _select(
    sql: sqlite3.Connection, condition: str, *values: object
) -> Iterator[tuple[int, Clock]]:
    rows = sql.execute(f"SELECT change, strand, step, seen FROM clocks WHERE {condition}", values)
    for change, strand, step, seen in rows:
        yield change, Clock(strand, step, None if seen is None else json.loads(seen))


def by_number(sql: sqlite3.Connection, changes: Iterable[int]) -> dict[int, Clock]:
    return dict(_select(sql, f"change {AMONG}", json.dumps(list(changes))))


def yielding(sql: sqlite3.Connection, changes: Iterable[int]) -> set[int]:
    found = f"SELECT change FROM clocks WHERE change {AMONG} AND yields"
    return {change for (change,) in sql.execute(found, [json.dumps(list(changes))])}


def all_strands(sql: sqlite3.Connection) -> dict[str, int]:
    """Each strand with its last step here, whatever gaps it has."""
    last = "SELECT max(step) FROM clocks WHERE clocks.strand = strands.strand"
    return dict(sql.execute(f"SELECT strand, ({last}) FROM strands"))


def beyond(sql: sqlite3.Connection, seen: Mapping[str, int]) -> Iterator[tuple[int, str, int]]:
    """The number, strand and step of each change that comes after the steps in `seen`."""
    later = "SELECT change, strand, step FROM clocks WHERE strand = ? AND step > ?"
    for (strand,) in sql.execute("SELECT strand FROM strands").fetchall():
        yield from sql.execute(later, [strand, seen.get(strand, 0)])


def unaware_of(sql: sqlite3.Connection, clock: Clock, strands: dict[str, int]) -> Iterator[int]:
    """The changes that neither knew of this one nor were known to it.

    They are consecutive within each strand, so only the work done between syncs is read.
    """
    for strand, last in strands.items():
        reach = (clock.seen or {}).get(strand, 0)
        both_old = clock.seen is None and strand.startswith(_OLD)
        if strand == clock.strand or last <= reach or both_old:
            continue
        for change, other in _select(sql, "strand = ? AND step > ? ORDER BY step", strand, reach):
            if other.saw(clock):
                break
            yield change
