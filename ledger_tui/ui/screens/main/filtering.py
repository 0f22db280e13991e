"""The main screen's filter: the line in which it is typed, and the search for what passes it."""

from collections.abc import Callable
from functools import partial

from ledger_tui.group import Group
from ledger_tui.model.books.selection import Selection
from ledger_tui.ui.jobs import Job, Run

# With more entries than this, the filter waits for a pause in the typing, and reads in a thread.
_MOST_AT_ONCE = 5_000
_PAUSE_SECONDS = 0.2


class FilterSearch:
    def __init__(self, job: Job, show: Callable[[Selection | None], None]) -> None:
        """`show` is given what passes the filter, or None if there is no filter."""
        self._job, self._show = job, show
        self.matching = ""
        self.is_running = False

    def start(self, group: Group, matching: str) -> None:
        pause = _PAUSE_SECONDS if matching != self.matching else 0
        self.matching = matching
        if not matching.strip():
            self._found(None)
        elif group.standing.entry_count <= _MOST_AT_ONCE:
            self._found(group.records.select(matching))
        else:
            self.is_running = True
            self._job.start(partial(self._search, group, matching, pause))

    def finish(self, group: Group) -> None:
        """A key that was typed ahead must act on the filtered list, not on the one before it."""
        if self.is_running:
            self._found(group.records.select(self.matching))

    def _search(self, group: Group, matching: str, pause: float, run: Run) -> None:
        run.sleep(pause)
        if not run.cancelled():
            with group.reopen() as reopened:
                run.report(self._found, reopened.records.select(matching))

    def _found(self, selection: Selection | None) -> None:
        self._job.cancel()
        self.is_running = False
        self._show(selection)
