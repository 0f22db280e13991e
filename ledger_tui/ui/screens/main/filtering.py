"""The main screen's filter: the line in which it is typed, and the search for what passes it."""

from collections.abc import Callable
from functools import partial

from textual.timer import Timer

from ledger_tui.group import Group
from ledger_tui.model.books.selection import Selection
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.widgets.fields import Field

# With more entries than this, the filter waits for a pause in the typing, and reads in a thread.
_MOST_AT_ONCE = 5_000
_PAUSE_SECONDS = 0.2
_HINT = "Words, amounts and dates: food march, ana >100, 20..50, ..1 june"


class FilterSearch:
    def __init__(self, job: Job, show: Callable[[Selection | None], None]) -> None:
        """`show` is given what passes the filter, or None if there is no filter."""
        self._job, self._show = job, show
        self._at_once: Callable[[], Selection] | None = None

    @property
    def is_running(self) -> bool:
        return self._at_once is not None

    def start(self, group: Group, matching: str) -> None:
        if not matching.strip():
            self._found(None)
        elif group.standing.entry_count <= _MOST_AT_ONCE:
            self._found(group.records.select(matching))
        else:
            self._at_once = partial(group.records.select, matching)
            self._job.start(partial(self._search, group, matching))

    def finish(self) -> None:
        """A key that was typed ahead must act on the filtered list, not on the one before it."""
        if self._at_once:
            self._found(self._at_once())

    def _search(self, group: Group, matching: str, run: Run) -> None:
        with group.reopen() as reopened:
            run.report(self._found, reopened.records.select(matching))

    def _found(self, selection: Selection | None) -> None:
        self._job.cancel()
        self._at_once = None
        self._show(selection)


class FilterLine:
    def __init__(self, changed: Callable[[], None]) -> None:
        self.field = Field(placeholder=_HINT, joiner=" ")
        self.field.display = False
        self._changed = changed
        self._typed = ""
        self._pause: Timer | None = None
        self.matching = ""
        """The text by which the lists are filtered now."""

    @property
    def has_focus(self) -> bool:
        return self.field.is_attached and self.field.screen.focused is self.field

    def open(self) -> None:
        self.field.display = True
        self.field.screen.set_focus(self.field)

    def follow_typing(self, entry_count: int) -> None:
        if self.field.value == self._typed:
            return
        self._typed = self.field.value
        if self._pause:
            self._pause.stop()
        if self._typed and entry_count > _MOST_AT_ONCE:
            self._pause = self.field.set_timer(_PAUSE_SECONDS, self.apply)
        else:
            self.apply()

    def apply(self) -> None:
        if self.field.value != self.matching:
            self.matching = self.field.value
            self._changed()

    def hide_if_empty(self) -> None:
        self.field.display = bool(self.matching)

    def clear(self) -> None:
        self.field.value = ""
        self.apply()
        self.hide_if_empty()
