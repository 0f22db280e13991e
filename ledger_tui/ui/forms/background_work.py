"""A form's slow work, which runs in a thread while the form says what it is doing."""

from collections.abc import Callable
from typing import TypeVar

from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.frame.base_screens import Dialog
from ledger_tui.ui.jobs import Run

T = TypeVar("T")


class BackgroundWork:
    def __init__(self, form: Dialog) -> None:
        self._form, self._job = form, form.new_job(form.refuse)
        self.doing = ""
        """Such as `Saving…`. Empty while no work is under way."""
        self.must_finish = False
        """Whether Esc has to wait for it, because it writes."""

    def start(
        self,
        doing: str,
        work: Callable[[Run], T],
        then: Callable[[T], object],
        *,
        refused: Callable[[LedgerError], object] | None = None,
        must_finish: bool = False,
    ) -> None:
        """`then` gets the result, and `refused` the error, which otherwise the form shows."""

        def in_a_thread(run: Run) -> None:
            try:
                run.report(self._end, then, work(run))
            except LedgerError as error:
                run.report(self._end, refused or self._form.refuse, error)

        self.must_finish = must_finish
        self._job.start(in_a_thread)
        self.say(doing)

    def say(self, doing: str) -> None:
        self.doing = doing
        self._form.redraw()

    def _end(self, then: Callable[[T], object], outcome: T) -> object:
        self.doing, self.must_finish = "", False
        self._form.redraw_soon()
        return then(outcome)
