"""Opening a GROUP for a command, and saying what that brought."""

from collections.abc import Iterator
from contextlib import contextmanager

from ledger_tui.cli.output import note, warn
from ledger_tui.group import Group, library
from ledger_tui.group.edits.copy_edits import MovedError
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.wording.sync_words import arrivals, skipped_files
from ledger_tui.workflows import opening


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
        _warn_if_unsent(done.report.unsent)
        try:
            yield group
        finally:
            _warn_if_unsent(opening.send_since(group, done))


def tell_of(done: opening.CaughtUp) -> None:
    if isinstance(done.unread, MovedError):
        warn(f"{done.unread} `ledger-tui sync` on it starts that again.")
    elif done.unread:
        warn(f"{done.unread} Going on with this copy alone; the next sync will catch up.")
    for summary in done.booked:
        note(f"Recurring: {summary}")
    if done.unbooked:
        warn(f"A recurring bill is due, but could not be booked. {done.unbooked}")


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
