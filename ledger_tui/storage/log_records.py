"""Reading the log of changes: the history, and what undo and redo would take next."""

import json
from collections.abc import Sequence

from ledger_tui.model.books.change import Change
from ledger_tui.model.books.paging import Paged
from ledger_tui.model.books.standing import Standing
from ledger_tui.storage.file.database import Database
from ledger_tui.storage.tables import change_log
from ledger_tui.storage.tables.entry_rows import AMONG


class LogRecords:
    def __init__(self, database: Database) -> None:
        self._reading = database.reading

    def changes(self, now: Standing) -> Paged[Change]:
        """The history, newest first."""

        def page(start: int, count: int) -> list[Change]:
            tail = "WHERE number BETWEEN 1 AND ? ORDER BY number DESC LIMIT ?"
            return self._changes(tail, now.revision - start, count)

        return Paged(now.revision, page)

    def changes_numbered(self, numbers: Sequence[int]) -> list[Change]:
        with self._reading() as sql:
            return list(change_log.by_number(sql, numbers).values())

    def altering(self, changes: Sequence[Change]) -> set[int]:
        """The numbers of the changes that edit or delete an entry or a rule."""
        numbers = [change.number for change in changes]
        with self._reading() as sql:
            alters = (
                "SELECT 1 FROM versions WHERE change = changes.number AND (+key LIKE 'amended/%'"
                " OR replaces != '' AND (+key LIKE 'entry/%' OR +key LIKE 'rule/%'))"
            )
            found = f"SELECT number FROM changes WHERE number {AMONG} AND EXISTS ({alters})"
            return {number for (number,) in sql.execute(found, [json.dumps(numbers)])}

    def is_overlapped(self, change: Change) -> bool:
        """Whether another copy's version of something in this change still counts too."""
        with self._reading() as sql:
            found = sql.execute(
                "SELECT 1 FROM versions AS ours JOIN versions USING (key) WHERE ours.change = ?"
                " AND ours.key NOT LIKE 'booked/%'"
                " AND (ours.role != 'shown' OR versions.role = 'rival')",
                [change.number],
            )
            return found.fetchone() is not None

    def has_change(self, change_id: str) -> bool:
        with self._reading() as sql:
            return bool(sql.execute("SELECT 1 FROM changes WHERE id = ?", [change_id]).fetchone())

    def has_several_authors(self) -> bool:
        with self._reading() as sql:
            differ = "SELECT min(who) != max(who) FROM changes WHERE number > 0 AND who != ''"
            return bool(sql.execute(differ).fetchone()[0])

    def latest_change(self) -> Change | None:
        return self._change("WHERE number > 0 ORDER BY number DESC")

    def latest_own_change(self) -> Change | None:
        """The last thing that someone did on this copy."""
        return self._change("WHERE +state NOT IN ('automatic', 'received') ORDER BY number DESC")

    def next_undo(self) -> Change | None:
        return self._change("WHERE state = 'applied' ORDER BY number DESC")

    def next_redo(self) -> Change | None:
        return self._change("WHERE state = 'undone' ORDER BY number")

    def _change(self, tail: str) -> Change | None:
        return next(iter(self._changes(f"{tail} LIMIT 1")), None)

    def _changes(self, tail: str, *values: object) -> list[Change]:
        with self._reading() as sql:
            return change_log.select(sql, tail, *values)
