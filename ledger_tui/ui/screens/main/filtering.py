"""The line in which the main screen's filter is typed."""

import datetime
from collections.abc import Callable

from textual.timer import Timer

from ledger_tui.ui.widgets.fields import Field

# With more entries than this, the filter waits for a pause in the typing.
_MOST_AT_ONCE = 5_000
_PAUSE_SECONDS = 0.2


class FilterLine:
    def __init__(self, changed: Callable[[], None]) -> None:
        year = datetime.date.today().year
        hint = f"Any words, or >100, 20..50, {year}-01..{year}-03-15"
        self.field = Field(placeholder=hint, joiner=" ")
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
