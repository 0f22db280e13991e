"""The history of every change. A deleted entry can be restored from it."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from ledger_tui.model.books.change import Change
from ledger_tui.model.wording.dates import long_date, short_date
from ledger_tui.ui.drawing.columns import FIXED, REST, Cell
from ledger_tui.ui.drawing.ink import FAINT, MUTED, inked, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.screens.base import BACK, BACK_HINT, GENERAL, HELP_HINT
from ledger_tui.ui.screens.sheet import Sheet
from ledger_tui.ui.screens.undoing import UNDO_AND_REDO, UndoingView
from ledger_tui.ui.widgets.bars import Hint
from ledger_tui.ui.widgets.rows import Rows


class HistoryScreen(UndoingView):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("r", "restore", "Restore", tooltip="Bring back the entry that a change deleted"),
        Binding("enter", "enter", "Open", tooltip="Restore a deletion, or read a change in full"),
        *UNDO_AND_REDO,
        BACK,
        *GENERAL,
    ]

    def __init__(self) -> None:
        super().__init__()
        self.rows: Rows[Change] = Rows(FIXED, REST)

    def body(self) -> ComposeResult:
        yield self.rows

    def on_mount(self) -> None:
        self.set_focus(self.rows)

    def hints(self) -> Sequence[Hint]:
        enter = Hint("enter", "Restore this entry" if self._is_deletion() else "Read in full")
        return [enter, Hint("u", "Undo"), Hint("U", "Redo"), HELP_HINT, BACK_HINT]

    def show_group(self) -> None:
        changes = self.group.records.changes(self.group.standing)
        self.rows.show(changes, _cells, "Nothing has changed yet. `Esc` goes back.")
        self.rows.border_title = f"History ({len(changes):,})"

    def _is_deletion(self) -> bool:
        return bool(self.rows.current and self.group.records.deleted_by(self.rows.current))

    def action_restore(self) -> None:
        if change := self.rows.current:
            self.ledger.tell(self.group.restore(change))
            self.catch_up()
            self.rows.move_to(0)

    async def action_enter(self) -> None:
        if self._is_deletion():
            self.action_restore()
        elif change := self.rows.current:
            page, time = Page(), change.time.astimezone()
            page.say(change.summary)
            page.say(f"{long_date(time)}, {time:%H:%M}{' · undone' * change.undone}", MUTED)
            await self.app.push_screen(Sheet("Change", page))


def _cells(change: Change) -> list[Cell]:
    time = change.time.astimezone()
    words = inked(f"(undone) {change.summary}", FAINT) if change.undone else inked(change.summary)
    return [muted(f"{short_date(time)} {time:%H:%M}"), words]
