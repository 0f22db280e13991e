"""The summary: what was spent, by whom, on what and when."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType

from ledger_tui.ui.drawing.reports import summary_page
from ledger_tui.ui.screens.base import BACK, BACK_HINT, CURRENCY, GENERAL, HELP_HINT, View
from ledger_tui.ui.widgets.bars import Hint
from ledger_tui.ui.widgets.lines import Reader


class SummaryScreen(View):
    BINDINGS: ClassVar[list[BindingType]] = [CURRENCY, BACK, *GENERAL]

    def __init__(self) -> None:
        super().__init__()
        self._reader = Reader()
        self._reader.border_title = "Summary"

    def body(self) -> ComposeResult:
        yield self._reader

    def on_mount(self) -> None:
        self.set_focus(self._reader)

    def hints(self) -> Sequence[Hint]:
        return [Hint("j", "Down"), Hint("k", "Up"), *self.currency_hints(), HELP_HINT, BACK_HINT]

    def show_group(self) -> None:
        names = {member.id: member.name for member in self.group.standing.members.values()}
        summary = self.group.records.summary(self.currency)
        self._reader.show(summary_page(summary, self.currency, names))
