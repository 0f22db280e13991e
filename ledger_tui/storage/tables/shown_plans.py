"""The plans table: what this copy last showed, so that the plan holds still."""

import json
import sqlite3

from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement


def latest(sql: sqlite3.Connection, currency: Currency) -> Settlement:
    """The plan last shown, as it was then; an empty one if none was."""
    bound, lines = sql.execute(
        "SELECT lower_bound, lines FROM plans WHERE currency = ? ORDER BY revision DESC",
        [currency.code],
    ).fetchone() or (0, "[]")
    return Settlement(currency, tuple(map(Line._make, json.loads(lines))), bound)


def put(sql: sqlite3.Connection, plan: Settlement, revision: int) -> None:
    row = [plan.currency.code, revision, plan.lower_bound, json.dumps(plan.all_lines)]
    sql.execute("INSERT OR REPLACE INTO plans VALUES (?, ?, ?, ?)", row)


def bring_back(sql: sqlite3.Connection, before: int, revision: int) -> None:
    """Remember again each plan that has been replaced since the change `before`."""
    sql.execute(
        "INSERT OR REPLACE INTO plans SELECT currency, ?2, lower_bound, lines FROM plans AS old"
        " WHERE revision ="
        "  (SELECT max(revision) FROM plans WHERE currency = old.currency AND revision < ?1)"
        " AND EXISTS (SELECT 1 FROM plans WHERE currency = old.currency AND revision >= ?1)",
        [before, revision],
    )
