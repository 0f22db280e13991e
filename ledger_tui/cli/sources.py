"""Opening a GROUP, or a SOURCE: a group, or a file of another format that is read into memory."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ledger_tui.cli.output import note, progress, warn
from ledger_tui.group import Group, library
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.wording.sentences import listing

if TYPE_CHECKING:
    from ledger_tui.group.importing import ImportPreview


@contextmanager
def opened_group(name: str) -> Iterator[Group]:
    """The group with its due bills booked. If it is shared, what changes is sent afterwards."""
    with Group.open(library.require(name)) as group:
        revision = group.standing.revision
        if group.rules.has_bills_due() and group.copies.folder:
            with suppress(LedgerError):  # Another copy may have changed or stopped the rule.
                for change in group.copies.sync().arrived:
                    note(f"From {change.author.who or 'another copy'}: {change.summary}")
        book_due(group)
        try:
            yield group
        finally:
            if group.standing.revision != revision:
                send(group)


def book_due(group: Group) -> None:
    for news in group.rules.book_due():
        note(f"Recurring: {news}")


def send(group: Group) -> None:
    try:
        group.copies.send()
    except LedgerError as error:
        warn(f"Saved here, and the next sync will send it. {error}")


def warn_of_conflicts(group: Group) -> None:
    from ledger_tui.model.wording.conflict_words import conflict_title

    if titles := [conflict_title(each, group.standing) for each in group.records.conflicts()]:
        warn(f"Two copies disagree on {listing(titles)}. `ledger-tui conflicts` lets you choose.")


@contextmanager
def opened_source(source: str, reading: dict[str, Any]) -> Iterator[Group]:
    if library.find(source):
        with opened_group(source) as group:
            warn_of_conflicts(group)
            yield group
        return
    path = library.expanded(source)
    if not path.exists():
        raise library.not_found(source, "group or file")
    with Group.blank(path) as group:
        done = read_into(group, path, {**reading, "dates_matter": False})
        if done.disagreements:
            warn(done.totals_verdict())
        yield group


def refuse_a_file(source: str, to_do: str) -> None:
    if not library.find(source) and library.expanded(source).exists():
        raise LedgerError(f"A file is only read. Import it into a group to {to_do}.")


def read_into(
    group: Group, path: Path, reading: dict[str, Any], *, replace: bool = False
) -> ImportPreview:
    from ledger_tui.group.exchange_files import ReadOptions, preview_file

    status = [(0.0, "Reading")]

    def report(part: float) -> None:
        status.append((0.6 * part, "Reading"))

    with progress(lambda: status[-1]):
        preview = preview_file(path, group, ReadOptions(**reading), report, replace=replace)
        status.append((0.6, "Adding the entries"))
        done = group.imports.carry_out(preview)
    for warning in done.reading.warnings:
        warn(warning)
    return done
