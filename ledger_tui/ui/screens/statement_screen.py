"""A member's statement: every entry that touches them, with a running balance."""

from textual.app import ComposeResult
from textual.content import Content

from ledger_tui.model.books.statement import StatementLine
from ledger_tui.model.wording.date_words import short_date
from ledger_tui.model.wording.sentences import position_and_amount
from ledger_tui.ui.drawing.cells import headline, position_cells, signed
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, REST, WORDS, Cell
from ledger_tui.ui.drawing.entry_page import mark_cell, note_cell
from ledger_tui.ui.drawing.ink import clipped, muted
from ledger_tui.ui.drawing.report_pages import filtered_by
from ledger_tui.ui.frame.base_screens import CURRENCY_OF_ENTRIES, View
from ledger_tui.ui.frame.dialogs import entry_dialog
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.rows import Rows


class _StatementRows(Rows[StatementLine]):
    HEADINGS = ("", "Date", "What", "Note", "Change", "", "Balance")


class StatementScreen(View):
    AUTO_FOCUS = "Rows"
    BINDINGS = [
        Key("enter", "enter", "Details", tooltip="Who paid, and who owes", bar="Details"),
        CURRENCY_OF_ENTRIES,
    ]

    def __init__(self, member: str, matching: str = "") -> None:
        super().__init__()
        self._member, self._matching = member, matching
        self.rows = _StatementRows(FIXED, FIXED, WORDS, REST, AMOUNT, FIXED, AMOUNT)
        self.rows.border_subtitle = "newest first: the change, then the balance after it"

    def body(self) -> ComposeResult:
        yield self.rows

    def show_group(self) -> None:
        standing, currency = self.group.standing, self.currency
        in_question = self.host.session.in_question

        def cells(line: StatementLine) -> list[Cell]:
            entry = line.entry
            date, what = muted(short_date(entry.date)), headline(entry, standing.name)
            after = position_cells(line.balance, currency)
            mark = mark_cell(entry, in_question=entry.id in in_question)
            return [mark, date, what, note_cell(entry), signed(line.net, currency), *after]

        lines = self.group.records.statement(self._member, currency, self._matching)
        which = "that matches the filter " if self._matching else ""
        self.rows.show(lines, cells, f"No entry {which}touches this member here. `Esc` goes back.")
        balance = standing.balance(self._member, currency)
        now = position_and_amount(balance, currency.label)
        who = clipped(standing.name(self._member))
        narrowed = f" now{filtered_by(self._matching)}" if self._matching else ""
        self.rows.border_title = Content(f"Statement: {who} {now}{narrowed}")

    async def action_enter(self) -> None:
        if line := self.rows.current:
            await self.app.push_screen(entry_dialog(line.entry, self.host.session))
