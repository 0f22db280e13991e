"""The form for a shared bill, with a live preview of each share."""

from collections.abc import Callable

from textual.content import Content
from textual.reactive import var

from ledger_tui.model.entries.entry import Entry, Kind, Split
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import counted, fold
from ledger_tui.model.typed.entry import TypedEntry
from ledger_tui.model.typed.names import People, people_from, people_text
from ledger_tui.ui.drawing.ink import WARNING, inked
from ledger_tui.ui.forms.entry import EntryForm
from ledger_tui.ui.forms.expense.payers import Payers
from ledger_tui.ui.forms.expense.preview import preview
from ledger_tui.ui.forms.expense.sharers import Sharers
from ledger_tui.ui.widgets.fields import Field, Picker

_SPLITS = (Split.EVEN, Split.SHARES, Split.PERCENT, Split.EXACT)
_MONEY_FIELDS = ("amount", "split", "sharers", "currency", "rate")


class ExpenseForm(EntryForm):
    money: var[list[str] | None] = var(None, init=False)
    """The text that decides the shares. They are worked out again when it changes."""

    def __init__(
        self, kind: Kind, saved: Callable[[Entry], None], old: Entry | None = None
    ) -> None:
        super().__init__(kind, saved, old)
        before = self.before
        chosen = before.sharers if old else [(m.name, "") for m in self.standing.current]
        named = {name for name, _ in chosen}
        names = [m.name for m in self.standing.members.values() if not m.left or m.name in named]
        split = Picker([each.value for each in _SPLITS], (before.split or Split.EVEN).value)
        self._payers = Payers(before.payers, lambda: self.standing, self.joining)
        self._sharers = Sharers(names, chosen, split)
        self._categories = self.group.records.categories()
        self._verdict: Content | str = ""
        self.add_text("amount")
        self.add("payers", "Paid by", self._payers)
        self.add_text("note")
        self.add("split", "Split", split, optional=True)
        self.add("sharers", "For", self._sharers, optional=True)
        self.add_text("date", rare=True)
        self.add_text("category", rare=True, field=Field(completer=self._completed_category))
        self.add_text("currency", rare=True)
        self.add_text("rate", rare=True)

    def _completed_category(self, text: str) -> str:
        found = [each for each in self._categories if fold(each).startswith(fold(text))]
        return min(found, key=lambda each: fold(each) != fold(text), default=text)

    def typed(self) -> TypedEntry:
        return self._typed_with(self._payers.required())

    def _typed_with(self, payers: People) -> TypedEntry:
        if not (sharers := self._sharers.people):
            raise LedgerError("Tick at least one member.", "sharers")
        return TypedEntry(self.kind, payers, sharers, self.fields(), Split(self.text("split")))

    def read(self, key: str) -> Content | str:
        if key == "sharers":
            return self._verdict
        return self._read_payers() if key == "payers" else super().read(key)

    def _read_payers(self) -> Content | str:
        """Who the one payer is; or what each of several paid, or by how much that misses."""
        typed, payers = people_from(self.text("payers"), self.standing), self._payers.people
        if not typed:
            return "one name, or: Ana=30, Ben"
        if len(typed) == 1 and not typed[0][1]:
            return self.read_name("payers", typed[0][0])
        # What was paid does not depend on the split, which may be half typed.
        alone = TypedEntry(self.kind, payers, [(payers[0][0], "")], self.fields())
        try:
            paid = preview(self.group, alone, None).paid
        except LedgerError as error:
            return inked(str(error), WARNING) if error.field == "payers" else people_text(payers)
        return ", ".join(f"{name} {amount}" for name, amount in paid.items())

    def accept(self, key: str) -> None:
        super().accept(key)
        if key == "payers":
            for name, _ in self._payers.required():
                self.accept_name(key, name)

    def admit(self, name: str) -> None:
        super().admit(name)
        self._sharers.admit(name)

    @property
    def enter_saves(self) -> bool:
        """An uneven split needs its values first, so Enter goes on through the sharers."""
        if self.focused_key == "split":
            return self.text("split") == Split.EVEN
        if self.focused_key == "sharers":
            return self._sharers.next_row is None
        return super().enter_saves

    def go_on(self) -> None:
        if self.focused_key == "sharers" and (row := self._sharers.next_row) is not None:
            self._sharers.move_to(row)
        else:
            super().go_on()

    def show_group(self) -> None:
        self.set_reactive(ExpenseForm.money, None)

    def show_state(self) -> None:
        self.money = [self.text(key) for key in _MONEY_FIELDS]
        super().show_state()

    def watch_money(self) -> None:
        """The shares do not depend on who paid, so they show before that is typed."""
        people = self._sharers.people
        # An edit that leaves the amount alone keeps its odd cents, which go with its payers.
        same_amount = self.old and self.text("amount") == self.before.fields["amount"]
        payers = self.before.payers if same_amount else [(name, "") for name, _ in people[:1]]
        try:
            shares, _, self._verdict = preview(self.group, self._typed_with(payers), self.old)
        except LedgerError as error:
            shares, self._verdict = {}, counted(len(people), "person", "people")
            if error.field == "sharers":
                self._verdict = inked(str(error), WARNING)
        if self.text("split") != Split.EVEN and isinstance(self._verdict, str):
            self._verdict += ". Type a value on a member's row."
        self._sharers.show_shares(shares)
