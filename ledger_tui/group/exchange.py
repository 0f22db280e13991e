"""Files of other formats: reading them for a group, the samples, and exports."""

import dataclasses
from collections.abc import Callable
from pathlib import Path

from ledger_tui.formats import EXPORT_FORMATS, ReadOptions, read_file, render
from ledger_tui.group.group import Group
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import is_sqlite, write_whole

__all__ = ["EXPORT_FORMATS", "ReadOptions", "export", "preview_file", "render"]


def preview_file(
    path: Path,
    group: Group,
    options: ReadOptions | None = None,
    progress: Callable[[float], None] | None = None,
) -> ImportPreview:
    """What importing a file would do. Amounts with no currency are in the group's."""
    if is_sqlite(path):
        raise LedgerError("That is a database. To merge two groups, export one as JSON first.")
    options = options or ReadOptions()
    if options.currency is None and group.standing.currency.code:
        options = dataclasses.replace(options, currency=group.standing.currency)
    return group.preview_import(read_file(path, options, progress))


def export(group: Group, file_format: str, path: Path, *, overwrite: bool = False) -> None:
    if is_sqlite(path):
        raise LedgerError("That file is a database; an export never replaces one.", "path")
    chunks = (text.encode() for text in render(group.book(), file_format))
    write_whole(path, chunks, overwrite=overwrite)
