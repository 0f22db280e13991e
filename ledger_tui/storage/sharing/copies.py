"""Taking in the changes of another copy's file, and starting a copy from nothing."""

from pathlib import Path

from ledger_tui.model.text import printable
from ledger_tui.storage.errors import StorageError, damaged
from ledger_tui.storage.file.database import Database
from ledger_tui.storage.sharing import lines
from ledger_tui.storage.sharing.lines import IncomingChange
from ledger_tui.storage.sharing.merging import Merged, merge
from ledger_tui.storage.store import Store
from ledger_tui.storage.tables import settings


def empty_copy(path: Path, group_id: str) -> Store:
    """A copy with no file and no changes. It has no standing until the first one is merged."""
    database = Database.blank(path)
    with database.writing() as sql:
        settings.put(sql, "id", group_id)
    return Store(database)


def changes_lacking(ours: Store, theirs: Store) -> list[IncomingChange]:
    """What another copy has and ours does not, checked as a parcel would be."""
    if theirs.setting("id") != ours.setting("id"):
        raise StorageError(
            f"{printable(str(theirs.path))} is another group, not a copy of this one. "
            "To add its entries, export it as JSON and import that."
        )
    theirs.verify()
    with ours.database.reading() as sql:
        known = {change_id for (change_id,) in sql.execute("SELECT id FROM changes")}
    with theirs.database.reading() as sql:
        rows = sql.execute("SELECT number, id FROM changes ORDER BY number").fetchall()
        wanted = [number for number, change_id in rows if change_id not in known]
        try:
            return lines.changes_from(lines.of_changes(sql, wanted))
        except ValueError:
            raise damaged(theirs.path) from None


def merge_into(store: Store, changes: list[IncomingChange]) -> Merged:
    with store.database.writing() as sql:
        return merge(sql, changes)
