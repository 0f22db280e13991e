"""The controls of a form: a line of text that can complete itself, and a choice among a few."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.suggester import Suggester
from textual.widget import Widget
from textual.widgets import Input, Static

from ledger_tui.ui.drawing.ink import KEY, MUTED, inked
from ledger_tui.ui.widgets.lines import Touched

Completer = Callable[[str], str]
"""From what was typed to all of what it stands for; the same text if there is nothing to add."""


class Field(Input):
    # Input binds Enter to a message that would arrive too late; the screen handles it instead.
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "screen.enter"),
        Binding("ctrl+c", "app.quit"),
    ]

    def __init__(
        self, value: str = "", placeholder: str = "", completer: Completer | None = None
    ) -> None:
        suggester = _Ghost(completer) if completer else None
        super().__init__(
            value, placeholder, suggester=suggester, select_on_focus=False, compact=True
        )
        self.cursor_blink = False
        self._completer = completer

    def take_text(self, text: str) -> None:
        self.replace(text, *self.selection)

    def put(self, text: str) -> None:
        self.value = text
        self.cursor_position = len(text)

    def complete(self) -> bool:
        """Take the suggestion, and say whether there was one."""
        before = self.value
        if self._completer and before:
            self.put(self._completer(before))
        return self.value != before


class _Ghost(Suggester):
    def __init__(self, completer: Completer) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._completer = completer

    async def get_suggestion(self, value: str) -> str | None:
        return self._completer(value)


class Picker(Widget, can_focus=True):
    """Arrows, Space, an option's first letter or a click choose it."""

    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "turn(-1)"),
        Binding("right", "turn(1)"),
    ]

    def __init__(self, options: Sequence[str], value: str) -> None:
        super().__init__()
        self._options = options
        self.value = value

    def put(self, option: str) -> None:
        self.value = option
        self.refresh()

    def action_turn(self, step: int) -> None:
        self.put(self._options[(self._options.index(self.value) + step) % len(self._options)])

    def take_text(self, text: str) -> None:
        after = self._options.index(self.value) + 1
        in_turn = [*self._options[after:], *self._options[:after]]
        start = text.strip().lower()
        self.put(next((each for each in in_turn if each.startswith(start)), self.value))

    def on_click(self, event: events.Click) -> None:
        end = 0
        for option in self._options:
            end += self._drawn(option).cell_length
            if event.x < end:
                self.put(option)
                self.post_message(Touched())
                return

    def render(self) -> Content:
        return Content.assemble(*map(self._drawn, self._options))

    def _drawn(self, option: str) -> Content:
        if option != self.value:
            return inked(f"○ {option}  ", MUTED)
        return inked(f"● {option}  ", KEY if self.has_focus else "")


class Words(Static):
    """Text that is laid out again only when it really changes."""

    def __init__(self, classes: str = "") -> None:
        super().__init__(markup=False, classes=classes)
        self._shown = Content("")

    def show(self, text: Content) -> None:
        if not text.is_same(self._shown):
            self._shown = text
            self.update(text)
