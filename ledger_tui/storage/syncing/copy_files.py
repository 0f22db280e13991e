"""Taking in the changes of another copy's file, and starting a copy from nothing."""

from pathlib import Path

from ledger_tui.model.errors import StorageError
from ledger_tui.model.text import printable
from ledger_tui.storage.file.database import Database
from ledger_tui.storage.storage_errors import damaged
from ledger_tui.storage.syncing import parcel_lines
from ledger_tui.storage.syncing.merging import Merged, merge
from ledger_tui.storage.syncing.parcel_lines import IncomingChange
from ledger_tui.storage.tables import settings


def empty_copy(path: Path, group_id: str) -> Database:
    """A copy with no file and no changes. It cannot be read until a change is merged in."""
    database = Database.blank(path)
    with database.writing() as sql:
        settings.put(sql, "id", group_id)
    return database


def group_id_of(database: Database) -> str:
    with database.reading() as sql:
        return settings.get(sql, "id")


def changes_lacking(ours: Database, theirs: Database) -> list[IncomingChange]:
    """What another copy has and ours does not, checked as a parcel would be."""
    if group_id_of(theirs) != group_id_of(ours):
        raise StorageError(
            f"{printable(str(theirs.path))} is another group, not a copy of this one. "
            "To add its entries, export it as JSON and import that."
        )
    theirs.verify()
    with ours.reading() as sql:
        known = {change_id for (change_id,) in sql.execute("SELECT id FROM changes")}
    with theirs.reading() as sql:
        rows = sql.execute("SELECT number, id FROM changes ORDER BY number").fetchall()
        wanted = [number for number, change_id in rows if change_id not in known]
        try:
            return parcel_lines.changes_from(parcel_lines.of_changes(sql, wanted))
        except ValueError:
            raise damaged(theirs.path) from None


def merge_into(database: Database, changes: list[IncomingChange]) -> Merged:
    with database.writing() as sql:
        return merge(sql, changes)
