"""The dialog that is only read: a page, with or without something to confirm."""

from collections.abc import Callable
from typing import NamedTuple

from textual.app import ComposeResult

from ledger_tui.model.entries.entry import Entry, Kind, other_side_of
from ledger_tui.ui.drawing.entry_page import entry_page, is_in_question
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import Dialog
from ledger_tui.ui.keys import Key
from ledger_tui.ui.session import Session
from ledger_tui.ui.widgets.lines import Reader


class Reply(NamedTuple):
    label: str
    then: Callable[[], object]


class PageDialog(Dialog):
    """Enter gives the reply `yes` and `n` gives `no`, where it has them. Esc gives neither."""

    AUTO_FOCUS = "Reader"
    BINDINGS = [
        Key("enter", "agree", bar=lambda dialog: dialog.yes.label if dialog.yes else ""),
        Key("n", "otherwise", bar=lambda dialog: dialog.no.label, when=lambda dialog: dialog.no),
        Key("escape", "close", bar=lambda dialog: "Cancel" if dialog.yes else "Back"),
        Key("f1,question_mark", "close"),
        Key("q", "app.quit"),
    ]

    def __init__(
        self, title: str, page: Page, yes: Reply | None = None, no: Reply | None = None
    ) -> None:
        super().__init__(title)
        self.yes, self.no = yes, no
        self.reader = Reader(page, classes="")

    def body(self) -> ComposeResult:
        yield self.reader

    def on_resize(self) -> None:
        # The box's border and the key bar take three lines.
        self.reader.styles.max_height = max(self.app.size.height - 3, 1)

    def action_agree(self) -> None:
        self.action_close()
        if self.yes:
            self.yes.then()

    def action_otherwise(self) -> None:
        self.action_close()
        if self.no:
            self.no.then()


def entry_dialog(entry: Entry, session: Session) -> PageDialog:
    group, is_conversion = session.group, entry.kind is Kind.CONVERSION
    other = group.records.entry(other_side_of(entry.id)) if is_conversion else None
    asked = is_in_question(entry, session.in_question)
    page = entry_page(entry, group.standing.name, in_question=asked, other_side=other)
    return PageDialog(entry.kind.capitalize(), page)
