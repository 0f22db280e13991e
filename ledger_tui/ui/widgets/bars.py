"""The first and last lines of a screen: the title with the latest news, and the keys."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len
from textual.content import Content
from textual.geometry import Size
from textual.reactive import reactive
from textual.timer import Timer
from textual.widget import Widget

from ledger_tui.ui.drawing.ink import GOOD, KEY, MUTED, clickable, inked
from ledger_tui.ui.keys import key_name

SEPARATOR = " · "
_NEWS_SECONDS = 8
_LEAST_FOR_NAME = 12
# The corners of a border, and the space around its title or caption.
BORDER_BESIDES = 6


class TitleBar(Widget):
    """The group's name and the latest news, which Header has no place for.

    News is never cut. The title shrinks to make room for it, or it goes on the lines below.
    """

    ALLOW_SELECT = False

    group_name = reactive("")
    facts = reactive(Content(""))
    brief_facts = reactive(Content(""))
    news = reactive("")

    def __init__(self) -> None:
        super().__init__()
        self._timer: Timer | None = None
        self._ink = GOOD

    def announce(self, news: str, *, quietly: bool = False) -> None:
        self.news, self._ink = news, MUTED if quietly else GOOD
        if self._timer:
            self._timer.stop()
        self._timer = self.set_timer(_NEWS_SECONDS, lambda: self.announce("")) if news else None
        if len(self._lines(self.size.width)) != self.size.height:
            self.refresh(layout=True)

    def watch_facts(self) -> None:
        """Longer facts can push the news onto a line of its own."""
        if self.news:
            self.refresh(layout=True)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines(width))

    def render(self) -> Content:
        return Content("\n").join(self._lines(self.size.width))

    def _lines(self, width: int) -> list[Content]:
        for_name = max(width - self.facts.cell_length, _LEAST_FOR_NAME)
        title = inked(self.group_name, "bold").truncate(for_name, ellipsis=True) + self.facts
        news = inked(self.news, self._ink)
        if not self.news or width < 1:
            return [title]
        name = inked(self.group_name, "bold")
        for start in (title, name + self.brief_facts, self.brief_facts[len(SEPARATOR) :]):
            if (gap := width - start.cell_length - cell_len(self.news)) >= 2:
                return [start + news.pad_left(gap)]
        lines = news.wrap(width)
        # The key that ends the news stays with what it does.
        told, _, key = self.news.rpartition(SEPARATOR)
        if told and len(lines[-1].plain.strip()) < len(key) <= width:
            lines = [*inked(told, self._ink).wrap(width), inked(key, self._ink)]
        return [title, *lines]


class Hint(NamedTuple):
    """A key with its label, as the key bar shows it."""

    key: str
    label: str
    rank: int

    @property
    def text(self) -> Content:
        return Content.assemble((key_name(self.key).replace("ctrl+", "^"), KEY), f" {self.label}  ")


def _fitting(hints: Sequence[Hint], width: int) -> list[Hint]:
    kept = list(hints)
    while kept and sum(hint.text.cell_length for hint in kept) > width + 2:
        kept.remove(max(reversed(kept), key=lambda hint: hint.rank))
    return kept


def hint_line(hints: Sequence[Hint], width: int) -> Content:
    return Content.assemble(*(hint.text for hint in _fitting(hints, width))).rstrip()


class KeyBar(Widget):
    """As many of the keys as fit. Clicking one presses it.

    Footer cuts off the last keys rather than the least needed, and its labels are fixed.
    """

    ALLOW_SELECT = False

    hints: reactive[Sequence[Hint]] = reactive(())

    def __init__(self) -> None:
        super().__init__()
        self.auto_links = False

    def render(self) -> Content:
        shown = _fitting(self.hints, self.size.width)
        keys = (clickable(hint.text, f"app.simulate_key({hint.key!r})") for hint in shown)
        return Content.assemble(*keys).rstrip()
