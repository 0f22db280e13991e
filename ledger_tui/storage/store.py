"""Store: a group file as members, entries and changes rather than tables."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ledger_tui.model.books.change import Action, Author, Change
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.storage.errors import damaged
from ledger_tui.storage.file.database import Database, FileDatabase
from ledger_tui.storage.records import Records
from ledger_tui.storage.tables import audit, history, plans, settings, totals


class Store:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.path = database.path
        self.records = Records(database)

    @classmethod
    def blank(cls, path: Path, start: Action) -> "Store":
        """A new group with no file; `save_as` gives it one."""
        database = Database.blank(path)
        with database.writing() as sql:
            history.create(sql, start)
        return cls(database)

    @classmethod
    def open(cls, path: Path, patience: float, *, only_read: bool = False) -> "Store":
        return cls(FileDatabase(path, patience, only_read=only_read))

    def save_as(self, path: Path) -> None:
        self.database.save_as(path)

    def close(self) -> None:
        self.database.close()

    def verify(self, *, in_full: bool = False) -> None:
        """Refuse the file if its pages are damaged, or its totals differ from its entries."""
        with self.database.reading() as sql:
            self.database.check_pages(with_indexes=in_full)
            if not totals.agree_with_entries(sql) or (in_full and not audit.passes(sql)):
                raise damaged(self.path)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self.database.writing():
            yield

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Keep other programs from committing while several things are read."""
        with self.database.reading():
            yield

    def apply(self, action: Action, author: Author) -> str:
        with self.database.writing() as sql:
            return history.apply(sql, action, author)

    def undo(self, change: Change, author: Author) -> None:
        with self.database.writing() as sql:
            history.undo(sql, change, author)

    def redo(self, change: Change, author: Author) -> None:
        with self.database.writing() as sql:
            history.redo(sql, change, author)

    def plan(self, currency: Currency) -> Settlement:
        with self.database.reading() as sql:
            return plans.latest(sql, currency).with_members(self.records.standing().aliases)

    def put_plan(self, plan: Settlement) -> None:
        with self.database.writing() as sql:
            plans.put(sql, plan, history.newest(sql)[0])

    def setting(self, key: str) -> str:
        with self.database.reading() as sql:
            return settings.get(sql, key)

    def put_setting(self, key: str, value: str) -> None:
        with self.database.writing() as sql:
            settings.put(sql, key, value)
