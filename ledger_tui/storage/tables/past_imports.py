"""What earlier imports brought, so that a later export of the same group can be compared."""

import sqlite3
from typing import NamedTuple

from ledger_tui.storage.tables import facts


class ImportedRow(NamedTuple):
    source: str
    content: int
    """The entry as it was last imported, which may have been edited here since."""


class PastImports(NamedTuple):
    known_ids: set[str]
    """Every entry that was added and not taken back, even if it has been deleted since."""
    rows: dict[str, ImportedRow]
    """Of those, by id, the ones that came from a file."""


def read(sql: sqlite3.Connection) -> PastImports:
    skip, is_known = len(facts.ENTRY), "role = 'shown' AND NOT withdrawn"
    keys = sql.execute(f"SELECT key FROM versions WHERE {facts.under(facts.ENTRY)} AND {is_known}")
    past = PastImports({key[skip:] for (key,) in keys}, {})
    past.known_ids.update(key for (key,) in sql.execute("SELECT id FROM bookings"))
    for key, content in sql.execute("SELECT id, content FROM bookings WHERE state = 'derived'"):
        past.rows[key] = ImportedRow("", content)  # A later export may have it with other amounts.
    imports = sql.execute(
        "SELECT number, source FROM changes WHERE source != ''"
        " AND state NOT IN ('undone', 'abandoned') ORDER BY number"
    )
    for number, source in imports.fetchall():
        for key, content in sql.execute(
            "SELECT key, value FROM versions WHERE change = ? AND typeof(value) = 'integer'",
            [number],
        ):
            if key[skip:] in past.known_ids:
                past.rows[key[skip:]] = ImportedRow(source, content)
    return past
