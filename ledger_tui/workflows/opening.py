"""Opening a group: read its folder, book the bills that are due, and send what is new.

The order matters. Another copy may have changed or stopped a rule that is due, so the folder is
read before anything is booked. A command does this once, and the app every few seconds.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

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
        return CaughtUp(report, unread, unbooked=error)
    if booked and not (unread or report.unsent):
        report = replace(report, unsent=send(group))
    return CaughtUp(report, unread, booked)


def send(group: Group) -> LedgerError | None:
    """Send this copy's new changes, if it syncs. They are saved already, so this never raises."""
    try:
        group.copies.send()
    except LedgerError as error:
        return error
    return None
