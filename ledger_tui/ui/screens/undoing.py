"""Undo and redo, for the screens that offer them."""

from collections.abc import Callable

from textual.binding import Binding, BindingType

from ledger_tui.model.books.change import Change
from ledger_tui.ui.drawing.ink import WARNING
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.screens.base import View

UNDO_AND_REDO: list[BindingType] = [
    Binding("u", "undo", "Undo", tooltip="The last change, even after a restart"),
    Binding("U", "redo", "Redo", tooltip="Make an undone change again"),
]


class UndoingView(View):
    async def action_undo(self) -> None:
        await self._step("Undo", "Undid", self.group.records.next_undo(), self.group.undo)

    async def action_redo(self) -> None:
        await self._step("Redo", "Redid", self.group.records.next_redo(), self.group.redo)

    async def _step(
        self, verb: str, past: str, change: Change | None, step: Callable[[Change], Change]
    ) -> None:
        if change is None:
            self.ledger.tell(f"Nothing to {verb.lower()}")
            return

        def go() -> None:
            self.ledger.tell(f"{past}: {step(change).summary}")

        if not self.group.could_surprise(change):
            go()
            return
        from ledger_tui.ui.screens.sheet import Question

        page = Page()
        page.say("Another window or command has changed this group.", WARNING)
        page.say(f"{verb} would apply to: {change.summary}")
        await self.app.push_screen(Question(f"{verb} this?", page, verb, go))
