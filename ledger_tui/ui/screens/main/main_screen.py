"""The main screen, and what its keys do.

The other screens and the forms are imported when they are opened, to keep the first frame early.
So is the workflow of recording: with the readers of typed text, it takes 10 ms to load.
"""

from functools import partial
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.content import Content

from ledger_tui.group.edits.entry_edits import refuse_if_booked_by_a_plan
from ledger_tui.model.books.selection import Selection
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.member import Member
from ledger_tui.model.wording.sentences import describe, still_open
from ledger_tui.ui.drawing.ink import WARNING, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import View
from ledger_tui.ui.frame.dialogs import entry_dialog
from ledger_tui.ui.keys import Key, key_name
from ledger_tui.ui.screens.main.dashboard import Dashboard
from ledger_tui.ui.screens.main.filtering import FilterSearch
from ledger_tui.ui.screens.main.lead_line import ASK_WHO_I_AM, my_position, what_was_found
from ledger_tui.ui.screens.main.main_keys import KEYS, ONLY_IN_THE_PALETTE
from ledger_tui.ui.screens.main.plan_outlook import Outlook, find_outlook
from ledger_tui.ui.screens.main.stats_line import StatsLine
from ledger_tui.ui.widgets.fields import Field
from ledger_tui.ui.widgets.lines import LiveText
from ledger_tui.workflows import leaving

if TYPE_CHECKING:
    from ledger_tui.workflows.recording import Recorded

_FILTER_HINT = "Words, amounts and dates: food march, ana >100, 20..50, ..1 june"


class MainScreen(View):
    BINDINGS = KEYS

    def __init__(self) -> None:
        super().__init__()
        self.dashboard = Dashboard()
        self.members, self.entries = self.dashboard.members, self.dashboard.entries
        self.stats = StatsLine()
        self._outlook_job = self.new_job()
        self.filter = Field(placeholder=_FILTER_HINT, joiner=" ")
        self._search = FilterSearch(self.new_job(), self._show_found)
        self._lead, self._total = LiveText("lead"), LiveText("lead")
        self._lead.display = self.filter.display = self._total.display = False
        self._asks_who_i_am = self._is_new_filter = False
        self._was_roomy = self.dashboard.is_roomy

    @property
    def member(self) -> Member | None:
        """The highlighted member, if their panel has the focus."""
        row = self.members.current
        return row.member if row and self.focused is self.members else None

    @property
    def entry(self) -> Entry | None:
        """The highlighted entry, if its panel has the focus."""
        return self.entries.current if self.focused is self.entries else None

    @property
    def is_filtering(self) -> bool:
        return self.focused is self.filter

    def body(self) -> ComposeResult:
        yield self._lead
        yield self.dashboard
        yield self.filter
        yield self._total
        yield self.stats

    def commands(self) -> list[Key]:
        return [*super().commands(), *ONLY_IN_THE_PALETTE]

    def on_mount(self) -> None:
        self.set_focus(self.entries if self.group.standing.entry_count else self.members)
        with self.host.showing_errors():
            self.redraw()  # Otherwise the empty panels would be painted first.

    def on_resize(self) -> None:
        if self.dashboard.is_roomy != self._was_roomy:
            self._was_roomy = self.dashboard.is_roomy
            self.mark_stale()

    def show_group(self) -> None:
        group, currency = self.group, self.currency
        # The engine is loaded only after the first frame.
        started, nets = self.host.has_started, group.standing.nets(currency)
        active = group.graph(currency).active_count if started else len(nets)
        self.stats.forget(active, still_open(group.standing, currency))
        self.stats.owed_within_households = bool(group.standing.balances(currency)) and not nets
        self._outlook_job.cancel()
        self.dashboard.expect_plan()
        self._search.start(group, self.filter.value)
        if started:
            count = group.graph(currency).snapshot().count_zero_sums
            staged = self.dashboard.show_scene if self.dashboard.is_roomy else None
            counted, planned = self.stats.show_count, self._show_plan
            find = partial(find_outlook, group, currency, count, counted, planned, staged)
            self._outlook_job.start(find)

    def show_state(self) -> None:
        if self.filter.value != self._search.matching:
            self._show_filtered()
        self.dashboard.show_state(self.hints)

    def _show_lead(self, found: Selection | None) -> None:
        group = self.group
        then, on = (found.standing, found.on) if found else (group.standing, None)
        if group.standing.current[1:] and not self.host.session.is_sample:
            self._asks_who_i_am |= not group.was_told_who_i_am
        me = group.me
        self._lead.show(my_position(then, me, on) if me else ASK_WHO_I_AM)
        self._lead.display = bool(me) or self._asks_who_i_am
        self.dashboard.lines_above = int(self._lead.display)

    def _show_found(self, found: Selection | None) -> None:
        matching, row = self._search.matching, self.entries.cursor
        self._show_lead(found)
        self.dashboard.show_lists(self.host.session, matching, found)
        if self._is_new_filter:
            self.entries.move_to(row)
            self.members.move_to(0)
        self._is_new_filter = False
        self._total.show(what_was_found(matching, found) if found else Content(""))
        self._total.display = found is not None
        self.redraw_soon()

    def _show_plan(self, outlook: Outlook) -> None:
        self.stats.show_plan(outlook.live, outlook.standing)
        self.dashboard.show_plan(outlook.to_pay, outlook.standing)

    # Moving about

    def _show_filtered(self) -> None:
        self._is_new_filter = True
        self.entries.move_to(0)
        with self.host.showing_errors():
            self._search.start(self.group, self.filter.value)
        if self._search.is_running:
            self._total.show(muted("Adding it up…"))
            self._total.display = True

    def _chosen_entry(self) -> Entry | None:
        self._search.finish(self.group)
        return self.entry

    def _chosen_member(self) -> Member | None:
        self._search.finish(self.group)
        return self.member

    def action_filter(self) -> None:
        self.filter.display = True
        self.set_focus(self.filter)

    def action_keep_filter(self) -> None:
        may_have_entries = len(self.entries.items) or self._search.is_running
        self.set_focus(self.entries if may_have_entries else self.members)
        self.filter.display = bool(self.filter.value)

    def action_clear_filter(self) -> None:
        if self.is_filtering:
            self.set_focus(self.entries)
        self.filter.value, self.filter.display = "", False

    def action_other_panel(self) -> None:
        self.set_focus(self.entries if self.focused is self.members else self.members)

    def point_at_member(self, member: Member) -> None:
        self.redraw()
        self.members.move_to_member(member)

    def point_at_entry(self, recorded: "Recorded") -> None:
        """Say that an entry was saved, and highlight it."""
        from ledger_tui.workflows.recording import Concern

        entry = recorded.entry
        self.host.tell(f"Saved: {describe(entry, self.group.standing.name)}")
        shown_in_form = Concern.FORMER_MEMBER
        self.host.warn([said for on, said in recorded.notices.items() if on is not shown_in_form])
        if self._asks_who_i_am and not self.group.was_told_who_i_am:
            self.group.set_me(None)  # They went on without answering, so this visit asks last.
        self.set_focus(self.entries)
        if (under_cursor := self.entries.current) is None or under_cursor.id != entry.id:
            self.action_clear_filter()
        self.redraw()
        if not self.filter.value:
            self.entries.move_to_entry(self.group, entry)

    # Members

    async def action_add_members(self) -> None:
        from ledger_tui.ui.forms.member_forms import AddMembersForm

        await self.app.push_screen(AddMembersForm(self.point_at_member))

    def action_ask_for_member(self, key: str, then: str = "") -> None:
        self.set_focus(self.members)
        steps = f"press {key_name(key)}" + f" and {then}" * bool(then)
        self.host.tell(f"Highlight the member, then {steps}")

    async def action_say_who_i_am(self) -> None:
        from ledger_tui.ui.forms.me_form import MeForm

        def told() -> None:
            self._asks_who_i_am = False
            self.mark_stale()

        await self.app.push_screen(MeForm(told))

    async def action_statement(self) -> None:
        from ledger_tui.ui.screens.statement_screen import StatementScreen

        if member := self._chosen_member():
            await self.app.push_screen(StatementScreen(member.id, self.filter.value))

    async def action_edit_member(self) -> None:
        from ledger_tui.ui.forms.member_forms import MemberForm

        if member := self._chosen_member():
            await self.app.push_screen(MemberForm(member))

    async def action_leave(self) -> None:
        from ledger_tui.ui.screens.farewell import see_off

        if not (member := self._chosen_member()):
            return
        if leaving.currencies_to_settle(self.group.standing, member.id):
            await self.action_settle(member.id)
        else:
            await see_off(self, member.id, {})

    # Entries

    async def action_transfer(self, kind: str) -> None:
        from ledger_tui.ui.forms.transfer_form import TransferForm

        await self.app.push_screen(TransferForm(Kind(kind), self.point_at_entry))

    async def action_expense(self) -> None:
        from ledger_tui.ui.forms.expense.expense_form import ExpenseForm

        await self.app.push_screen(ExpenseForm(Kind.EXPENSE, self.point_at_entry))

    async def action_refund(self) -> None:
        from ledger_tui.ui.forms.expense.expense_form import ExpenseForm

        await self.app.push_screen(form := ExpenseForm(Kind.EXPENSE, self.point_at_entry))
        form.start_as_refund()

    async def action_game(self) -> None:
        from ledger_tui.ui.forms.game_form import GameForm

        await self.app.push_screen(GameForm(self.point_at_entry))

    async def action_call_even(self) -> None:
        from ledger_tui.ui.forms.even_form import EvenForm

        await self.app.push_screen(EvenForm())

    async def action_details(self) -> None:
        if entry := self._chosen_entry():
            await self.app.push_screen(entry_dialog(entry, self.host.session))

    async def action_edit(self, *, as_repeat: bool = False) -> None:
        from ledger_tui.ui.forms.expense.expense_form import ExpenseForm
        from ledger_tui.ui.forms.game_form import GameForm
        from ledger_tui.ui.forms.transfer_form import TransferForm

        if not (entry := self._chosen_entry()):
            return
        refuse_if_booked_by_a_plan(entry, "repeated" if as_repeat else "edited")
        kind = TransferForm if entry.transfer else ExpenseForm
        form = (
            GameForm(self.point_at_entry, entry)
            if entry.kind is Kind.GAME
            else kind(entry.kind, self.point_at_entry, entry)
        )
        await self.app.push_screen(form)
        if as_repeat:
            form.start_as_repeat()

    async def action_delete(self) -> None:
        from ledger_tui.workflows import recording

        if not (entry := self._chosen_entry()):
            return

        def delete(confirmed: bool) -> None:
            summary, _ = recording.delete(self.group, entry, confirmed=confirmed)
            self.host.tell_undoable(summary)

        try:
            delete(False)
        except recording.FormerMemberAffected as question:
            page = Page(str(question), WARNING)
            await self.host.ask("Delete this entry?", page, "Delete", partial(delete, True))

    async def action_repeat(self) -> None:
        if self._chosen_entry():
            await self.action_edit(as_repeat=True)
        else:
            self.host.tell("Highlight an entry to repeat it")

    # Other screens

    async def action_settle(self, leaver: str | None = None) -> None:
        from ledger_tui.ui.screens.settle.settle_screen import SettleScreen

        # The two searches should not compete, and that screen may find a shorter plan.
        self.cancel_jobs()
        await self.app.push_screen(SettleScreen(leaver))
        self.mark_stale()

    async def action_rules(self) -> None:
        from ledger_tui.ui.screens.rules_screen import RulesScreen

        await self.app.push_screen(RulesScreen())

    async def action_summary(self) -> None:
        from ledger_tui.ui.screens.summary_screen import SummaryScreen

        await self.app.push_screen(SummaryScreen(self.filter.value))

    async def action_history(self) -> None:
        from ledger_tui.ui.screens.history_screen import HistoryScreen

        await self.app.push_screen(HistoryScreen())

    async def action_import(self) -> None:
        from ledger_tui.ui.forms.importing.import_form import ImportForm

        await self.app.push_screen(ImportForm())

    async def action_export(self) -> None:
        from ledger_tui.ui.forms.export_forms import ExportForm

        await self.app.push_screen(ExportForm())

    async def action_sync(self) -> None:
        from ledger_tui.ui.forms.group_forms import GroupSettingsForm

        if self.host.session.is_sample:
            self.host.tell("A sample is not shared. Press o to create a group.")
            return
        await self.app.push_screen(form := GroupSettingsForm(self.group.path, lambda _: None))
        form.go_to("folder")

    async def action_groups(self) -> None:
        from ledger_tui.ui.screens.groups.groups_screen import GroupsScreen

        await self.app.push_screen(GroupsScreen())
