"""Opening a SOURCE: a group, or a file of another format that is read into memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ledger_tui.cli.output import progress, warn
from ledger_tui.cli.remedy_flags import refusing_with_flags, with_flags
from ledger_tui.cli.sources import opened_group, warn_of_questions
from ledger_tui.group import Group, library
from ledger_tui.group.home import expanded
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import LedgerError

if TYPE_CHECKING:
    from ledger_tui.workflows.importing import Imported


@contextmanager
def opened_source(
    source: str, reading: ReadOptions, *, dates_matter: bool = False
) -> Iterator[Group]:
    if library.find(source):
        with opened_group(source) as group:
            warn_of_questions(group)
            yield group
        return
    path = expanded(source)
    if not path.exists():
        raise library.not_found(source, "group or file")
    with Group.blank(path) as group:
        done = run_import(path, group, replace(reading, dates_matter=dates_matter)).done
        if done.disagreements:
            warn(done.totals_verdict())
        yield group


def refuse_a_file(source: str, to_do: str) -> None:
    if not library.find(source) and expanded(source).exists():
        raise LedgerError(f"A file is only read. Import it into a group to {to_do}.")


def run_import(
    path: Path, into: Group | str, reading: ReadOptions, *, replace: bool = False
) -> "Imported":
    """Show its progress, and word its refusal or its warnings."""
    from ledger_tui.workflows.importing import ImportRequest  # Most sources are groups.

    read = [0.0]
    with (
        progress(lambda: (0.6 * read[-1], "Reading" if read[-1] < 1 else "Adding the entries")),
        refusing_with_flags(),
    ):
        imported = ImportRequest(path, into, reading).run(read.append, replace=replace)
    warn(*(warning.worded(with_flags) for warning in imported.done.reading.warnings))
    return imported
