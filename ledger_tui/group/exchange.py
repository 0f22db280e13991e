"""Files of other formats: reading them for a group, and exports."""

import dataclasses
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from ledger_tui.formats import ReadOptions, read_file, render
from ledger_tui.group import library
from ledger_tui.group.group import Group
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import is_sqlite, write_whole

__all__ = [
    "ReadOptions",
    "destination",
    "export",
    "import_into",
    "is_taken",
    "preview_file",
    "render",
    "save_text",
]


def destination(into: Group | str) -> Group:
    """For the calling thread: an open group, a named one, or a new one that is still in memory."""
    if isinstance(into, Group):
        return into.reopen()
    path = library.find(into)
    return Group.open(path) if path else library.new_group(into)


def import_into(into: Group | str, preview: ImportPreview) -> tuple[Path, ImportPreview]:
    """Carry out a preview. A new group gets its file only once all of it is in."""
    is_new = isinstance(into, str) and not library.find(into)
    with destination(into) as group:
        done = group.import_(preview)
        return library.publish(group) if is_new else group.path, done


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
    save_text(path, render(group.book(), file_format), overwrite=overwrite)


def is_taken(path: Path) -> bool:
    return os.path.lexists(path)


def save_text(path: Path, pieces: Iterable[str], *, overwrite: bool = False) -> None:
    """Write a whole file or none. The error for one that exists has the field "exists"."""
    if is_sqlite(path):
        raise LedgerError("That file is a database; an export never replaces one.", "path")
    write_whole(path, (text.encode() for text in pieces), overwrite=overwrite)
