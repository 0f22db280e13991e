"""Opening a SOURCE: a group, or a file of another format that is read into memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ledger_tui.cli.output import progress, warn
from ledger_tui.group import Group, library
from ledger_tui.group.importing import ImportPreview


@contextmanager
def opened(source: str, reading: dict[str, Any]) -> Iterator[Group]:
    if path := library.find(source):
        with Group.open(path) as group:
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


def read_into(group: Group, path: Path, reading: dict[str, Any]) -> ImportPreview:
    from ledger_tui.group.exchange import ReadOptions, preview_file

    status = [(0.0, "Reading")]
    with progress(lambda: status[-1]):
        preview = preview_file(
            path, group, ReadOptions(**reading), lambda part: status.append((0.7 * part, "Reading"))
        )
        status.append((0.7, "Adding the entries"))
        done = group.import_(preview)
    for warning in done.reading.warnings:
        warn(warning)
    return done
