"""Files of other formats: reading them for a group, and exports."""

import dataclasses
import os
from collections.abc import Callable, Iterable
from pathlib import Path

from ledger_tui.formats import EXPORT_FORMATS, read_file, render
from ledger_tui.group.group import Group
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import is_sqlite, write_whole

FORMATS = ("html", *EXPORT_FORMATS)
_FORMAT_OF = {
    **dict.fromkeys([".html", ".htm"], "html"),
    **dict.fromkeys([".journal", ".hledger", ".ledger", ".j"], "hledger"),
    ".json": "json",
    ".csv": "csv",
}


def preview_file(
    path: Path,
    group: Group,
    options: ReadOptions | None = None,
    progress: Callable[[float], None] | None = None,
    *,
    replace: bool = False,
) -> ImportPreview:
    """What importing a file would do. Amounts with no currency are in the group's."""
    if is_sqlite(path):
        raise LedgerError("That is a database. Sync with it, or export it as JSON and import that.")
    options = options or ReadOptions()
    if options.currency is None and group.standing.currency.code:
        options = dataclasses.replace(options, currency=group.standing.currency)
    return group.imports.preview(read_file(path, options, progress), replace=replace)


def format_of(path: Path) -> str:
    """The export format that a file's extension names; empty if it names none."""
    return _FORMAT_OF.get(path.suffix.lower(), "")


def rendered(group: Group, file_format: str) -> Iterable[str]:
    """Any export but the page, which `workflows.settling` makes."""
    return render(group.book(), file_format)


def export(group: Group, file_format: str, path: Path, *, overwrite: bool = False) -> None:
    save_text(path, rendered(group, file_format), overwrite=overwrite)


def is_taken(path: Path) -> bool:
    return os.path.lexists(path)


def save_text(path: Path, pieces: Iterable[str], *, overwrite: bool = False) -> None:
    """Write a whole file or none. ExistsError for one that is there already."""
    if is_sqlite(path):
        raise LedgerError("That file is a database; an export never replaces one.", "path")
    write_whole(path, (text.encode() for text in pieces), overwrite=overwrite)
