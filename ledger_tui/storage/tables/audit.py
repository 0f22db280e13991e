"""The slow, full check of a group file: every row is read, and every total made again."""

import datetime
import sqlite3

from ledger_tui.model.errors import LedgerError
from ledger_tui.storage.tables import (
    change_log,
    clocks,
    entry_rows,
    facts,
    member_facts,
    running_totals,
    versions,
)
from ledger_tui.storage.tables.running_totals import Posting


def passes(sql: sqlite3.Connection) -> bool:
    """A row that cannot be read at all raises what reading it raises."""
    change_log.select(sql, "")
    return (
        _numbers_are_numbers(sql)
        and _history_is_sound(sql)
        and _facts_are_sound(sql)
        and _entries_are_sound(sql)
    )


def _numbers_are_numbers(sql: sqlite3.Connection) -> bool:
    """SQLite lets any column hold any type."""
    tables = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '*[^a-z_]*'"
    for (table,) in sql.execute(tables).fetchall():
        wrong = " OR ".join(
            f"typeof({name}) NOT IN ('integer', 'null')"
            for _, name, kind, *_ in sql.execute(f'PRAGMA table_info("{table}")')
            if kind == "INTEGER" and name.isidentifier()
        )
        if wrong and sql.execute(f'SELECT 1 FROM "{table}" WHERE {wrong}').fetchone():
            return False
    return True


def _history_is_sound(sql: sqlite3.Connection) -> bool:
    """Each list of change numbers and each clock can be read, and each strand has a step."""
    lists = (
        "SELECT replaces FROM versions UNION SELECT restores FROM versions"
        " UNION SELECT last_step FROM changes"
    )
    for (text,) in sql.execute(lists):
        versions.numbers_from(text)
    clocks.by_number(sql, [number for (number,) in sql.execute("SELECT number FROM changes")])
    return None not in clocks.all_strands(sql).values()


def _facts_are_sound(sql: sqlite3.Connection) -> bool:
    """Every fact can be read, and the members, rules and currency that others need are there."""
    stored = "SELECT key, value, role FROM versions WHERE typeof(value) NOT IN ('integer', 'null')"
    shown = set()
    for key, value, role in sql.execute(stored):
        facts.read(key, value)
        if role == "shown":
            shown.add(key)
    for rule, booked_to, held in sql.execute("SELECT id, booked_to, held FROM rule_states"):
        for day in (booked_to, *held.split()):
            datetime.date.fromisoformat(day)
        shown.discard(facts.RULE + rule)
    people, aliases = member_facts.read(sql)
    owing = {member for _, _, member, amount in running_totals.balances(sql) if amount}
    return (
        facts.CURRENCY in shown
        and not any(key.startswith(facts.RULE) for key in shown)
        and owing <= {*people, *aliases}
    )


def _entries_are_sound(sql: sqlite3.Connection) -> bool:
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
