"""The form for a shared bill, with a live preview of each share."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from textual.content import Content

from ledger_tui.model.entries.entry import Entry, Kind, Split
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import counted, fold
from ledger_tui.model.typed.entry import TypedEntry
from ledger_tui.model.typed.names import People, people_from, people_text
from ledger_tui.ui.drawing.ink import WARNING, inked
from ledger_tui.ui.forms.entry import EntryForm
from ledger_tui.ui.forms.people import completed_name
from ledger_tui.ui.widgets.bars import Hint
from ledger_tui.ui.widgets.fields import Field, Picker
from ledger_tui.ui.widgets.sharers import Sharers


class ExpenseForm(EntryForm):
    def __init__(
        self, kind: Kind, saved: Callable[[Entry], None], old: Entry | None = None
    ) -> None:
        super().__init__(kind, saved, old)
        before = self.before
        chosen = before.sharers if old else [(m.name, "") for m in self.standing.current]
        named = {name for name, _ in chosen}
        names = [m.name for m in self.standing.members.values() if not m.left or m.name in named]
        split = Picker([each.value for each in Split][:4], (before.split or Split.EVEN).value)
        self._sharers = Sharers(names, chosen, split)
        self._categories = self.group.records.categories()
        self._previewed: object = None
        self._verdict: Content | str = ""
        self.add_text("amount")
        self.add("payers", "Paid by", Field(people_text(before.payers), "", self._completed_payer))
        self.add_text("note")
        self.add("split", "Split", split, optional=True)
        self.add("sharers", "For", self._sharers, optional=True)
        self.add_text("date", optional=True)
        self.add_text("category", optional=True, field=Field(completer=self._completed_category))
        self.add_text("currency", optional=True)
        self.add_text("rate", optional=True)

    def hints(self) -> Sequence[Hint]:
        enter, *others = super().hints()
        own = {
            "split": [Hint("right", "Choose")],
            "sharers": [Hint("space", "In or out"), Hint("asterisk", "All or none")],
        }
        return [enter, *own.get(self.focused_key, []), *others]

    def _completed_payer(self, text: str) -> str:
        if self.standing.find(text):
            return completed_name(text, self.standing)
        earlier, comma, last = text.rpartition(", ")
        if fold(last) in self.joining:
            return text
        return earlier + comma + completed_name(last, self.standing)

    def _completed_category(self, text: str) -> str:
        found = [each for each in self._categories if fold(each).startswith(fold(text))]
        return min(found, key=lambda each: fold(each) != fold(text), default=text)

    def _payers(self) -> People:
        text = self.text("payers")
        if self.old and text == people_text(self.before.payers):
            return self.before.payers
        return [
            (name if fold(name) in self.joining else completed_name(name, self.standing), value)
            for name, value in people_from(text, self.standing)
        ]

    def _required_payers(self) -> People:
        if not (payers := self._payers()):
            raise LedgerError("Who paid? A name is needed.", "payers")
        return payers

    def typed(self) -> TypedEntry:
        return self._typed_with(self._required_payers())

    def _typed_with(self, payers: People) -> TypedEntry:
        if not (sharers := self._sharers.people):
            raise LedgerError("Tick at least one member.", "sharers")
        return TypedEntry(self.kind, payers, sharers, self.fields(), Split(self.text("split")))

    def read(self, key: str) -> Content | str:
        if key == "sharers":
            return self._verdict
        if key != "payers":
            return super().read(key)
        if len(typed := people_from(self.text(key), self.standing)) == 1:
            return self.read_name(key, typed[0][0])
        payers = self._payers()
        return people_text(payers) if payers else "one name, or: Ana=30, Ben"

    def accept(self, key: str) -> None:
        super().accept(key)
        if key == "payers":
            for name, _ in self._required_payers():
                self.accept_name(key, name)

    @property
    def enter_saves(self) -> bool:
        needs_values = self.focused_key == "split" and self.text("split") != Split.EVEN
        return super().enter_saves and not needs_values

    def admit(self, name: str) -> None:
        super().admit(name)
        self._sharers.admit(name)

    def show_state(self) -> None:
        money = [self.text(key) for key in ("amount", "split", "sharers", "currency", "rate")]
        if (money, self.standing.revision) != self._previewed:
            self._previewed = (money, self.standing.revision)
            self._preview()
        super().show_state()

    def _preview(self) -> None:
        """The shares do not depend on who paid, so they show before that is typed."""
        people = self._sharers.people
        shares: dict[str, str] = {}
        self._verdict = counted(len(people), "person", "people")
        try:
            anyone = [(name, "") for name, _ in people[:1]]
            typed = self._typed_with(self.before.payers if self._keeps_amount() else anyone)
            money = {key: typed.fields[key] for key in ("amount", "currency", "rate")}
            draft = replace(typed, fields=money).draft(self.standing, lambda _: True)
            entry = self.group.preview(draft, self.old)
        except LedgerError as error:
            if error.field == "sharers":
                self._verdict = inked(str(error), WARNING)
        else:
            names = {member.id: member.name for member in draft.newcomers}
            for part in entry.parts:
                name = names.get(part.member) or self.standing.name(part.member)
                shares[name] = entry.currency.format(part.share)
            sharing = counted(sum(1 for part in entry.parts if part.share), "person", "people")
            self._verdict = f"{sharing}, {entry.currency.label(entry.total)} in all"
        if self.text("split") != Split.EVEN and isinstance(self._verdict, str):
            self._verdict += ". Type a value on a member's row."
        self._sharers.show_shares(shares)

    def _keeps_amount(self) -> bool:
        """An edit that leaves the money alone keeps its odd cents, and must be shown so."""
        return bool(self.old) and self.text("amount") == self.before.fields["amount"]
