"""A form whose saving can be slow, and so runs in a thread."""

from collections.abc import Callable

from textual.content import Content

from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.ink import muted
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.jobs import Run


class WorkingForm(Form):
    ABOUT = ""
    """Stands under the fields while no work is under way."""

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self._job = self.new_job(self.failed)
        self._doing = ""

    def start(self, doing: str, work: Callable[[Run], None]) -> None:
        self._job.start(work)
        self.show_doing(doing)

    def show_doing(self, doing: str) -> None:
        """With no words, the work has ended."""
        self._doing = doing
        self.redraw()

    def failed(self, error: LedgerError) -> None:
        self.refuse(error)
        self.show_doing("")

    def footnote(self) -> Content:
        return muted(self._doing or self.ABOUT)

    async def action_save(self) -> None:
        if not self._doing:
            await super().action_save()

    def action_cancel(self) -> None:
        self.show_doing("")
        super().action_cancel()
