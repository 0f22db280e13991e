"""Dialogs that are only read: a page, or something to confirm with Enter or Esc."""

from collections.abc import Callable

from textual.app import ComposeResult

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.entry_page import entry_page
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import Dialog
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.lines import Reader


class PageDialog(Dialog):
    BINDINGS = [
        Key("enter", "close"),
        Key("f1,question_mark", "close"),
        Key("q", "app.quit"),
    ]

    def __init__(self, title: str, page: Page) -> None:
        super().__init__(title)
        self.reader = Reader(page, classes="")

    def body(self) -> ComposeResult:
        yield self.reader

    def on_mount(self) -> None:
        self.set_focus(self.reader)
        self.watch(self.reader, "show_vertical_scrollbar", self.redraw_soon, init=False)

    def on_resize(self) -> None:
        # The box's border and the key bar take three lines.
        self.reader.styles.max_height = max(self.app.size.height - 3, 1)


class Confirmation(PageDialog):
    """Enter, labelled `verb`, closes it and calls `then`. `other` is a second way, on `n`."""

    BINDINGS = [
        Key("enter", "agree", bar=lambda dialog: dialog.verb),
        Key("n", "otherwise", bar=lambda dialog: dialog.other[0], when=lambda dialog: dialog.other),
        Key("escape", "close", bar="Cancel"),
    ]

    def __init__(
        self,
        title: str,
        page: Page,
        verb: str,
        then: Callable[[], object],
        other: tuple[str, Callable[[], object]] | None = None,
    ) -> None:
        super().__init__(title, page)
        self.verb, self._then, self.other = verb, then, other

    def action_agree(self) -> None:
        self.action_close()
        self._then()

    def action_otherwise(self) -> None:
        self.action_close()
        if self.other:
            self.other[1]()


def entry_dialog(
    entry: Entry, name: Namer, *, in_question: bool = False, other_side: Entry | None = None
) -> PageDialog:
    page = entry_page(entry, name, in_question=in_question, other_side=other_side)
    return PageDialog(entry.kind.capitalize(), page)
