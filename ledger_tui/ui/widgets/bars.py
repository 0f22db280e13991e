"""The first and last lines of a screen: the title with the latest news, and the keys."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len
from textual import events
from textual.content import Content
from textual.timer import Timer
from textual.widget import Widget

from ledger_tui.ui.drawing.ink import GOOD, KEY, inked, without_middle

_NEWS_SECONDS = 8


class TitleBar(Widget):
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self._name_part = self._tail = Content("")
        self._news = ""
        self._timer: Timer | None = None

    def show(self, name: str, tail: Content) -> None:
        self._name_part, self._tail = inked(name, "bold"), tail
        self.refresh()

    def announce(self, news: str) -> None:
        self._news = news
        if self._timer:
            self._timer.stop()
        self._timer = self.set_timer(_NEWS_SECONDS, lambda: self.announce("")) if news else None
        self.refresh()

    def render(self) -> Content:
        width = self.size.width
        for_title = max(width - cell_len(self._news) - 2, min(self._tail.cell_length + 12, 32))
        name = self._name_part.truncate(max(for_title - self._tail.cell_length, 12), ellipsis=True)
        title = (name + self._tail).truncate(for_title, ellipsis=True)
        news = inked(without_middle(self._news, max(width - title.cell_length - 2, 0)), GOOD)
        return title + news.pad_left(max(width - title.cell_length - news.cell_length, 0))


class Hint(NamedTuple):
    key: str
    """As Textual names it."""
    label: str
    rank: int = 0
    """Where the hints do not all fit, those of the highest rank go first."""

    @property
    def text(self) -> Content:
        return Content.assemble((key_name(self.key), KEY), f" {self.label}  ")


def key_name(key: str) -> str:
    spelled = {"escape": "Esc", "question_mark": "?", "slash": "/", "dollar_sign": "$"}
    spelled |= {"plus": "+", "asterisk": "*", "right": "←→"}
    return spelled.get(key) or (key.capitalize() if key.isalnum() and key[1:] else key)


class KeyBar(Widget):
    """As many of the keys as fit. Clicking one presses it."""

    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self._hints: Sequence[Hint] = ()

    def show(self, hints: Sequence[Hint]) -> None:
        if hints != self._hints:
            self._hints = hints
            self.refresh()

    def render(self) -> Content:
        return Content.assemble(*(hint.text for hint in self._fitting())).rstrip()

    def on_click(self, event: events.Click) -> None:
        end = 0
        for hint in self._fitting():
            end += hint.text.cell_length
            if event.x < end:
                self.app.simulate_key(hint.key)
                return

    def _fitting(self) -> list[Hint]:
        hints = list(self._hints)
        while sum(hint.text.cell_length for hint in hints) > self.size.width + 2:
            hints.remove(max(reversed(hints), key=lambda hint: hint.rank))
        return hints
