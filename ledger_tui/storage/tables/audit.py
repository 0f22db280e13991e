"""The slow, full check of a group file: every entry is read, and every total made again."""

import sqlite3

from ledger_tui.model.errors import LedgerError
from ledger_tui.storage.tables import change_log, entry_rows
from ledger_tui.storage.tables.running_totals import Posting


def passes(sql: sqlite3.Connection) -> bool:
    """A row that cannot be read at all raises what reading it raises."""
    change_log.select(sql, "")
    shown = sql.execute(
        "SELECT value FROM versions WHERE role = 'shown' AND typeof(value) = 'integer'"
    )
    expected, posting = {content for (content,) in shown}, Posting()
    for content, state in sql.execute("SELECT content, state FROM bookings"):
        (expected.discard if state == "overruled" else expected.add)(content)
    for content, entry in entry_rows.select(sql, "+live"):
        try:
            entry.check()
        except LedgerError:
            return False
        if content not in expected:
            return False
        expected.remove(content)
        posting.count(entry.currency, entry.parts, 1)
    stored = sql.execute("SELECT * FROM debts")
    return not expected and posting.debts() == {row[:4]: int(row[4]) for row in stored}
