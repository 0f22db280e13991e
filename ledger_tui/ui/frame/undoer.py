"""Undo and redo, for the screens that offer them."""

from functools import partial

from textual.app import App

from ledger_tui.group.edits.undo_edits import UndoEdits
from ledger_tui.model.books.change import Change
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.ink import WARNING
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.host import Host
from ledger_tui.ui.jobs import Job, Run

# A change to more entries than this is undone in a thread.
_MOST_AT_ONCE = 500


class Undoer:
    def __init__(self, app: App[None], host: Host) -> None:
        self._app, self._host = app, host

    async def offer(self, *, redo: bool = False) -> None:
        log = self._host.session.group.records.log
        verb, next_change = ("Redo", log.next_redo) if redo else ("Undo", log.next_undo)
        if doing := self._host.session.long_change:
            self._host.tell(f"Still busy. {doing}")
        elif (change := next_change()) is None:
            self._host.tell(f"Nothing to {verb.lower()}")
        elif self._host.session.group.history.could_surprise(change):
            page = Page("Another window or command has changed this group.", WARNING)
            page.say(f"{verb} would apply to: {change.summary}")
            take = partial(self._take, change, redo)
            await self._host.ask(f"{verb} this?", page, verb, take)
        else:
            self._take(change, redo)

    def _take(self, change: Change, redo: bool) -> None:
        step = UndoEdits.redo if redo else UndoEdits.undo
        doing, past = ("Redoing", "Redid") if redo else ("Undoing", "Undid")
        host, group, done = self._host, self._host.session.group, f"{past}: {change.summary}"
        if change.size <= _MOST_AT_ONCE:
            step(group.history, change)
            self._tell_done(done)
            return

        def work(run: Run) -> None:
            with group.reopen() as reopened:
                step(reopened.history, change)
            run.report(self._finished, done)

        host.session.long_change = f"{doing}: {change.summary}…"
        host.tell(host.session.long_change)
        # Not one of the screen's jobs: closing the screen must not lose the outcome.
        Job(self._app, self._failed).start(work)

    def _finished(self, news: str) -> None:
        self._host.session.long_change = ""
        if self._host.session.is_open:
            self._host.session.group.refresh()
            self._host.redraw()
            self._tell_done(news)

    def _tell_done(self, news: str) -> None:
        self._host.tell(news)
        if remark := self._host.session.group.history.remark_on_undo():
            self._host.warn([remark])

    def _failed(self, error: LedgerError) -> None:
        self._host.session.long_change = ""
        self._host.tell("")
        self._host.show_error(error)
