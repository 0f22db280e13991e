"""The form for a shared bill, with a live preview of each share."""

from functools import partial

from textual.content import Content
from textual.reactive import var

from ledger_tui.group.edits.rule_edits import ManyBills
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind, Split
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.split import spread_rest
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import counted
from ledger_tui.model.typed.recurrence import parse_recurrence
from ledger_tui.model.typed.typed_amounts import amount_text
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_names import People, people_from, people_text
from ledger_tui.model.typed.typed_shares import amounts_of
from ledger_tui.ui.drawing.ink import WARNING, inked, muted, prompt
from ledger_tui.ui.forms.entry_form import EntryForm, Saved
from ledger_tui.ui.forms.expense.bill_preview import preview
from ledger_tui.ui.forms.expense.habits import LastBill, Sharing, usual_sharing
from ledger_tui.ui.forms.expense.item_table import Items, item_totals
from ledger_tui.ui.forms.expense.payers import Payers
from ledger_tui.ui.forms.expense.recurrence_field import RecurrenceField
from ledger_tui.ui.forms.expense.sharers import Sharers
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.fields import Picker
from ledger_tui.workflows import recording, recurring

_SPLITS = (Split.EVEN, Split.SHARES, Split.PERCENT, Split.ITEMS, Split.EXACT)
_MONEY_FIELDS = ("amount", "split", "sharers", "items", "currency", "rate")
_HOW_TO_ITEMISE = "A line for each item, like `a b 40 wine`. `all` is everyone."


class ExpenseForm(EntryForm):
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
    ) -> None:
        """With `rule`, it changes that from a date. `every` fills in a new bill's Recurs."""
        old = rule.next_bill() if rule else old
        super().__init__(kind, saved, old)
        before, standing = self.before, self.group.standing
        me = None if old else self.group.me
        self._usual = usual_sharing(standing)
        how, chosen = Sharing(before.split or Split.EVEN, before.sharers) if old else self._usual
        named = {name for name, _ in chosen}
        names = [m.name for m in standing.members.values() if not m.left or m.name in named]
        splits = [each for each in _SPLITS if each is not Split.ITEMS or kind is Kind.EXPENSE]
        split = Picker([each.value for each in splits], how.value)
        self._payers = Payers([(me.name, "")] if me else before.payers, self.names)
        weightless = [each.name for each in standing.current if not each.weight]
        self._sharers = Sharers(names, weightless, chosen, split, self.spread)
        self._items = Items(before.items, self.names)
        self._last_bill = LastBill(self.group)
        self._verdict: Content | str = ""
        self._item_totals = Content("")
        self._doubt_answered = ""
        self.fields.add("amount")
        if me:  # My own bill is the amount, a note and Enter.
            self.fields.add("note", field=self._last_bill.note)
            self.add("payers", "Paid by", self._payers, optional=True)
        else:
            self.add("payers", "Paid by", self._payers)
            self.fields.add("note", field=self._last_bill.note)
        self.add("split", "Split", split, optional=True)
        self.add("sharers", "For", self._sharers, optional=True)
        self.add("items", "Items", self._items, optional=True)
        self.fields.add("date", rare=True)
        self.fields.add("category", rare=True, field=self._last_bill.category)
        self.fields.add("currency", "rate", rare=True)
        self._recurrence, self.names.admitted = RecurrenceField(rule, every), self._admit
        if rule or not old:
            self.add("every", "Recurs", self._recurrence, rare=True)
        if rule:
            self.set_title("Change a recurring bill, from the date below")

    def start_as_refund(self) -> None:
        self.set_title("New refund")
        self.fields.put("amount", "-")

    @property
    def _sharing(self) -> Sharing:
        return Sharing(Split(self.text("split")), self._sharers.people)

    @property
    def _is_itemised(self) -> bool:
        return self.text("split") == Split.ITEMS

    @property
    def _is_as_usual(self) -> bool:
        return not self.old and self._sharing.is_like(self._usual)

    def applies(self, key: str) -> bool:
        return key != ("sharers" if self._is_itemised else "items")

    def typed(self) -> TypedEntry:
        return self._typed_with(self._payers.required())

    def _typed_with(self, payers: People, *, finished_only: bool = False) -> TypedEntry:
        if self._is_itemised:
            if not (items := self._items.texts(finished_only=finished_only)):
                raise LedgerError("Give at least one item.", "items")
            return TypedEntry(self.kind, payers, [], self.fields.texts(), Split.ITEMS, items)
        split, sharers = self._sharing
        if not sharers:
            raise LedgerError("Tick at least one member.", "sharers")
        return TypedEntry(self.kind, payers, sharers, self.fields.texts(), split)

    def read(self, key: str) -> Content | str:
        if key == "sharers":
            return self._verdict
        if key == "amount" and self._is_itemised and not self.text(key).strip():
            return "the sum of the items"
        if key == "category" and self._last_bill.gave_the_category:
            return "as last time"
        if key == "every":
            return self._recurrence.remark(self.text("date"))
        if key == "date" and self._recurrence.recurs:
            return self._recurrence.date_remark(self.text(key))
        if key in ("split", "items"):
            return ""
        return self._read_payers() if key == "payers" else self.fields.read(key)

    def _read_payers(self) -> Content | str:
        """Who the one payer is; or what each of several paid, or by how much that misses."""
        typed, payers = people_from(self.text("payers"), self.group.standing), self._payers.people
        if not typed:
            return "one name, or: Ana=30, Ben"
        if len(typed) == 1 and not typed[0][1]:
            return self.names.read("payers", typed[0][0])
        # What was paid does not depend on the split, which may be half typed.
        alone = TypedEntry(self.kind, payers, [(payers[0][0], "")], self.fields.texts())
        try:
            paid = preview(self.group, alone, None).paid
        except LedgerError as error:
            return inked(str(error), WARNING) if error.field == "payers" else people_text(payers)
        return ", ".join(f"{name} {amount}" for name, amount in paid.items())

    def accept(self, key: str) -> None:
        super().accept(key)
        if key == "payers":
            for name, _ in self._payers.required():
                self.names.accept(key, name)
        elif key == "items":
            for name in self._items.check_line(self.fields.currency()):
                self.names.accept(key, name)

    def store(self, draft: Draft) -> None:
        rule = self._recurrence.rule
        doubt = recording.doubt_about_items(draft.terms, self.old)
        if doubt and doubt != self._doubt_answered:
            self.confirm("", f"{doubt} Enter again saves it so.")
            self._doubt_answered = doubt
        if self._recurrence.recurs:
            draft = recording.first_bill(
                self.typed(), self.group.standing, self.names.is_joining, rule
            )
            every, until = parse_recurrence(self.text("every"))
            save = partial(recurring.save, self.group, draft, every, until, rule)
            done = self.asking(save, ManyBills, "does so")
            self.action_close()
            self.host.tell(done if rule else f"{done} · R lists what recurs")
        elif rule:
            raise LedgerError("Say how often. To stop it, press d in the list.", "every")
        else:
            super().store(draft)

    def _admit(self, name: str) -> None:
        self._sharers.admit(name, as_usual=self._is_as_usual)
        self._usual = self._usual._replace(people=[*self._usual.people, (name, "")])

    @property
    def enter_saves(self) -> bool:
        """An uneven split needs its values first, so Enter goes on through the sharers."""
        if self.focused_key == "split":
            return self.text("split") == Split.EVEN
        if self.focused_key == "sharers":
            return self._sharers.next_row is None
        if self.focused_key == "items":
            return self._items.is_at_end
        return super().enter_saves

    def go_on(self) -> None:
        if self.focused_key == "sharers" and (row := self._sharers.next_row) is not None:
            self._sharers.move_to(row)
        else:
            super().go_on()

    def show_group(self) -> None:
        self.set_reactive(ExpenseForm.money, None)

    def show_state(self) -> None:
        if not self.old:
            self._last_bill.follow_the_note()
        self.money = [self.text(key) for key in _MONEY_FIELDS]
        super().show_state()

    def footnote(self) -> Content:
        if self._is_itemised:
            return self._item_totals
        if offer := self.on_offer:
            return muted(f"Last time for {offer.words}. ") + prompt("`ctrl+r` splits it so.")
        return Content("")

    @property
    def on_offer(self) -> Sharing | None:
        """The split of the last bill with this note, unless this one has it already."""
        last = self._last_bill.sharing
        return last if last and not self._is_itemised and not last.is_like(self._sharing) else None

    def action_split_as_last_time(self) -> None:
        if offer := self.on_offer:
            self._sharers.put(*offer)

    # The live shares

    def spread(self) -> People:
        """Exact amounts that miss the bill's, made to meet it in proportion; otherwise nothing."""
        if self.text("split") != Split.EXACT:
            return []
        try:
            currency, total = self.fields.currency(), self.fields.amount()
            amounts = amounts_of(self._sharers.people, total, currency, "sharers")
            if not amounts or sum(amount for _, amount in amounts) == total:
                return []
            return [(name, amount_text(n, currency)) for name, n in spread_rest(total, amounts)]
        except LedgerError:
            return []

    def _stand_in_payers(self) -> People:
        """The shares do not depend on who paid, so they show before that is typed."""
        if self.old and self.text("amount") == self.before.fields["amount"]:
            return self.before.payers  # Such an edit keeps its odd cents, which go with its payers.
        anyone = [name for name, _ in self._sharers.people] or [
            m.name for m in self.group.standing.current
        ]
        return [(name, "") for name in anyone[:1]] or self._payers.people

    def watch_money(self) -> None:
        if self._is_itemised:
            self._item_totals = self._add_up_items()
            return
        try:
            found = preview(self.group, self._typed_with(self._stand_in_payers()), self.old)
            shares, self._verdict = found.shares, found.summary
        except LedgerError as error:
            shares, self._verdict = {}, counted(len(self._sharers.people), "person", "people")
            if error.field == "sharers":
                remedy = " Here, `=` spreads the difference." if self.spread() else ""
                self._verdict = inked(str(error), WARNING) + prompt(remedy)
        if isinstance(self._verdict, str):
            if self._is_as_usual and any(each.weight != 1 for each in self.group.standing.current):
                self._verdict += ", by their usual shares"
            elif self.text("split") != Split.EVEN:
                self._verdict += ". Type a value on a member's row."
        self._sharers.show_shares(shares)

    def _add_up_items(self) -> Content:
        if not self._items.texts(finished_only=True):
            return prompt(_HOW_TO_ITEMISE)
        try:
            typed = self._typed_with(self._stand_in_payers(), finished_only=True)
            return item_totals(preview(self.group, typed, self.old))
        except LedgerError as error:
            return muted(str(error))
