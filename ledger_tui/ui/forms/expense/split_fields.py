"""The part of the expense form that splits the bill, and shows the shares as they are typed."""

from textual.content import Content

from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.entries.split import spread_rest
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import counted
from ledger_tui.model.typed.typed_amounts import amount_text
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_names import People
from ledger_tui.model.typed.typed_shares import amounts_of
from ledger_tui.ui.drawing.ink import WARNING, inked, muted, prompt
from ledger_tui.ui.forms.entry_editor import EntryEditor
from ledger_tui.ui.forms.expense.bill_preview import BillPreview, preview
from ledger_tui.ui.forms.expense.habits import TypedSharing, usual_sharing
from ledger_tui.ui.forms.expense.item_table import Items, item_totals
from ledger_tui.ui.forms.expense.sharers import Sharers
from ledger_tui.ui.forms.form import Form, Remark
from ledger_tui.ui.widgets.fields import Picker

_SPLITS = (Split.EVEN, Split.SHARES, Split.PERCENT, Split.ITEMS, Split.EXACT)
_HOW_TO_ITEMISE = "A line for each item, like `a b 40 wine`. `all` is everyone."


class SplitFields:
    """Adds Split to the form, and under it either For or Items."""

    def __init__(self, form: Form, entry: EntryEditor) -> None:
        self._form, self._entry = form, entry
        before, standing = entry.before, form.group.standing
        self._usual = usual_sharing(standing)
        how, chosen = (before.split or Split.EVEN, before.sharers) if entry.old else self._usual
        named = {name for name, _ in chosen}
        names = [m.name for m in standing.members.values() if not m.left or m.name in named]
        weightless = [each.name for each in standing.current if not each.weight]
        splits = [each for each in _SPLITS if each is not Split.ITEMS or entry.kind is Kind.EXPENSE]
        self._split = Picker([each.value for each in splits], how.value)
        self.sharers = Sharers(names, weightless, chosen, self._split, self._spread)
        self.items = Items(before.items, entry.names)
        self.item_totals = Content("")
        self._verdict: Remark = ""
        entry.names.admitted = self._admit
        form.add("split", "Split", self._split, optional=True)
        form.add(
            "sharers",
            "For",
            self.sharers,
            lambda: self._verdict,
            applies=lambda: not self.is_itemised,
            optional=True,
        )
        form.add(
            "items",
            "Items",
            self.items,
            accept=lambda: self.items.accept(entry.fields.currency()),
            applies=lambda: self.is_itemised,
            optional=True,
        )

    @property
    def sharing(self) -> TypedSharing:
        return TypedSharing(Split(self._split.value), self.sharers.people)

    @property
    def is_itemised(self) -> bool:
        return self._split.value == Split.ITEMS

    @property
    def _is_as_usual(self) -> bool:
        return not self._entry.old and self.sharing.is_like(self._usual)

    def _admit(self, name: str) -> None:
        self.sharers.admit(name, as_usual=self._is_as_usual)
        self._usual = self._usual._replace(people=[*self._usual.people, (name, "")])

    def bill_paid_by(self, payers: People, *, finished_only: bool = False) -> TypedEntry:
        kind, fields = self._entry.kind, self._entry.fields
        if self.is_itemised:
            if not (items := self.items.texts(finished_only=finished_only)):
                raise LedgerError("Give at least one item.", "items")
            return TypedEntry(kind, payers, [], fields.texts(), Split.ITEMS, items)
        split, sharers = self.sharing
        if not sharers:
            raise LedgerError("Tick at least one member.", "sharers")
        return TypedEntry(kind, payers, sharers, fields.texts(), split)

    def _spread(self) -> People:
        """Exact amounts that miss the bill's, made to meet it in proportion; otherwise nothing."""
        if self._split.value != Split.EXACT:
            return []
        try:
            currency, total = self._entry.fields.currency(), self._entry.fields.amount()
            amounts = amounts_of(self.sharers.people, total, currency, "sharers")
            if not amounts or sum(amount for _, amount in amounts) == total:
                return []
            return [(name, amount_text(n, currency)) for name, n in spread_rest(total, amounts)]
        except LedgerError:
            return []

    # The live shares

    def work_out(self, payers: People) -> None:
        """`payers` are those typed so far."""
        if self.is_itemised:
            self.item_totals = self._add_up_items(payers)
            return
        try:
            found = self._preview(payers)
            shares, self._verdict = found.shares, found.summary + self._advice()
        except LedgerError as error:
            shares, count = {}, counted(len(self.sharers.people), "person", "people")
            self._verdict = count + self._advice()
            if error.field == "sharers":
                remedy = " Here, `=` spreads the difference." if self._spread() else ""
                self._verdict = inked(str(error), WARNING) + prompt(remedy)
        self.sharers.show_shares(shares)

    def _advice(self) -> str:
        if self._is_as_usual and any(m.weight != 1 for m in self._form.group.standing.current):
            return ", by their usual shares"
        return "" if self._split.value == Split.EVEN else ". Type a value on a member's row."

    def _add_up_items(self, payers: People) -> Content:
        if not self.items.texts(finished_only=True):
            return prompt(_HOW_TO_ITEMISE)
        try:
            return item_totals(self._preview(payers))
        except LedgerError as error:
            return muted(str(error))

    def _preview(self, payers: People) -> BillPreview:
        """The shares do not depend on who paid, so anyone stands in until that is typed."""
        group, before, old = self._form.group, self._entry.before, self._entry.old
        names = [name for name, _ in self.sharers.people] or [
            m.name for m in group.standing.current
        ]
        if old and self._form.text("amount") == before.fields["amount"]:
            payers = before.payers  # Such an edit keeps its odd cents, which go with its payers.
        elif names:
            payers = [(names[0], "")]
        return preview(group, self.bill_paid_by(payers, finished_only=True), old)
