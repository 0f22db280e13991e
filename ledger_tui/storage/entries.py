"""The entries and parts tables."""

import datetime
import itertools
import json
import sqlite3
from collections.abc import Iterator, Sequence

from ledger_tui.model.entries.entry import Entry, Kind, Part
from ledger_tui.model.entries.terms_json import terms_from_json, terms_to_json
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold, printable

NEWEST_FIRST = "date DESC, position DESC"
OLDEST_FIRST = "date, position"


def insert(sql: sqlite3.Connection, entries: Sequence[Entry], change: int) -> None:
    """Add live entries. One that has had an earlier version takes that version's place."""
    (first,) = sql.execute("SELECT coalesce(max(version), 0) + 1 FROM entries").fetchone()
    sql.executemany(
        "INSERT INTO entries VALUES (?1, ?2,"
        " coalesce((SELECT position FROM entries WHERE id = ?2 ORDER BY version DESC), ?1),"
        " 1, ?3, NULL, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12)",
        (_row(version, entry, change) for version, entry in enumerate(entries, first)),
    )
    sql.executemany(
        "INSERT INTO parts VALUES (?, ?, ?, ?, ?, ?)",
        (
            (version, place, *part)
            for version, entry in enumerate(entries, first)
            for place, part in enumerate(entry.parts)
        ),
    )


def _row(version: int, entry: Entry, change: int) -> tuple[int | str | None, ...]:
    currency, total, date = entry.currency, entry.total, entry.date.isoformat()
    terms = json.dumps(terms_to_json(entry.terms), separators=(",", ":")) if entry.terms else None
    typed_in = entry.terms.currency.code if entry.terms and entry.terms.rate else ""
    words = f"{entry.note} {entry.category} {date} {currency.plain(total)} {currency.code}"
    return (
        *(version, entry.id, change, entry.kind.value, date),
        *(currency.code, currency.decimals, total, entry.note, entry.category, terms),
        fold(f"{words} {typed_in} {entry.kind}"),
    )


def retire(sql: sqlite3.Connection, entries: Sequence[Entry], change: int) -> None:
    sql.executemany(
        "UPDATE entries INDEXED BY entries_by_id SET live = 0, removed_by = ?"
        " WHERE id = ? AND live",
        ((change, entry.id) for entry in entries),
    )


def select(
    sql: sqlite3.Connection, condition: str, values: Sequence[object] = (), order: str = "version"
) -> Iterator[Entry]:
    """The entries that meet a condition, each in the decimals that it was saved with."""
    rows = sql.execute(
        "SELECT version, id, kind, date, currency, decimals, note, category, terms,"
        " member, paid, share, rounding FROM entries CROSS JOIN parts USING (version)"
        f" WHERE {condition} ORDER BY {order}, version, place",
        values,
    )
    for _, grouped in itertools.groupby(rows, key=lambda row: row[0]):
        lines = list(grouped)
        _, entry_id, kind, date, code, decimals, note, category, terms = lines[0][:9]
        yield Entry(
            Kind(kind),
            datetime.date.fromisoformat(date),
            Currency(code, decimals),
            tuple(Part._make(line[9:]) for line in lines),
            # A file can come by mail, so its text is not trusted either.
            printable(note),
            printable(category),
            terms_from_json(json.loads(terms)) if terms else None,
            entry_id,
        )
