"""Adding a file's entries to the group."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ledger_tui.group.journal import Journal
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import is_sqlite

if TYPE_CHECKING:
    from ledger_tui.group.importing.import_preview import ImportPreview
    from ledger_tui.model.books.book import Reading
    from ledger_tui.model.books.read_options import ReadOptions

_A_DATABASE = "That is a database. Sync with it, or export it as JSON and import that."


class ImportEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

    def preview_file(
        self,
        path: Path,
        options: ReadOptions | None = None,
        progress: Callable[[float], None] | None = None,
        *,
        replace: bool = False,
    ) -> ImportPreview:
        from ledger_tui.formats import read_file
        from ledger_tui.model.books.read_options import ReadOptions

        if is_sqlite(path):
            raise LedgerError(_A_DATABASE)
        options = (options or ReadOptions()).for_group_in(self._journal.standing.currency)
        return self.preview(read_file(path, options, progress), replace=replace)

    def preview(self, reading: Reading, *, replace: bool = False) -> ImportPreview:
        """What importing would do. With `replace`, earlier imports are made to match this file."""
        from ledger_tui.group.importing.import_preview import preview_import

        with self._journal.looking() as now:
            return preview_import(reading, now, self._records, replace)

    def carry_out(self, preview: ImportPreview) -> ImportPreview:
        """Do what a preview showed, worked out again if the group has changed since."""
        with self._journal.changing() as now:
            if preview.change_id != now.change_id:
                preview = self.preview(preview.reading, replace=preview.replaces)
            if preview.changes_anything:
                self._journal.apply(preview.action)
        return preview
