"""The controls of a form: a line of text that can complete itself, and a choice among a few."""

from collections.abc import Callable, Sequence

from textual.binding import Binding
from textual.content import Content
from textual.geometry import Size
from textual.reactive import reactive
from textual.suggester import Suggester
from textual.widget import Widget
from textual.widgets import Input

from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.ink import KEY, MUTED, clickable, inked
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.lines import StateChanged

Completer = Callable[[str], str]
"""From what was typed to all of what it stands for; the same text if there is nothing to add."""


def only_piece(pieces: list[str]) -> str:
    """The one line of a paste. Joining several would make 120 and 350 into 120 350."""
    if len(pieces) > 1:
        raise LedgerError(
            f"Not pasted: that is {len(pieces):,} lines or cells, and this takes one."
        )
    return pieces[0]


class Field(Input):
    """Textual's Input, which `keyboard.press` can type into at once, and Enter can complete."""

    BINDINGS = [
        Binding("alt+b", "cursor_left_word"),
        Binding("alt+f", "cursor_right_word"),
        Binding("alt+d", "delete_right_word"),
        Binding("alt+backspace", "delete_left_word"),
    ]

    def __init__(
        self,
        value: str = "",
        placeholder: str = "",
        completer: Completer | None = None,
        *,
        joiner: str = "",
    ) -> None:
        """`joiner` goes between the lines of a paste. Without one, several lines are refused."""
        suggester = _Suggestion(completer) if completer else None
        super().__init__(
            value, placeholder, suggester=suggester, select_on_focus=False, compact=True
        )
        self.cursor_blink = False
        self._completer, self._joiner = completer, joiner

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        # Enter, ↑, ↓ and ctrl+c are the screen's. ctrl+v would insert the last plan, unchecked.
        return action not in ("submit", "scroll_up", "scroll_down", "copy", "paste")

    @property
    def is_default(self) -> bool:
        return not self.value

    def take_text(self, text: str) -> None:
        self.replace(text, *self.selection)

    def take_paste(self, pieces: list[str]) -> None:
        self.take_text(self._joiner.join(pieces) if self._joiner else only_piece(pieces))

    def put(self, text: str) -> None:
        self.value = text
        self.cursor_position = len(text)

    def complete(self) -> bool:
        """Take the suggestion, and say whether there was one."""
        before = self.value
        if self._completer and before:
            self.put(self._completer(before))
        return self.value != before


class _Suggestion(Suggester):
    """SuggestFromList takes the first match of a fixed list, even where several names fit."""

    def __init__(self, completer: Completer) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._completer = completer

    async def get_suggestion(self, value: str) -> str | None:
        return self._completer(value)


class Picker(Widget, can_focus=True):
    """A choice on one line. Arrows, Space, an option's first letter or a click make it.

    Select and RadioSet take a new value only after a message, by when a typed-ahead Enter has
    saved the form.
    """

    ALLOW_SELECT = False
    BINDINGS = [
        Key("left", "turn(-1)"),
        Key("right", "turn(1)", bar="Choose"),
    ]

    value = reactive("")

    def __init__(self, options: Sequence[str], value: str) -> None:
        super().__init__()
        self._options = options
        self.value = value
        self.auto_links = False

    @property
    def is_default(self) -> bool:
        return self.value == self._options[0]

    def put(self, option: str) -> None:
        self.value = option

    def take_paste(self, pieces: list[str]) -> None:
        """A paste is text, and chooses nothing."""

    def action_turn(self, step: int) -> None:
        self.put(self._options[(self._options.index(self.value) + step) % len(self._options)])

    def take_text(self, text: str) -> None:
        after = self._options.index(self.value) + 1
        in_turn = [*self._options[after:], *self._options[:after]]
        start = text.strip().lower()
        self.put(next((each for each in in_turn if each.startswith(start)), self.value))

    def action_choose(self, index: int) -> None:
        self.put(self._options[index])
        self.post_message(StateChanged())

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return 1  # A grid would measure it wrapped into one of the two columns that it spans.

    def render(self) -> Content:
        drawn = enumerate(map(self._drawn, self._options))
        return Content.assemble(*(clickable(text, f"choose({index})") for index, text in drawn))

    def _drawn(self, option: str) -> Content:
        if option != self.value:
            return inked(f"○ {option}  ", MUTED)
        return inked(f"● {option}  ", KEY if self.has_focus else "")
