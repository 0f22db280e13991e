"""The summary: what was spent, by whom, on what and when."""

from functools import partial

from textual.app import ComposeResult
from textual.content import Content

from ledger_tui.group import Group
from ledger_tui.model.money import Currency
from ledger_tui.model.typed.entry_filter import parse_filter
from ledger_tui.model.wording.filter_words import days_text
from ledger_tui.ui.drawing.ink import MUTED
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.drawing.report_pages import filtered_by, summary_page
from ledger_tui.ui.frame.base_screens import CURRENCY_OF_ENTRIES, View
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.widgets.lines import Reader


class SummaryScreen(View):
    AUTO_FOCUS = "Reader"
    BINDINGS = [CURRENCY_OF_ENTRIES]

    def __init__(self, matching: str = "") -> None:
        super().__init__()
        self._matching = matching.strip()
        self._reader = Reader()
        self._reader.border_title = Content(f"Summary{filtered_by(self._matching)}")
        self._job = self.new_job()

    def body(self) -> ComposeResult:
        yield self._reader

    def show_group(self) -> None:
        waiting = Page("Adding it up…", MUTED)
        self._reader.show(waiting)
        self._job.start(partial(self._add_up, self.group, self.currency))

    def _add_up(self, group: Group, currency: Currency, run: Run) -> None:
        """In a thread, as it reads every entry."""
        with group.reopen() as reopened:
            summaries, now = reopened.records.summaries(self._matching), reopened.standing
        summaries.sort(key=lambda each: each.currency.code != currency.code)
        wanted = parse_filter(self._matching, now)
        when = days_text(wanted.start, wanted.end)
        run.report(self._reader.show, summary_page(summaries, now, bool(self._matching), when))
