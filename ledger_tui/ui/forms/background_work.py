"""A form's slow work, which runs in a thread while the form says what it is doing."""

from collections.abc import Callable

from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.frame.base_screens import Dialog
from ledger_tui.ui.jobs import Run


class BackgroundWork:
    def __init__(self, form: Dialog) -> None:
        self._form, self._job = form, form.new_job(self._failed)
        self.doing = ""
        """Such as `Saving…`. Empty while no work is under way."""
        self.must_finish = False
        """Whether Esc has to wait for it, because it writes."""

    def start(self, doing: str, work: Callable[[Run], None], *, must_finish: bool = False) -> None:
        self.must_finish = must_finish
        self._job.start(work)
        self.say(doing)

    def say(self, doing: str) -> None:
        self.doing = doing
        self._form.redraw()

    def end(self) -> None:
        self.must_finish = False
        self.say("")

    def _failed(self, error: LedgerError) -> None:
        self._form.refuse(error)
        self.end()
