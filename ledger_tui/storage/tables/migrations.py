"""The steps from each format version to the next. Each writes the tables of its own version."""

import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ledger_tui.model.member import derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold_for_search
from ledger_tui.model.untrusted import require
from ledger_tui.storage.tables import change_log, clocks, facts, schema, settings
from ledger_tui.storage.tables.change_log import Heading
from ledger_tui.storage.tables.running_totals import Posting
from ledger_tui.storage.tables.version_writer import Writer
from ledger_tui.storage.tables.versions import Version, as_text, batches

_TABLES_OF_1 = (
    *("settings", "currencies", "members", "changes", "entries"),
    *("parts", "balances", "debts", "plans"),
)
_Values = dict[str, int | str | None]


def _from_1(sql: sqlite3.Connection) -> None:
    """Rebuild the versions by replaying the log, because format 1 did not keep them."""
    sql.execute("DROP INDEX changes_by_state")
    sql.execute("DROP INDEX entries_in_order")
    for table in _TABLES_OF_1:
        sql.execute(f"ALTER TABLE {table} RENAME TO old_{table}")
    schema.add_tables(sql, 2)
    sql.execute("INSERT INTO settings SELECT * FROM old_settings WHERE key = 'id'")
    sql.execute(
        "INSERT INTO entries SELECT version, id, position, 0, kind, date, currency, decimals,"
        " total, note, category, terms, search FROM old_entries"
    )
    sql.execute("INSERT INTO parts SELECT * FROM old_parts")
    _write_versions(sql, list(_Replay(sql).versions()))
    _check_nothing_moved(sql)
    for table in _TABLES_OF_1:
        sql.execute(f"DROP TABLE old_{table}")


def _write_versions(sql: sqlite3.Connection, made: Sequence[tuple[int, Version]]) -> None:
    """Store the replayed versions. They come from one copy, so each key shows its last."""
    last = {version.key: (change, version.value) for change, version in made}
    sql.executemany(
        "INSERT INTO versions VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?3, ?7)",
        [
            (key, change, as_text(replaces or ()), value, withdrawn, position, role)
            for change, (key, value, withdrawn, replaces, position, _) in made
            for role in ["shown" if last[key][0] == change else "replaced"]
        ],
    )
    posting = Posting()
    for batch in batches(value for _, value in last.values() if isinstance(value, int)):
        posting.set_live(sql, batch, True)
    posting.write(sql)


def _check_nothing_moved(sql: sqlite3.Connection) -> None:
    """The replay must end where the old file stood. If not, that file is damaged."""
    moved = sql.execute(
        "SELECT count(*) FROM entries JOIN old_entries ON version = content"
        " WHERE entries.live != old_entries.live"
    )
    require(moved.fetchone() == (0,))
    decimals = dict(sql.execute("SELECT code, decimals FROM old_currencies"))
    gaps: dict[tuple[str, str], int] = defaultdict(int)
    for code, member, amount in sql.execute("SELECT currency, member, amount FROM old_balances"):
        gaps[code, member] += amount
    for code, places, member, amount in sql.execute(
        "SELECT currency, decimals, member, amount FROM balances"
    ):
        gaps[code, member] -= amount * 10 ** (decimals[code] - places)
    require(not any(gaps.values()))


class _Replay:
    """Walks a version 1 log, and writes each change's row as it yields its versions.

    A change's id is made from what it holds, so that copies which parted under version 1 give the
    same id to the changes that they share.
    """

    def __init__(self, sql: sqlite3.Connection) -> None:
        self._sql = sql
        self._log = sql.execute("SELECT * FROM old_changes ORDER BY number").fetchall()
        self._ids: dict[int, str] = {}
        self._shown: dict[str, tuple[int, int | str | None, bool]] = {}
        self._made: dict[int, list[Version]] = {}
        self._earlier: dict[tuple[str, int], tuple[int | str | None, bool]] = {}
        self._decimals: dict[str, int] = {}
        self._positions = {
            facts.member_key(member, field): position
            for position, member in sql.execute("SELECT position, id FROM old_members")
            for field in ("name", "left")
        }
        self._entries: dict[int, _Values] = defaultdict(dict)
        for content, entry_id, position, added_by, removed_by in sql.execute(
            "SELECT version, id, position, added_by, removed_by FROM old_entries ORDER BY version"
        ):
            key = facts.ENTRY + entry_id
            self._positions[key] = position
            self._entries[added_by][key] = content
            if removed_by:
                self._entries[removed_by].setdefault(key, None)

    def versions(self) -> Iterator[tuple[int, Version]]:
        group_id = settings.get(self._sql, "id")
        first = change_log.first_heading(group_id)
        yield from self._change(change_log.FIRST, first, "automatic", "", self._at_first())
        done: list[tuple[int, int]] = []  # Each change on the stack, with its last step.
        undone: list[tuple[int, int]] = []
        for number, time, program, summary, state, details in self._log:
            if state == "note":
                source, target = (done, undone) if summary.startswith("Undid") else (undone, done)
                change, step = source.pop()
                target.append((change, number))
                self._sql.execute(
                    "UPDATE changes SET last_step = ? WHERE number = ?", [str(number), change]
                )
                values = {v.key: self._earlier[v.key, step] for v in self._made[step]}
            else:
                done.append((number, number))
                undone.clear()
                after = self._details(json.loads(details or "{}"), 1) | self._entries[number]
                values = {key: (value, False) for key, value in after.items()}
            heading = Heading(group_id, time, "", summary, _source_of(summary))
            yield from self._change(number, heading, state, program, values)

    def _at_first(self) -> dict[str, tuple[int | str | None, bool]]:
        """The group as it was created, found by reversing every change in the log."""
        sql = self._sql
        self._decimals = dict(sql.execute("SELECT code, decimals FROM old_currencies"))
        (code,) = sql.execute("SELECT value FROM old_settings WHERE key = 'currency'").fetchone()
        values: _Values = {}
        for member, name, status in sql.execute("SELECT id, name, status FROM old_members"):
            values |= _member_values(member, {"name": name, "left": status == "left"})
        for *_, details in reversed(self._log):
            found = json.loads(details or "{}")
            values |= self._details(found, 0)
            code = found.get("currency", [code])[0]
        values[facts.CURRENCY] = facts.of_currency(Currency(code, self._decimals[code]))
        return {key: (value, False) for key, value in values.items()}

    def _details(self, details: dict[str, Any], side: int) -> _Values:
        """The members and the currency before a change (side 0) or after it (side 1)."""
        values: _Values = {}
        for code, decimals in details.get("decimals", {}).items():
            if decimals[side] is not None:
                self._decimals[code] = decimals[side]
        for step in details.get("members", ()):
            values |= _member_values((step[0] or step[1])["id"], step[side])
        if "currency" in details:
            code = details["currency"][side]
            values[facts.CURRENCY] = facts.of_currency(Currency(code, self._decimals[code]))
        return values

    def _change(
        self,
        number: int,
        heading: Heading,
        state: str,
        program: str,
        values: Mapping[str, tuple[int | str | None, bool]],
    ) -> Iterator[tuple[int, Version]]:
        made = self._made[number] = []
        meaning: list[object] = [*heading[:5], number, program]
        for key, (value, withdrawn) in sorted(values.items()):
            change, *earlier = self._shown.get(key, (None, None, True))
            if value != earlier[0]:
                replaces = () if change is None else (change,)
                position = self._positions.get(key, 0)
                made.append(Version(key, value, withdrawn, replaces, position, replaces))
                meaning += [key, value, [self._ids[each] for each in replaces]]
                self._earlier[key, number] = self._shown.get(key, (0, None, True))[1:]
                self._shown[key] = number, value, withdrawn
        if number != change_log.FIRST:
            heading = heading._replace(id=derived_id(*meaning))
        self._ids[number] = heading.id
        self._sql.execute(
            "INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL)",
            [number, *heading[:5], len(made), program, state],
        )
        return ((number, version) for version in made)


def _member_values(member: str, stored: dict[str, Any] | None) -> _Values:
    name, left = (stored["name"], stored["left"] or None) if stored else (None, None)
    return {
        facts.member_key(member, "name"): facts.as_json(name),
        facts.member_key(member, "left"): facts.as_json(left),
    }


def _source_of(summary: str) -> str:
    """The format in `Imported 3 entries (Splitwise CSV)`."""
    found = re.fullmatch(r"Imported [0-9,]+ entr(?:y|ies) \((.+)\)", summary)
    return found[1] if found else ""


def _from_2(sql: sqlite3.Connection) -> None:
    schema.add_tables(sql, 3)
    accented = sql.execute("SELECT search, content FROM entries WHERE search GLOB '*[^ -~]*'")
    refolded = [(fold_for_search(words), content) for words, content in accented]
    sql.executemany("UPDATE entries SET search = ? WHERE content = ?", refolded)
    for number, who, time in sql.execute("SELECT number, who, time FROM changes").fetchall():
        clocks.put(sql, number, clocks.of_old_change(who, time))


def derive_again(sql: sqlite3.Connection) -> None:
    """After the last step, rebuild the bookings and doubts with today's code."""
    several_heads = sql.execute("SELECT DISTINCT key FROM versions WHERE role IN ('echo', 'rival')")
    writer = Writer(sql)
    writer.go_over([key for (key,) in several_heads])
    writer.finish()


MIGRATIONS: Mapping[int, Callable[[sqlite3.Connection], None]] = {1: _from_1, 2: _from_2}
"""MIGRATIONS[n] turns version n into version n + 1, inside the caller's transaction."""
