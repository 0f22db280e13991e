"""The history of every change. A deleted entry can be restored from it."""

from functools import partial

from textual.app import ComposeResult

from ledger_tui.model.books.change import Change
from ledger_tui.model.wording.date_words import long_date, short_date
from ledger_tui.ui.drawing.columns import FIXED, NAME, REST, Cell
from ledger_tui.ui.drawing.ink import FAINT, HEADING, MUTED, WARNING, clipped, inked, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import REDO, UNDO, View
from ledger_tui.ui.frame.dialogs import PageDialog
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.rows import Rows


class HistoryScreen(View):
    AUTO_FOCUS = "Rows"
    # fmt: off
    BINDINGS = [
        Key("enter", "enter", "Open", tooltip="Restore a deletion, or read a change in full",
            bar=lambda screen: "Restore this entry" if screen.is_on_deletion else "Read in full"),
        UNDO,
        REDO,
    ]
    # fmt: on

    def __init__(self) -> None:
        super().__init__()
        self.rows: Rows[Change] = Rows(FIXED, NAME, REST)
        self._seen = self.group.history.look()

    def body(self) -> ComposeResult:
        yield self.rows

    def show_group(self) -> None:
        changes = self.group.records.log.changes(self.group.standing)
        cells = partial(
            _cells, with_author=self.group.records.log.has_several_authors(), seen=self._seen
        )
        self.rows.show(changes, cells, "Nothing has changed yet. `Esc` goes back.")
        self.rows.border_title = f"History ({len(changes):,})"

    @property
    def is_on_deletion(self) -> bool:
        return bool(self.rows.current and self.group.records.deleted_by(self.rows.current))

    def _restore(self, change: Change) -> None:
        self.host.tell(self.group.entries.restore(change))
        self.redraw()
        self.rows.move_to(0)

    async def action_enter(self) -> None:
        if change := self.rows.current:
            page, time = Page(), change.time.astimezone()
            page.say(change.summary)
            who = change.author.who if self.group.records.log.has_several_authors() else ""
            facts = [f"{long_date(time)}, {time:%H:%M}", who, "undone" * change.undone]
            page.say(" · ".join(filter(None, facts)), MUTED)
            if self.is_on_deletion:
                restore = partial(self._restore, change)
                await self.host.ask("Restore this entry?", page, "Restore", restore)
            else:
                await self.app.push_screen(PageDialog("Change", page))


def _cells(change: Change, *, with_author: bool, seen: int) -> list[Cell]:
    time = change.time.astimezone()
    words = inked(f"(undone) {change.summary}", FAINT) if change.undone else inked(change.summary)
    if change.received and change.number > seen:
        words = inked("new ", f"bold {WARNING}") + words
    who = inked(clipped(change.author.who, 16) if with_author else "", HEADING)
    return [muted(f"{short_date(time)} {time:%H:%M}"), who, words]
