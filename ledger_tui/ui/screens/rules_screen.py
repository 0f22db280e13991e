"""The recurring bills: when each is next due, and the keys that change, pause or stop one."""

import datetime
from operator import attrgetter

from textual.app import ComposeResult
from textual.content import Content
from textual.reactive import var

from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.rule_words import change_words, why_waiting
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, WORDS, Cell
from ledger_tui.ui.drawing.entry_page import entry_page
from ledger_tui.ui.drawing.ink import MUTED, WARNING, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.forms.expense.expense_form import ExpenseForm
from ledger_tui.ui.frame.base_screens import REDO, UNDO, View
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.lines import Reader
from ledger_tui.ui.widgets.rows import Rows
from ledger_tui.workflows.recurring import set_paused

_on_rule = attrgetter("rows.current")
_IF_EMPTY = "No bill recurs yet. Press `x` for one that does, such as the rent."


class RulesScreen(View):
    AUTO_FOCUS = "Rows"
    # fmt: off
    BINDINGS = [
        Key("x", "add", "New recurring bill", tooltip="An expense that is booked when due",
            bar="New"),
        Key("e,enter", "change", "Change", tooltip="From its next date, or from one in the past",
            bar="Change", when=_on_rule),
        Key("space", "pause", "Pause or resume", tooltip="The dates in between are skipped",
            bar=lambda screen: "Resume" if screen.rows.current.paused else "Pause", when=_on_rule),
        Key("d", "stop", "Stop", tooltip="The bills that it booked stay",
            bar="Stop", when=_on_rule),
        UNDO,
        REDO,
    ]
    # fmt: on

    highlighted: var[Rule | None] = var(None, init=False)

    def __init__(self) -> None:
        super().__init__()
        self.rows: Rows[Rule] = Rows(NAME, AMOUNT, FIXED, WORDS, id="rules")
        self._next_bill = Reader()
        self._next_bill.border_title, self._next_bill.can_focus = "Its next bill", False

    def body(self) -> ComposeResult:
        yield self.rows
        yield self._next_bill

    def show_group(self) -> None:
        rules = [rule for rule in self.group.standing.rules if rule.next_date]
        rules.sort(key=lambda rule: rule.next_date or rule.start)
        self.rows.show(rules, self._row, _IF_EMPTY)
        self.rows.border_title = f"Recurring bills ({len(rules):,})"
        self.rows.styles.height = len(rules) + 2 if rules else "1fr"
        self._next_bill.display = bool(rules)
        self.set_reactive(RulesScreen.highlighted, None)

    def show_state(self) -> None:
        self.highlighted = self.rows.current

    def _why_waiting(self, rule: Rule) -> str:
        return "" if rule.paused else why_waiting(rule, self.group.standing, datetime.date.today())

    def _row(self, rule: Rule) -> list[Cell]:
        """Why it waits and when it ends stand in the panel below, where they cannot be cut."""
        waits, next_date = self._why_waiting(rule), full_date(rule.next_date or rule.start)
        state = "paused" if rule.paused else "waits" if waits else f"next {next_date}"
        return [
            Content(rule.note or rule.category or "A bill"),
            inked(rule.terms.currency.label(rule.terms.amount), "bold"),
            muted(rule.every.words),
            inked(state, WARNING if waits else MUTED if rule.paused else ""),
        ]

    def watch_highlighted(self, rule: Rule | None) -> None:
        if rule is None:
            return
        page = Page()
        if rule.paused:
            page.say(prompt("Paused: its dates are skipped until `Space` resumes it."))
        elif reason := self._why_waiting(rule):
            is_asked = rule.id in self.host.session.in_question
            remedy = "`!` shows the question." if is_asked else "`e` changes who is in it."
            page.say(inked(f"It waits: {reason}. ", WARNING) + prompt(remedy))
        for change in change_words(rule, rule.coming, self.group.standing.name):
            page.say(f"Set to change: {change}.", "bold")
        if rule.until:
            page.say(f"No bill falls after {full_date(rule.until)}.", MUTED)
        page.skip()
        page.extend(entry_page(rule.next_bill(), self.group.standing.name, is_booked=False))
        self._next_bill.show(page)

    async def action_add(self) -> None:
        form = ExpenseForm(
            Kind.EXPENSE, lambda _: self.host.tell("Saved as one bill"), every="monthly"
        )
        await self.app.push_screen(form)

    async def action_change(self) -> None:
        if rule := self.rows.current:
            await self.app.push_screen(ExpenseForm(Kind.EXPENSE, lambda _: None, rule=rule))

    def action_pause(self) -> None:
        if rule := self.rows.current:
            self.host.tell(" · ".join(set_paused(self.group, rule, not rule.paused)))

    def action_stop(self) -> None:
        if rule := self.rows.current:
            self.host.tell_undoable(self.group.rules.stop(rule))
