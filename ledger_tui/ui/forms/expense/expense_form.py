"""The form for a shared bill, once or recurring."""

from collections.abc import Callable

from textual.content import Content
from textual.reactive import var

from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind, Split
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.recurrence import parse_recurrence
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.ui.drawing.ink import muted, prompt
from ledger_tui.ui.forms.entry_editor import EntryEditor, Saved
from ledger_tui.ui.forms.expense.habits import LastBill, TypedSharing
from ledger_tui.ui.forms.expense.payers import Payers
from ledger_tui.ui.forms.expense.recurrence_field import RecurrenceField
from ledger_tui.ui.forms.expense.split_fields import SplitFields
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.keys import Key
from ledger_tui.workflows import recording, recurring

_MONEY_FIELDS = ("amount", "split", "sharers", "items", "currency", "rate")


class ExpenseForm(Form):
    BINDINGS = [
        Key("ctrl+r", "split_as_last_time", bar="As last time", when=lambda form: form.on_offer),
    ]

    money: var[list[str] | None] = var(None, init=False)
    """The text that decides the shares. They are worked out again when it changes."""

    def __init__(
        self,
        kind: Kind,
        saved: Saved,
        old: Entry | None = None,
        *,
        rule: Rule | None = None,
        every: str = "",
        take: Callable[[Draft], object] | None = None,
    ) -> None:
        """With `rule`, it changes that from a date. `every` fills in a new bill's Recurs.

        With `take`, it hands its draft to that, and saves nothing.
        """
        super().__init__()
        old = rule.next_bill() if rule else old
        self._entry = entry = EntryEditor(self, kind, saved, old)
        self._take, self.start_as_repeat = take, entry.start_as_repeat
        me, fields = None if old else self.group.me, entry.fields
        payers = Payers(self.group, entry, [(me.name, "")] if me else entry.before.payers)
        self._payers, self._last_bill = payers, (last := LastBill(self.group))
        self._recurrence = recurs = RecurrenceField(rule, every)

        fields.add("amount", remark=self._amount_remark)
        if me:  # My own bill is the amount, a note and Enter.
            fields.add("note", field=last.note)
        self.add("payers", "Paid by", payers, payers.read, accept=payers.accept, optional=bool(me))
        if not me:
            fields.add("note", field=last.note)
        self._split = SplitFields(self, entry)
        fields.add("date", rare=True, remark=lambda: recurs.date_remark(self.text("date")))
        fields.add("category", rare=True, field=last.category, remark=last.category_remark)
        fields.add("currency", "rate", rare=True)
        if rule or not old:
            self.add("every", "Recurs", recurs, lambda: recurs.remark(self.text("date")), rare=True)
        if rule:
            self.set_title("Change a recurring bill, from the date below")
        if take:
            self.SAVE, self.is_a_step = "Take", True

    def start_as_refund(self) -> None:
        self.set_title("New refund")
        self._entry.fields.put("amount", "-")

    # Saving

    def _typed(self) -> TypedEntry:
        return self._split.bill_paid_by(self._payers.required())

    async def save(self) -> None:
        if self._take:
            draft = self._entry.check(self._typed)
            recording.check_items(draft.terms, self._entry.old, self.ask)
            self.group.entries.preview(draft)  # It refuses what could not be booked later.
            self.action_close()
            self._take(draft)
        elif self._recurrence.recurs:
            self._save_rule(self._recurrence.rule)
        elif self._recurrence.rule:
            raise LedgerError("Say how often. To stop it, press d in the list.", "every")
        else:
            self._entry.save(self._typed)

    def _save_rule(self, rule: Rule | None) -> None:
        self._entry.check(lambda: recurring.dated(self._typed(), rule))
        (every, until), may_join = (
            parse_recurrence(self.text("every")),
            self._entry.names.is_joining,
        )
        done, notices = recurring.save(
            self.group, self._typed(), every, until, rule, may_join=may_join, ask=self.ask
        )
        self.action_close()
        self.host.tell((done or "Nothing differs") if rule else f"{done} · R lists what recurs")
        self.host.warn([*notices.values()])

    # Keys

    @property
    def enter_saves(self) -> bool:
        """An uneven split needs its values first, so Enter goes on through the sharers."""
        if self.focused_key == "split":
            return self.text("split") == Split.EVEN
        if self.focused_key == "sharers":
            return self._split.sharers.next_row is None
        if self.focused_key == "items":
            return self._split.items.is_at_end
        return super().enter_saves

    def go_on(self) -> None:
        if self.focused_key == "sharers" and (row := self._split.sharers.next_row) is not None:
            self._split.sharers.move_to(row)
        else:
            super().go_on()

    @property
    def on_offer(self) -> TypedSharing | None:
        """The split of the last bill with this note, unless this one has it already."""
        last, split = self._last_bill.sharing, self._split
        return last if last and not split.is_itemised and not last.is_like(split.sharing) else None

    def action_split_as_last_time(self) -> None:
        if offer := self.on_offer:
            self._split.sharers.put(*offer)

    # Drawing

    def show_group(self) -> None:
        self.set_reactive(ExpenseForm.money, None)

    def show_state(self) -> None:
        if not self._entry.old:
            self._last_bill.follow_the_note()
        self.money = [self.text(key) for key in _MONEY_FIELDS]
        super().show_state()

    def watch_money(self) -> None:
        self._split.work_out(self._payers.people)

    def _amount_remark(self) -> str:
        is_summed = self._split.is_itemised and not self.text("amount").strip()
        return "the sum of the items" if is_summed else ""

    def footnote(self) -> Content:
        if self._split.is_itemised:
            return self._split.item_totals
        if offer := self.on_offer:
            return muted(f"Last time for {offer.words}. ") + prompt("`ctrl+r` splits it so.")
        return Content("")
