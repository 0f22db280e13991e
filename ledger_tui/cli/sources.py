"""Opening a GROUP, or a SOURCE: a group, or a file of another format that is read into memory."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ledger_tui.cli.output import note, progress, warn
from ledger_tui.group import Group, library
from ledger_tui.group.edits.copy_edits import MovedError
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.wording.sync_words import arrivals, skipped_files
from ledger_tui.workflows import opening

if TYPE_CHECKING:
    from ledger_tui.workflows.importing import Imported, ImportRequest


@contextmanager
def opened_group(name: str) -> Iterator[Group]:
    """The group, up to date with its folder and its rules. What changes is sent afterwards."""
    with Group.open(library.require(name)) as group:
        done = opening.catch_up(group)
        if done.report.arrived:
            note(arrivals(done.report.arrived, done.report.altering))
        if done.report.skipped:
            warn(skipped_files(done.report.skipped))
        tell_of(done)
        revision = group.standing.revision
        try:
            yield group
        finally:
            is_offline = done.unread or done.report.unsent
            if group.standing.revision != revision and not is_offline:
                _warn_if_unsent(opening.send(group))


def tell_of(done: opening.CaughtUp) -> None:
    if isinstance(done.unread, MovedError):
        warn(f"{done.unread} `ledger-tui sync` on it starts that again.")
    elif done.unread:
        warn(f"{done.unread} Going on with this copy alone; the next sync will catch up.")
    for summary in done.booked:
        note(f"Recurring: {summary}")
    if done.unbooked:
        warn(f"A recurring bill is due, but could not be booked. {done.unbooked}")
    _warn_if_unsent(done.report.unsent)


def _warn_if_unsent(error: LedgerError | None) -> None:
    if error:
        warn(f"Saved here, and the next sync will send it. {error}")


def warn_of_questions(group: Group) -> None:
    if questions := group.questions.open():
        are = "questions are" if questions[1:] else "question is"
        warn(
            f"{len(questions):,} {are} open, so the balances may still change. "
            f"`ledger-tui questions` lets you answer.\n  {questions[0].about}"
        )


@contextmanager
def opened_source(
    source: str, reading: dict[str, Any], *, dates_matter: bool = False
) -> Iterator[Group]:
    if library.find(source):
        with opened_group(source) as group:
            warn_of_questions(group)
            yield group
        return
    # Most commands read no file.
    from ledger_tui.model.books.read_options import ReadOptions
    from ledger_tui.workflows.importing import ImportRequest

    path = library.expanded(source)
    if not path.exists():
        raise library.not_found(source, "group or file")
    with Group.blank(path) as group:
        done = run_import(
            ImportRequest(path, group, ReadOptions(**reading, dates_matter=dates_matter))
        ).done
        if done.disagreements:
            warn(done.totals_verdict())
        yield group


def refuse_a_file(source: str, to_do: str) -> None:
    if not library.find(source) and library.expanded(source).exists():
        raise LedgerError(f"A file is only read. Import it into a group to {to_do}.")


def run_import(request: ImportRequest, *, replace: bool = False) -> Imported:
    """Show its progress, and word its refusal or its warnings."""
    from ledger_tui.cli.remedy_flags import refusal_text, with_flags
    from ledger_tui.model.books.findings import FormatError

    read = [0.0]
    with progress(lambda: (0.6 * read[-1], "Reading" if read[-1] < 1 else "Adding the entries")):
        try:
            imported = request.run(read.append, replace=replace)
        except FormatError as error:
            raise LedgerError(refusal_text(error)) from None
    for warning in imported.done.reading.warnings:
        warn(warning.worded(with_flags))
    return imported
