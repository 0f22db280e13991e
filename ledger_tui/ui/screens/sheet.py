"""Dialogs that are only read: a page, or a question to answer with Enter or Esc."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.drawing.reports import entry_page
from ledger_tui.ui.screens.base import BACK_HINT, Dialog
from ledger_tui.ui.widgets.bars import Hint
from ledger_tui.ui.widgets.lines import Reader


class Sheet(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "enter"),
        Binding("f1,question_mark", "close"),
        Binding("q", "app.quit"),
    ]

    def __init__(self, title: str, page: Page) -> None:
        super().__init__(title)
        self.reader = Reader(page, classes="")

    def body(self) -> ComposeResult:
        yield self.reader

    def on_mount(self) -> None:
        self.set_focus(self.reader)
        self.watch(self.reader, "show_vertical_scrollbar", self.on_touched, init=False)

    def on_resize(self) -> None:
        # The box's border and the key bar take three lines.
        self.reader.styles.max_height = max(self.app.size.height - 3, 1)

    def hints(self) -> Sequence[Hint]:
        return [*self.scroll_hints(), BACK_HINT]

    def scroll_hints(self) -> list[Hint]:
        scrolls = self.reader.show_vertical_scrollbar
        return [Hint("j", "Down"), Hint("k", "Up")] if scrolls else []

    def action_enter(self) -> None:
        self.action_close()


class Question(Sheet):
    def __init__(self, title: str, page: Page, verb: str, then: Callable[[], None]) -> None:
        super().__init__(title, page)
        self._verb, self._then = verb, then

    def hints(self) -> Sequence[Hint]:
        return [Hint("enter", self._verb), *self.scroll_hints(), Hint("escape", "Cancel")]

    def action_enter(self) -> None:
        self.action_close()
        self._then()


def entry_sheet(entry: Entry, name: Namer) -> Sheet:
    return Sheet(entry.kind.capitalize(), entry_page(entry, name))
