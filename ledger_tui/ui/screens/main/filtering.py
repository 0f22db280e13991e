"""The line in which the main screen's filter is typed."""

import datetime
from collections.abc import Callable
from typing import TYPE_CHECKING

from textual.timer import Timer
from textual.widget import Widget

if TYPE_CHECKING:
    from ledger_tui.ui.widgets.fields import Field

# With more entries than this, the filter waits for a pause in the typing.
_MOST_AT_ONCE = 5_000
_PAUSE_SECONDS = 0.2


class Filter:
    """Its field is made when first wanted, which keeps the first frame early."""

    def __init__(self, above: Widget, changed: Callable[[], None]) -> None:
        self._above, self._changed = above, changed
        self._field: Field | None = None
        self._typed = ""
        self._pause: Timer | None = None
        self.matching = ""
        """The text by which the lists are filtered now."""

    @property
    def has_focus(self) -> bool:
        return self._field is not None and self._field.screen.focused is self._field

    async def open(self) -> None:
        screen = self._above.screen
        if self._field is None:
            from ledger_tui.ui.widgets.fields import Field

            year = datetime.date.today().year
            hint = f"Any words, or >100, 20..50, {year}-01..{year}-03-15"
            self._field = Field(placeholder=hint, joiner=" ")
            await screen.mount(self._field, before=self._above)
        self._field.display = True
        screen.set_focus(self._field)

    def follow_typing(self, entry_count: int) -> None:
        if self._field is None or self._field.value == self._typed:
            return
        self._typed = self._field.value
        if self._pause:
            self._pause.stop()
        if self._typed and entry_count > _MOST_AT_ONCE:
            self._pause = self._above.screen.set_timer(_PAUSE_SECONDS, self.apply)
        else:
            self.apply()

    def apply(self) -> None:
        if self._field is not None and self._field.value != self.matching:
            self.matching = self._field.value
            self._changed()

    def hide_if_empty(self) -> None:
        if self._field is not None:
            self._field.display = bool(self.matching)

    def clear(self) -> None:
        if self._field is not None:
            self._field.value = ""
        self.apply()
        self.hide_if_empty()
