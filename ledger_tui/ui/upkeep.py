"""What the app does for the open group unasked: follow its file, sync it, and book its bills."""

import datetime
import time
from collections.abc import Collection
from contextlib import suppress
from typing import TypeVar, cast

from textual.app import App

from ledger_tui.group.edits.copy_edits import MovedError
from ledger_tui.model.errors import LedgerError, OfflineError
from ledger_tui.model.wording.sync_words import arrivals, skipped_files
from ledger_tui.ui.frame.host import Host
from ledger_tui.ui.jobs import Job, Run, searches_giving_way
from ledger_tui.workflows import opening

T = TypeVar("T")

_ROUND_SECONDS = 3.0
# How long closing waits for the last change to reach the folder.
_PARTING_SECONDS = 1.0
_REPLACED = "The group's file was replaced by another, which is now on show."


class Upkeep:
    """One for each group that is opened, so that a folder that hangs holds up no other group."""

    def __init__(self, app: App[None]) -> None:
        self._app, self._host = app, cast("Host", app)
        self._session = self._host.session
        self._group = self._session.group
        self._job = Job(app, self._round_failed)
        self._seen = self._session.opened_at
        self._folder = self._session.folder
        self._is_in_round = False
        self._next_round = 0.0
        self._last_day: datetime.date | None = None
        self._sent_up_to = self._seen.change_id
        self._told: dict[str, set[object]] = {}

    @property
    def is_current(self) -> bool:
        """Whether its group is still the open one."""
        return self._session.is_open and self._session.group is self._group

    def poll(self) -> None:
        """Call this often. It never waits for the folder, or for another program."""
        try:
            with searches_giving_way(linger=0):
                self._follow_file()
        except LedgerError as error:
            if self._is_news("file", error):
                self._host.show_error(error)
            return
        if self._told.pop("file", None):
            self._app.clear_notifications()
            self._host.tell("The group's file can be read again")
        if self._is_time_for_a_round():
            self._is_in_round, self._last_day = True, datetime.date.today()
            self._next_round = float("inf")
            self._job.start(self._round)

    def finish(self, *, wait: bool) -> bool:
        """Stop, and send what is unsent. With `wait`, say whether that was done in a moment."""
        self._job.cancel()
        if not self._has_unsent():
            return True
        self._job.start(self._send)
        if wait:
            self._job.wait(_PARTING_SECONDS)
        return not self._has_unsent()

    def _has_unsent(self) -> bool:
        return bool(self._folder) and self._group.standing.change_id != self._sent_up_to

    def _send(self, _: Run) -> None:
        with suppress(LedgerError), self._group.reopen() as reopened:
            reopened.copies.send()
            self._sent_up_to = self._group.standing.change_id

    # Other programs' changes

    def _follow_file(self) -> None:
        group, session = self._group, self._session
        if not group.refresh():
            return
        if (folder := group.copies.folder) != self._folder:
            session.folder = self._folder = folder
            session.is_offline = False
            self._next_round = 0.0
            self._host.redraw()
        if group.standing is self._seen:
            return
        before, self._seen, self._next_round = self._seen, group.standing, 0.0
        self._host.redraw()
        change = group.records.log.latest_change()
        if not group.records.log.has_change(before.change_id):
            self._host.warn([_REPLACED])
        elif change and change.received:
            if not self._is_in_round:  # Otherwise that round is about to tell of it.
                self._host.tell(arrivals([change]))
        elif change and group.history.could_surprise(change):
            self._host.tell(f"Elsewhere: {change.summary}")

    # Rounds

    def _is_time_for_a_round(self) -> bool:
        if self._is_in_round or time.monotonic() < self._next_round:
            return False
        is_new_day = datetime.date.today() != self._last_day
        has_rules = bool(self._group.standing.rules)
        return bool(self._folder) or (
            has_rules and (is_new_day or self._group.rules.has_bills_due())
        )

    def _round(self, run: Run) -> None:
        with self._group.reopen() as reopened:
            newest = reopened.standing.change_id
            done = opening.catch_up(reopened)
        if not (done.unread or done.report.unsent):
            self._sent_up_to = newest
        run.report(self._round_ended, done)

    def _round_ended(self, done: opening.CaughtUp) -> None:
        if not self.is_current:
            return
        report, trouble = done.report, done.unread or done.report.unsent
        host, session = self._host, self._session
        with suppress(LedgerError):  # The next poll says what is wrong with the file.
            self._follow_file()
        self._rest()
        is_offline = isinstance(trouble, OfflineError | MovedError)
        if session.is_offline != is_offline:
            session.is_offline = is_offline
            host.redraw()
        remedy = "Saving its settings syncs it." if isinstance(trouble, MovedError) else ""
        said = f"{trouble} {remedy or 'Your changes wait here.'}"
        quiet = [said] if self._is_news("folder", trouble) else []
        if not done.unread and (fresh := self._untold("skipped", report.skipped)):
            quiet.append(skipped_files({name: report.skipped[name] for name in fresh}))
        news = [arrivals(report.arrived, report.altering)] if report.arrived else []
        news += [f"Recurring: {'; '.join(done.booked)}"] if done.booked else []
        if news or quiet:
            host.tell(" · ".join([*news, *quiet]), quietly=not news)
        if self._is_news("unbooked", done.unbooked):
            host.warn([f"A recurring bill could not be booked. {done.unbooked}"])

    def _round_failed(self, error: LedgerError) -> None:
        self._rest()
        if self._is_news("folder", error):
            self._host.tell(str(error), quietly=True)

    def _rest(self) -> None:
        """A change that came during the round has asked for the next one at once."""
        self._is_in_round = False
        self._next_round = min(self._next_round, time.monotonic() + _ROUND_SECONDS)

    def _is_news(self, topic: str, trouble: LedgerError | None) -> bool:
        return bool(self._untold(topic, [type(trouble)] if trouble else []))

    def _untold(self, topic: str, troubles: Collection[T]) -> list[T]:
        """Those that were not there last time, so that each is told only once."""
        before, self._told[topic] = self._told.get(topic, set()), set(troubles)
        return [each for each in troubles if each not in before]
