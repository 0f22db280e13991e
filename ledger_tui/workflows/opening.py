"""Opening a group: read its folder, book the bills that are due, and send what is new.

The order matters. Another copy may have changed or stopped a rule that is due, so the folder is
read before anything is booked. The app calls `catch_up` every few seconds. A command calls it once,
does its own work, and ends with `send_since`.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from ledger_tui.group import Group
from ledger_tui.group.edits.copy_edits import SyncReport
from ledger_tui.model.errors import LedgerError


@dataclass(frozen=True)
class CaughtUp:
    report: SyncReport = field(default_factory=SyncReport)
    unread: LedgerError | None = None
    """Why the folder could not be read. Work goes on without it."""
    booked: Sequence[str] = ()
    """The history's line for each rule that booked."""
    unbooked: LedgerError | None = None
    """Why the bills that are due could not be booked."""
    revision: int = 0
    """The group's, once it had caught up."""


def catch_up(group: Group, synced: SyncReport | None = None) -> CaughtUp:
    """`synced` is the report of a sync that the caller has just made itself."""
    report, unread = synced or SyncReport(), None
    if synced is None and group.copies.folder:
        try:
            report = group.copies.sync(briefly=True)
        except LedgerError as error:
            unread = error
    try:
        booked = group.rules.book_due()
    except LedgerError as error:
        return CaughtUp(report, unread, (), error, group.standing.revision)
    if booked and not (unread or report.unsent):
        report = replace(report, unsent=_send(group))
    return CaughtUp(report, unread, booked, None, group.standing.revision)


def send_since(group: Group, done: CaughtUp) -> LedgerError | None:
    """Send what has changed since, unless the folder failed then. Returns why it was not sent."""
    if done.unread or done.report.unsent or group.standing.revision == done.revision:
        return None
    return _send(group)


@contextmanager
def visited(path: Path) -> Iterator[Group]:
    """For one change to a group that is not the open one. Its next opening tells of any trouble."""
    with Group.open(path) as group:
        done = catch_up(group)
        yield group
        send_since(group, done)


def _send(group: Group) -> LedgerError | None:
    """The changes are saved already, so a failure is returned and not raised."""
    try:
        group.copies.send()
    except LedgerError as error:
        return error
    return None
