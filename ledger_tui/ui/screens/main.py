"""The main screen: members, entries and the live stats.

The other screens and the forms are imported when they are opened, to keep the first frame early.
"""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.geometry import Size
from textual.timer import Timer

from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.member import Member
from ledger_tui.model.wording.sentences import describe, still_open
from ledger_tui.ui.drawing.ink import prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.drawing.reports import entry_page
from ledger_tui.ui.screens.base import CURRENCY, GENERAL, HELP_HINT
from ledger_tui.ui.screens.undoing import UNDO_AND_REDO, UndoingView
from ledger_tui.ui.widgets.bars import Hint
from ledger_tui.ui.widgets.fields import Field
from ledger_tui.ui.widgets.lines import Reader
from ledger_tui.ui.widgets.panels import EntriesPanel, MembersPanel
from ledger_tui.ui.widgets.stats import StatsLine

# With more entries than this, the filter waits for a pause in the typing.
_FILTER_AT_ONCE = 5_000
_PAUSE_SECONDS = 0.2
_NOTE_THAT_FITS = 8
_WIDEST_SIDE = 70
_ROOMY = Size(110, 30)


class MainScreen(UndoingView):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("m", "add_members", "Add members", tooltip="Name, Enter, next name; Esc ends"),
        Binding("l", "transfer('loan')", "New loan", tooltip="One member lent to another"),
        Binding("x", "expense", "New expense", tooltip="A bill that several share"),
        Binding("p", "transfer('payment')", "Record a payment", tooltip="One paid another back"),
        Binding("f", "call_even", "Call it even", tooltip="One who is owed forgives one who owes"),
        Binding("s", "settle", "Settle up", tooltip="The fewest transfers, and ways to leave"),
        Binding("enter", "enter", "Open", tooltip="A member's statement, an entry's details"),
        Binding("e", "edit", "Edit or rename", tooltip="The highlighted entry or member"),
        Binding("d", "delete", "Delete or leave", tooltip="The highlighted entry or member"),
        Binding("r", "repeat", "Repeat", tooltip="Duplicate the highlighted entry for today"),
        *UNDO_AND_REDO,
        Binding("slash", "filter", "Filter", tooltip="By name, note, category, date or amount"),
        CURRENCY,
        Binding("S", "summary", "Summary", tooltip="Spending by member, category and month"),
        Binding("h", "history", "History", tooltip="Every change; restore a deleted entry"),
        Binding("i", "import", "Import", tooltip="From another app or a spreadsheet"),
        Binding("E", "export", "Export", tooltip="As JSON, CSV or an hledger journal"),
        Binding("o", "groups", "Switch group", tooltip="Open or create a group, or try a sample"),
        *GENERAL,
        Binding("tab,shift+tab,left,right", "other_panel"),
        Binding("down", "enter"),
        Binding("escape", "clear_filter"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.members, self.entries = MembersPanel(), EntriesPanel()
        self.stats = StatsLine(self.new_job())
        self._details = Reader(id="details")
        self._details.border_title, self._details.can_focus = "Highlighted entry", False
        self._side = Vertical(self.members, self._details)
        self._detailed: object = None
        self._share_width()
        self._filter = Field(placeholder="Filter by name, note, category, date or amount")
        self._filter.display = False
        self._typed = self._matching = ""
        self._pause: Timer | None = None

    def body(self) -> ComposeResult:
        with Horizontal(id="panels"):
            yield self._side
            yield self.entries
        yield self._filter
        yield self.stats

    def on_mount(self) -> None:
        self.set_focus(self.entries if self.group.standing.entry_count else self.members)

    def on_resize(self) -> None:
        self._share_width()

    def _share_width(self) -> None:
        width, height = self.app.size
        self._details.display = width >= _ROOMY.width and height >= _ROOMY.height
        usual = min(width * 42 // 100, _WIDEST_SIDE)
        self._side.styles.width = min(max(self.members.width_wanted, usual), width * 47 // 100)

    def hints(self) -> Sequence[Hint]:
        if self.focused is self._filter:
            return [Hint("enter", "Keep the filter"), Hint("escape", "Clear it")]
        on_member = self.focused is self.members
        return [
            *[Hint("m", "Member"), Hint("l", "Loan"), Hint("x", "Expense"), Hint("p", "Pay", 3)],
            Hint("f", "Even", 7),
            Hint("e", "Edit", 1),
            Hint("d", "Leave" if on_member else "Delete", 1),
            *[Hint("u", "Undo", 2), Hint("s", "Settle"), Hint("slash", "Filter", 4)],
            *[Hint("S", "Summary", 5), Hint("h", "History", 5), Hint("i", "Import", 6)],
            *[Hint("o", "Groups", 6), HELP_HINT, Hint("q", "Quit")],
        ]

    def show_group(self) -> None:
        active = self.group.graph(self.currency).active_count
        self.stats.forget(active, still_open(self.group.standing, self.currency))
        self._show_lists()
        self._share_width()
        if self.ledger.is_warm:
            self.stats.work_out(self.group.solver(self.currency, with_debts=False))

    def _show_lists(self) -> None:
        self._matching = self._filter.value
        self.members.show_members(self.group.standing, self.currency, self._matching)
        self.entries.show_entries(self.group, self.currency, self._matching)

    def show_state(self) -> None:
        if self._filter.value != self._typed:
            self._typed = self._filter.value
            if self._pause:
                self._pause.stop()
            if self._typed and self.group.standing.entry_count > _FILTER_AT_ONCE:
                self._pause = self.set_timer(_PAUSE_SECONDS, self._apply_filter)
            else:
                self._apply_filter()
        entry = self.entries.current
        if (entry, self.group.standing.revision) != self._detailed:
            self._detailed = (entry, self.group.standing.revision)
            page = entry_page(entry, self.group.standing.name) if entry else Page()
            if not entry:
                page.say(prompt("Who paid and who owes for an entry shows here."))
            self._details.show(page)
            self._caption(entry)

    def _caption(self, entry: Entry | None) -> None:
        """Where there is no room for the details, a note that was cut short is under the list."""
        cut = entry and not self._details.display and len(entry.note) > _NOTE_THAT_FITS
        self.entries.border_subtitle = Content(entry.note if entry and cut else "")

    def _apply_filter(self) -> None:
        if self._matching != self._filter.value:
            with self.ledger.explaining():
                self._show_lists()
            self.members.move_to(0)
            self.entries.move_to(0)
            self.on_touched()

    def action_filter(self) -> None:
        self._filter.display = True
        self.set_focus(self._filter)

    def action_clear_filter(self) -> None:
        if self.focused is self._filter:
            self.set_focus(self.entries)
        self._filter.value, self._filter.display = "", False
        self._apply_filter()

    def action_other_panel(self) -> None:
        self._apply_filter()
        self.set_focus(self.entries if self.focused is self.members else self.members)

    async def action_enter(self) -> None:
        from ledger_tui.ui.screens.sheet import entry_sheet
        from ledger_tui.ui.screens.statement import StatementScreen

        if self.focused is self._filter:
            self._apply_filter()
            self.set_focus(self.entries if len(self.entries.items) else self.members)
            self._filter.display = bool(self._matching)
        elif member := self._member():
            await self.app.push_screen(StatementScreen(member.id))
        elif entry := self._entry():
            await self.app.push_screen(entry_sheet(entry, self.group.standing.name))

    def _member(self) -> Member | None:
        return self.members.current if self.focused is self.members else None

    def _entry(self) -> Entry | None:
        return self.entries.current if self.focused is self.entries else None

    async def action_add_members(self) -> None:
        from ledger_tui.ui.forms.members import AddMembersForm

        await self.app.push_screen(AddMembersForm(self._point_at_member))

    async def action_transfer(self, kind: str) -> None:
        from ledger_tui.ui.forms.transfer import TransferForm

        await self.app.push_screen(TransferForm(Kind(kind), self._point_at_entry))

    async def action_expense(self) -> None:
        from ledger_tui.ui.forms.expense import ExpenseForm

        await self.app.push_screen(ExpenseForm(Kind.EXPENSE, self._point_at_entry))

    async def action_call_even(self) -> None:
        from ledger_tui.ui.forms.even import EvenForm

        await self.app.push_screen(EvenForm())

    async def action_edit(self) -> None:
        from ledger_tui.ui.forms.expense import ExpenseForm
        from ledger_tui.ui.forms.members import RenameForm
        from ledger_tui.ui.forms.transfer import TransferForm

        if member := self._member():
            await self.app.push_screen(RenameForm(member))
        elif entry := self._entry():
            form = TransferForm if entry.transfer else ExpenseForm
            await self.app.push_screen(form(entry.kind, self._point_at_entry, entry))

    async def action_delete(self) -> None:
        if member := self._member():
            if self.group.standing.is_unsettled(member.id):
                await self._settle(member.id)
            else:
                self.ledger.tell_undoable(self.group.leave(member.id, {}))
        elif entry := self._entry():
            self.ledger.tell_undoable(self.group.delete(entry))

    def action_repeat(self) -> None:
        if entry := self._entry():
            self._point_at_entry(self.group.duplicate(entry))
        else:
            self.ledger.tell("Highlight an entry to repeat it")

    def _point_at_member(self, member: Member) -> None:
        self.catch_up()
        self.members.move_to_member(member)

    def _point_at_entry(self, entry: Entry) -> None:
        self.ledger.tell(f"Saved: {describe(entry, self.group.standing.name)}")
        self.set_focus(self.entries)
        if (under_cursor := self.entries.current) is None or under_cursor.id != entry.id:
            self.action_clear_filter()
        self.catch_up()
        if not self._matching:
            self.entries.move_to(self.group.records.row_of(entry))

    async def action_settle(self) -> None:
        await self._settle(None)

    async def _settle(self, leaver: str | None) -> None:
        from ledger_tui.ui.screens.settle import SettleScreen

        # The two searches should not compete, and that screen may find a shorter plan.
        self.cancel_jobs()
        await self.app.push_screen(SettleScreen(leaver))
        self.mark_stale()

    async def action_summary(self) -> None:
        from ledger_tui.ui.screens.summary import SummaryScreen

        await self.app.push_screen(SummaryScreen())

    async def action_history(self) -> None:
        from ledger_tui.ui.screens.history import HistoryScreen

        await self.app.push_screen(HistoryScreen())

    async def action_import(self) -> None:
        from ledger_tui.ui.forms.importing import ImportForm

        await self.app.push_screen(ImportForm())

    async def action_export(self) -> None:
        from ledger_tui.ui.forms.saving import ExportForm

        await self.app.push_screen(ExportForm())

    async def action_groups(self) -> None:
        from ledger_tui.ui.screens.groups import GroupsScreen

        await self.app.push_screen(GroupsScreen())
