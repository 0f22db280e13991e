"""The settle screen: the plan (Query), paying it, and the ways to leave (RemoveNode)."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widget import Widget

from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Choice, Line, Settlement
from ledger_tui.model.wording.sentences import chat_text
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.drawing.reports import lines_page, why_page
from ledger_tui.ui.forms.part_payment import PartPaymentForm
from ledger_tui.ui.forms.saving import CopyForm
from ledger_tui.ui.plan_search import PlanSearch
from ledger_tui.ui.screens.base import BACK, BACK_HINT, CURRENCY, GENERAL, HELP_HINT
from ledger_tui.ui.screens.sheet import Sheet
from ledger_tui.ui.screens.undoing import UNDO_AND_REDO, UndoingView
from ledger_tui.ui.widgets.bars import Hint
from ledger_tui.ui.widgets.leaving import LeavingPanels
from ledger_tui.ui.widgets.plan import PlanPanels

_TICK_SECONDS = 0.1


class SettleScreen(UndoingView):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "enter", "Mark paid", tooltip="On a way to leave: pay and leave"),
        Binding("p", "part_paid", "Part paid", tooltip="Record less than the line's amount"),
        Binding("a", "all_paid", "All paid", tooltip="On a way to leave: the whole circle"),
        Binding("w", "why", "Why", tooltip="How this line follows from the direct debts"),
        Binding("d", "toggle_debts", "Direct debts", tooltip="Show them beside the plan"),
        Binding("c", "copy", "Copy", tooltip="The plan as text for a chat, or as a file"),
        Binding("plus", "search_longer", "Search longer", tooltip="If the plan is not proven"),
        Binding("space", "stop", "Stop searching", tooltip="Keep the plan on show"),
        Binding("tab", "panel(1)", "Leave", tooltip="Go to the ways for a member to leave"),
        *UNDO_AND_REDO,
        CURRENCY,
        BACK,
        *GENERAL,
        Binding("shift+tab", "panel(-1)"),
    ]

    def __init__(self, leaver: str | None = None) -> None:
        """With `leaver`, it opens on that member's ways to leave."""
        super().__init__()
        self.upper, self.lower = PlanPanels(), LeavingPanels()
        self._job = self.new_job()
        self._leaver = leaver
        self._began_in = self.currency
        self._chosen: dict[Currency, Choice] = {}
        self._chosen_for: object = None
        self._search: PlanSearch | None = None

    @property
    def search(self) -> PlanSearch:
        assert self._search
        return self._search

    def body(self) -> ComposeResult:
        yield self.upper
        yield self.lower

    def on_mount(self) -> None:
        if self._leaver:
            self.ledger.session.show_currency(self._owed_in(self._leaver)[0])
        self.set_focus(self.lower.choices if self._leaver else self.upper.lines)
        self.set_interval(_TICK_SECONDS, self._tick)

    def _tick(self) -> None:
        if self._search:
            self._search.tick()

    def hints(self) -> Sequence[Hint]:
        common = [Hint("u", "Undo", 3), *self.currency_hints(), HELP_HINT._replace(rank=4)]
        if self.focused is self.lower.leavers:
            own = [Hint("enter", "Choose a way to leave"), Hint("tab", "Next")]
        elif self.focused is self.lower.choices:
            own = [Hint("enter", "Pay and leave"), Hint("a", "Whole circle paid")]
            own += [Hint("w", "Details", 1), Hint("tab", "Plan", 1)]
        else:
            own = [Hint("enter", "Mark paid"), Hint("p", "Part paid"), Hint("a", "All paid")]
            own += [Hint("w", "Why"), Hint("c", "Copy", 1), Hint("d", "Direct debts", 3)]
            own += [Hint("tab", "Leave", 1)]
        return [*own, *common, BACK_HINT]

    def show_group(self) -> None:
        before, self._search = self._search.plan if self._search else None, None
        self._search = PlanSearch(self.group, self.currency, self._job, self.ledger.catch_up)
        self.search.start(before)
        self.upper.show_debts(self.search)
        standing = self.group.standing
        highlighted = self.lower.leavers.current
        self.lower.show_members(standing, self.currency)
        ids = [member.id for member in standing.listed]
        if (wanted := highlighted.id if highlighted else self._leaver) in ids:
            self.lower.leavers.move_to(ids.index(wanted))

    def show_state(self) -> None:
        if self._search:
            self.upper.show_search(self.search)
            self.search.ask_about(self.lower.wanted())
            answers = {} if self.search.is_searching else self.search.ways
            self.lower.show_answers(answers, self.search.solver.standing)

    def on_resize(self) -> None:
        self.call_after_refresh(self.on_touched)

    def wind_up(self) -> None:
        if self._search:
            self.search.remember()
        super().wind_up()

    def action_panel(self, step: int) -> None:
        panels: list[Widget] = [self.upper.lines, self.lower.leavers, self.lower.choices]
        panels += [self.upper.debts] if self.upper.debts.display else []
        at = panels.index(self.focused) if self.focused in panels else 0
        self.set_focus(panels[(at + step) % len(panels)])

    def action_toggle_debts(self) -> None:
        if self.focused is self.upper.debts:
            self.set_focus(self.upper.lines)
        self.upper.debts.display = not self.upper.debts.display

    def action_stop(self) -> None:
        self.search.stop()

    def action_search_longer(self) -> None:
        if self.search.plan and self.search.plan.optimal:
            self.ledger.tell("This plan is proven: there is no shorter one")
        else:
            self.search.search_longer()

    def _plan_and_line(self) -> tuple[Settlement, Line] | None:
        plan, line = self.search.plan, self.upper.lines.current
        return (plan, line) if plan and line and self.focused is self.upper.lines else None

    def action_enter(self) -> None:
        if self.focused is self.lower.leavers:
            self.set_focus(self.lower.choices)
        elif self.focused is self.lower.choices:
            self._leave(whole_circle=False)
        elif found := self._plan_and_line():
            self._pay(found[0], [found[1]])

    def action_all_paid(self) -> None:
        if self.focused is self.lower.choices:
            self._leave(whole_circle=True)
        elif found := self._plan_and_line():
            self._pay(found[0], found[0].lines)

    async def action_part_paid(self) -> None:
        if found := self._plan_and_line():
            self.search.stop()
            await self.app.push_screen(PartPaymentForm(*found))

    def _pay(self, plan: Settlement, lines: Sequence[Line]) -> None:
        self.ledger.tell_undoable(self.group.pay(plan, lines))

    async def action_why(self) -> None:
        solver = self.search.solver
        name = solver.standing.name
        if self.focused is self.lower.choices and (way := self.lower.choices.current):
            page = lines_page(way.lines, solver.currency, name)
            await self.app.push_screen(Sheet("The transfers of this circle", page))
        elif found := self._plan_and_line():
            plan, line = found
            one, other = clipped(name(line.sender), 18), clipped(name(line.receiver), 18)
            title = f"Why {one} pays {other} {plan.currency.label(line.amount)}"
            await self.app.push_screen(Sheet(title, why_page(line, solver.debts, plan, name)))

    async def action_copy(self) -> None:
        self.search.stop()
        if plan := self.search.plan:
            text = chat_text(self.group.name, plan, self.group.standing)
            self.app.copy_to_clipboard(text)
            await self.app.push_screen(CopyForm(text))

    def _owed_in(self, member: str) -> list[Currency]:
        """The currencies in which a member has a balance, the one on show first."""
        standing = self.group.standing
        owed = [each for each in standing.in_use if standing.balance(member, each)]
        return sorted(owed, key=lambda each: each != self.currency)

    def _leave(self, *, whole_circle: bool) -> None:
        """Nothing is recorded until there is a choice for each currency that needs one."""
        member, way = self.lower.leavers.current, self.lower.choices.current
        if member is None or way is None:
            return
        if self._chosen_for != (now := (member.id, self.group.standing.revision)):
            self._chosen, self._chosen_for = {}, now
            self._began_in = self._began_in if self._leaver else self.currency
        self._chosen[self.currency] = way
        if open_in := [each for each in self._owed_in(member.id) if each not in self._chosen]:
            self.ledger.session.show_currency(open_in[0])
            self.ledger.tell(f"Now choose for {open_in[0].title}, to finish")
            return
        done = self.group.leave(member.id, self._chosen, whole_circle=whole_circle)
        self.ledger.session.show_currency(self._began_in)
        if self._leaver:
            self.action_close()
        else:
            self.set_focus(self.lower.leavers)
        self.ledger.tell_undoable(done)
