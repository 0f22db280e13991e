"""Adding a file's entries to the group."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ledger_tui.group.base import BaseGroup

if TYPE_CHECKING:
    from ledger_tui.group.importing.preview import ImportPreview
    from ledger_tui.model.books.book import Reading


class ImportEdits(BaseGroup):
    def preview_import(self, reading: Reading, *, replace: bool = False) -> ImportPreview:
        """With `replace`, the rows of earlier imports that this file lacks or changes follow it."""
        from ledger_tui.group.importing.preview import preview_import

        with self._looking() as now:
            return preview_import(reading, now, self.records, replace)

    def import_(self, preview: ImportPreview) -> ImportPreview:
        """Do what a preview showed, worked out again if the group has changed since."""
        with self._changing() as now:
            if preview.change_id != now.change_id:
                preview = self.preview_import(preview.reading, replace=preview.replaces)
            if preview.changes_anything:
                self._apply(preview.action)
        return preview
