"""Adding a file's entries to the group."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ledger_tui.group.journal import Journal

if TYPE_CHECKING:
    from ledger_tui.group.importing.import_preview import ImportPreview
    from ledger_tui.model.books.book import Reading


class ImportEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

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
