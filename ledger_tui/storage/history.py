"""The changes table: every action is logged, and can be taken back and done again.

Undo is one stack for the whole file, whoever made the changes. Only the newest applied change
is ever undone, so nothing that came later can depend on it.
"""

import datetime
import json
import sqlite3
from typing import Any

from ledger_tui.model.books.change import Action, Change
from ledger_tui.model.member import Member
from ledger_tui.model.text import printable
from ledger_tui.storage import entries, totals

_BEFORE, _AFTER = 0, 1


def apply(sql: sqlite3.Connection, action: Action, author: str) -> None:
    details = _details(sql, action)
    sql.execute("UPDATE changes SET state = 'abandoned' WHERE state = 'undone'")
    number = _log(sql, author, action.summary, "applied", details)
    _set_details(sql, details, _AFTER)
    entries.retire(sql, action.removed, number)
    entries.insert(sql, action.added, number)
    totals.post(sql, action.added, action.removed)


def undo(sql: sqlite3.Connection, change: Change, author: str) -> None:
    _swap_entries(sql, change.number, revive="removed_by", retire="added_by")
    _set_details(sql, _stored_details(sql, change), _BEFORE)
    sql.execute("UPDATE changes SET state = 'undone' WHERE number = ?", [change.number])
    _log(sql, author, f"Undid: {change.summary}", "note")


def redo(sql: sqlite3.Connection, change: Change, author: str) -> None:
    _set_details(sql, _stored_details(sql, change), _AFTER)
    _swap_entries(sql, change.number, revive="added_by", retire="removed_by")
    sql.execute("UPDATE changes SET state = 'applied' WHERE number = ?", [change.number])
    _log(sql, author, f"Redid: {change.summary}", "note")


def revision(sql: sqlite3.Connection) -> int:
    return int(sql.execute("SELECT coalesce(max(number), 0) FROM changes").fetchone()[0])


def select(sql: sqlite3.Connection, tail: str, *values: object) -> list[Change]:
    rows = sql.execute(f"SELECT number, time, summary, state, author FROM changes {tail}", values)
    return [
        Change(
            number,
            datetime.datetime.fromisoformat(time),
            printable(summary),
            state in ("undone", "abandoned"),
            author,
        )
        for number, time, summary, state, author in rows
    ]


def former_names(sql: sqlite3.Connection) -> list[Member]:
    """Members as they were before each rename, the oldest first."""
    rows = sql.execute(
        "SELECT details FROM changes WHERE state = 'applied' AND details IS NOT NULL"
        " ORDER BY number"
    )
    steps = (step for (details,) in rows for step in json.loads(details).get("members", ()))
    return [Member(**old) for old, new in steps if old and new and old["name"] != new["name"]]


def _details(sql: sqlite3.Connection, action: Action) -> dict[str, Any]:
    """Everything but the entries that the action alters, each as [before, after]."""
    known = totals.currencies(sql)
    needed = {entry.currency for entry in action.added}
    details: dict[str, Any] = {}
    if action.currency:
        needed.add(action.currency)
        (old,) = sql.execute("SELECT value FROM settings WHERE key = 'currency'").fetchone()
        details["currency"] = [old, action.currency.code]
    for currency in sorted(needed, key=lambda each: each.decimals):
        old = known[currency.code].decimals if currency.code in known else None
        if old is None or currency.decimals > old:
            details.setdefault("decimals", {})[currency.code] = [old, currency.decimals]
    if action.members:
        details["members"] = [
            [each and {"name": each.name, "id": each.id, "left": each.left} for each in step]
            for step in action.members
        ]
    return details


def _stored_details(sql: sqlite3.Connection, change: Change) -> dict[str, Any]:
    found = sql.execute("SELECT details FROM changes WHERE number = ?", [change.number])
    return dict(json.loads(found.fetchone()[0] or "{}"))


def _set_details(sql: sqlite3.Connection, details: dict[str, Any], side: int) -> None:
    for code, decimals in details.get("decimals", {}).items():
        totals.set_decimals(sql, code, decimals[1 - side], decimals[side])
    if "currency" in details:
        code = details["currency"][side]
        sql.execute("UPDATE settings SET value = ? WHERE key = 'currency'", [code])
    for step in details.get("members", ()):
        member = Member(**(step[side] or step[1 - side]))
        put_member(sql, member, removed=not step[side])


def put_member(sql: sqlite3.Connection, member: Member, *, removed: bool = False) -> None:
    sql.execute(
        "INSERT INTO members (id, name, status) VALUES (?1, ?2, ?3)"
        " ON CONFLICT (id) DO UPDATE SET name = ?2, status = ?3",
        [member.id, member.name, "removed" if removed else "left" if member.left else "current"],
    )


def _swap_entries(sql: sqlite3.Connection, number: int, *, revive: str, retire: str) -> None:
    totals.post(
        sql,
        entries.select(sql, f"{revive} = ?", [number]),
        entries.select(sql, f"{retire} = ?", [number]),
    )
    sql.execute(f"UPDATE entries SET live = 0 WHERE {retire} = ?", [number])
    sql.execute(f"UPDATE entries SET live = 1 WHERE {revive} = ?", [number])


def _log(
    sql: sqlite3.Connection,
    author: str,
    summary: str,
    state: str,
    details: dict[str, Any] | None = None,
) -> int:
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
    row = [now, author, summary, state, json.dumps(details) if details else None]
    sql.execute("INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, ?)", row)
    return revision(sql)
