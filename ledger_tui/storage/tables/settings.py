"""The settings table: what belongs to this copy alone, and is not undone."""

import sqlite3


def get(sql: sqlite3.Connection, key: str) -> str:
    found = sql.execute("SELECT value FROM settings WHERE key = ?", [key]).fetchone()
    return str(found[0]) if found else ""


def put(sql: sqlite3.Connection, key: str, value: str) -> None:
    sql.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", [key, value])
