"""Store: a group file as members, entries and changes rather than tables."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ledger_tui.model.books.change import Action, Change
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.member import Member, new_id
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.text import printable
from ledger_tui.storage import history, totals
from ledger_tui.storage.database import Database
from ledger_tui.storage.errors import BusyError, damaged
from ledger_tui.storage.records import Records


class Store:
    def __init__(self, database: Database) -> None:
        self._database = database
        self.path = database.path
        self.records = Records(database)

    @classmethod
    def blank(cls, path: Path, currency: Currency, members: list[Member]) -> "Store":
        """A new group in memory; `save_as` gives it a file."""
        database = Database.blank(path)
        with database.writing() as sql:
            settings = {"id": new_id(), "currency": currency.code}
            sql.executemany("INSERT INTO settings VALUES (?, ?)", settings.items())
            totals.set_decimals(sql, currency.code, None, currency.decimals)
            for member in members:
                history.put_member(sql, member)
        return cls(database)

    @classmethod
    def open(cls, path: Path, patience: float) -> "Store":
        return cls(Database.open(path, patience))

    def connect_again(self, patience: float) -> "Store":
        """A second connection, for the thread that calls this."""
        store = Store(Database.connect(self.path, patience))
        store._database.is_damaged = self._database.is_damaged
        return store

    def save_as(self, path: Path) -> None:
        self._database.save_as(path)

    def close(self) -> None:
        self._database.close()

    def verify(self) -> None:
        """Read the whole file, and refuse it if it is damaged."""
        with self._database.reading() as sql:
            self._database.check_pages()
            if not totals.agree_with_entries(sql):
                raise damaged(self.path)

    def stop_writing(self) -> None:
        self._database.is_damaged = True

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self._database.writing():
            yield

    @contextmanager
    def steady(self) -> Iterator[None]:
        """Keep other programs from committing while several things are read."""
        with self._database.reading():
            yield

    def revision(self) -> int:
        with self._database.reading() as sql:
            return history.revision(sql)

    def revision_unless_busy(self) -> int | None:
        try:
            with self._database.impatient():
                return self.revision()
        except BusyError:
            return None

    def standing(self) -> Standing:
        with self._database.reading() as sql:
            currencies = totals.currencies(sql)
            (code,) = sql.execute("SELECT value FROM settings WHERE key = 'currency'").fetchone()
            counts = dict(sql.execute("SELECT code, entry_count FROM currencies"))
            members, sheets = _members(sql), totals.sheets(sql)
            for each, sheet in sheets.items():
                if sum(sheet.values()) or sheet.keys() - members.keys() or not counts[each]:
                    raise damaged(self.path)
            revision = history.revision(sql)
            return Standing(revision, currencies[code], members, currencies, counts, sheets)

    def apply(self, action: Action, author: str) -> None:
        with self._database.writing() as sql:
            history.apply(sql, action, author)

    def undo(self, change: Change, author: str) -> None:
        with self._database.writing() as sql:
            history.undo(sql, change, author)

    def redo(self, change: Change, author: str) -> None:
        with self._database.writing() as sql:
            history.redo(sql, change, author)

    def plan(self, currency: Currency) -> Settlement:
        """The plan last shown, as it was then; an empty one if none was."""
        with self._database.reading() as sql:
            bound, stored = sql.execute(
                "SELECT lower_bound, lines FROM plans WHERE currency = ?", [currency.code]
            ).fetchone() or (0, "[]")
            return Settlement(currency, tuple(map(Line._make, json.loads(stored))), bound)

    def put_plan(self, plan: Settlement) -> None:
        with self._database.writing() as sql:
            row = [plan.currency.code, plan.lower_bound, json.dumps(plan.all_lines)]
            sql.execute("INSERT OR REPLACE INTO plans VALUES (?, ?, ?)", row)


def _members(sql: sqlite3.Connection) -> dict[str, Member]:
    rows = sql.execute(
        "SELECT id, name, status FROM members WHERE status != 'removed' ORDER BY position"
    )
    return {key: Member(printable(name), key, status == "left") for key, name, status in rows}
