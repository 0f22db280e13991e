"""Undo and redo, for the screens that offer them."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual.binding import BindingType

from ledger_tui.group.edits.undo_edits import UndoEdits
from ledger_tui.model.books.change import Change
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.ink import WARNING
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import View
from ledger_tui.ui.frame.host import Host
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.keys import Key

# A change to more entries than this is undone in a thread.
_MOST_AT_ONCE = 500

Step = Callable[[UndoEdits, Change], Change]
UNDO = Key("u", "undo", "Undo", tooltip="The last change, even after a restart", bar="Undo", rank=2)


class UndoingView(View):
    BINDINGS: ClassVar[list[BindingType]] = [
        UNDO,
        Key("U", "redo", "Redo", tooltip="Make an undone change again", bar="Redo", rank=9),
    ]

    async def action_undo(self) -> None:
        await self._offer("Undo", "Undid", self.group.records.next_undo, UndoEdits.undo)

    async def action_redo(self) -> None:
        await self._offer("Redo", "Redid", self.group.records.next_redo, UndoEdits.redo)

    async def _offer(
        self, verb: str, past: str, next_change: Callable[[], Change | None], step: Step
    ) -> None:
        if doing := self.host.session.long_change:
            self.host.tell(f"Still busy. {doing}")
        elif (change := next_change()) is None:
            self.host.tell(f"Nothing to {verb.lower()}")
        elif self.group.history.could_surprise(change):
            from ledger_tui.ui.frame.dialogs import Question

            page = Page()
            page.say("Another window or command has changed this group.", WARNING)
            page.say(f"{verb} would apply to: {change.summary}")
            take = partial(self._take, verb, past, change, step)
            await self.app.push_screen(Question(f"{verb} this?", page, verb, take))
        else:
            self._take(verb, past, change, step)

    def _take(self, verb: str, past: str, change: Change, step: Step) -> None:
        host, group, done = self.host, self.group, f"{past}: {change.summary}"
        if change.size <= _MOST_AT_ONCE:
            step(group.history, change)
            _tell_done(host, done)
            return

        def work(run: Run) -> None:
            with group.reopen() as reopened:
                step(reopened.history, change)
            run.report(_finished, host, done)

        host.session.long_change = f"{verb}ing: {change.summary}…"
        host.tell(host.session.long_change)
        # Not one of this screen's jobs: closing the screen must not lose the outcome.
        Job(self.app, partial(_failed, host)).start(work)


def _finished(host: Host, news: str) -> None:
    host.session.long_change = ""
    if host.session.is_open:
        host.session.group.refresh()
        host.redraw()
        _tell_done(host, news)


def _tell_done(host: Host, news: str) -> None:
    host.tell(news)
    if remark := host.session.group.history.remark_on_undo():
        host.warn([remark])


def _failed(host: Host, error: LedgerError) -> None:
    host.session.long_change = ""
    host.tell("")
    host.show_error(error)
