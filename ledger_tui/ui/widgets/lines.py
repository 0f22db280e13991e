"""Widgets that show lines of text."""

from textual.binding import Binding
from textual.cache import LRUCache
from textual.content import Content
from textual.geometry import Region, Size
from textual.message import Message
from textual.reactive import var
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.style import Style
from textual.visual import Visual
from textual.widgets import Static

from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.keys import Key

_FAR = 10**9
_LINES_KEPT = 200


class StateChanged(Message):
    """A widget changed without a key press, so its screen should be redrawn."""


class Lines(ScrollView, can_focus=True, inherit_bindings=False):
    """A ScrollView that draws only the lines in view, however many there are."""

    ALLOW_SELECT = False
    BINDINGS = [
        Binding("down,j", "move(1)"),
        Binding("up,k", "move(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("pageup", "page(-1)"),
        Binding("home,g", f"move({-_FAR})"),
        Binding("end,G", f"move({_FAR})"),
    ]

    caption = var(Content(""), init=False)
    """The text in the bottom border."""

    def __init__(self, *, id: str | None = None, classes: str = "panel") -> None:
        super().__init__(id=id, classes=classes)
        self._in_view: list[Content] = []
        self._drawn: LRUCache[object, Strip] = LRUCache(_LINES_KEPT)

    def watch_caption(self, caption: Content) -> None:
        self.border_subtitle = caption

    def watch_show_vertical_scrollbar(self) -> None:
        self.post_message(StateChanged())  # The keys that scroll are shown only while it can.

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._drawn.clear()  # The theme may have changed.

    def lines_in_view(self, top: int, width: int, height: int) -> list[Content]:
        raise NotImplementedError

    def style_of(self, index: int) -> Style:
        """The style behind a line, counted from the top of all that scrolls."""
        return self.visual_style

    def action_move(self, step: int) -> None:
        self.scroll_to(y=self.scroll_offset.y + step, animate=False, immediate=True)

    def action_page(self, direction: int) -> None:
        self.action_move(direction * max(self.size.height - 1, 1))

    def render_lines(self, crop: Region) -> list[Strip]:
        width, height = self.scrollable_content_region.size
        self._in_view = self.lines_in_view(self.scroll_offset.y, width, height)
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        width = self.scrollable_content_region.width
        if y >= len(self._in_view) or width < 1:
            return Strip.blank(width, self.visual_style.rich_style)
        line, style = self._in_view[y], self.style_of(self.scroll_offset.y + y)
        # Drawing is most of what a cursor key costs, and it changes few of the lines.
        look = (line.plain, *line.spans, style, width)
        if look not in self._drawn:
            line = line.truncate(width, ellipsis=True, pad=True)
            strips = Visual.to_strips(self, line, width, 1, style, apply_selection=False, pad=True)
            self._drawn[look] = strips[0]
        return self._drawn[look]


def inset(text: Content, width: int) -> list[Content]:
    """A paragraph with a margin at each side."""
    return [line.pad_left(1) for line in text.wrap(max(width - 2, 1))]


class Reader(Lines):
    """Shows a Page. A Static in a VerticalScroll would paint every line before it showed one."""

    BINDINGS = [
        Key("j", "move(1)", bar=lambda screen: "Down" * screen.focused.show_vertical_scrollbar),
        Key("k", "move(-1)", bar=lambda screen: "Up" * screen.focused.show_vertical_scrollbar),
    ]

    def __init__(
        self, page: Page | None = None, *, id: str | None = None, classes: str = "panel"
    ) -> None:
        super().__init__(id=id, classes=classes)
        self._page = page or Page()
        self._laid_out: tuple[int, list[Content]] = (0, [])

    def show(self, page: Page) -> None:
        self._page, self._laid_out = page, (0, [])
        self.on_resize()
        self.refresh(layout=self.styles.auto_dimensions)

    def on_resize(self) -> None:
        if self.size.width:
            self.virtual_size = Size(0, len(self._lines(self.size.width)))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines(width))

    def lines_in_view(self, top: int, width: int, height: int) -> list[Content]:
        return self._lines(self.size.width)[top : top + height]

    def _lines(self, width: int) -> list[Content]:
        if width != self._laid_out[0]:
            # Room is always left for a scrollbar, so that its coming moves no word.
            self._laid_out = (width, self._page.lines(width - 2))
        return self._laid_out[1]


class LiveText(Static):
    """Text that may be set after every key. `Static.update` lays the screen out every time."""

    def __init__(self, classes: str = "") -> None:
        super().__init__(Content(""), markup=False, classes=classes)

    def show(self, text: Content) -> None:
        # A reactive would miss a change of colour, as Contents compare by their characters.
        if not (isinstance(self.content, Content) and text.is_same(self.content)):
            self.update(text)
