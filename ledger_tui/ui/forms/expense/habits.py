"""What a new bill can take from before: the members' usual shares, or a bill with the same note."""

from functools import partial
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Split
from ledger_tui.model.text import fold
from ledger_tui.model.typed.arithmetic import number_text
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_names import People, completed_from
from ledger_tui.model.typed.typed_shares import usual_weights
from ledger_tui.model.wording.sentences import listing
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.expense.sharers import UNITS
from ledger_tui.ui.widgets.fields import Field


class TypedSharing(NamedTuple):
    split: Split
    people: People

    def is_like(self, other: "TypedSharing") -> bool:
        return self.split is other.split and dict(self.people) == dict(other.people)

    @property
    def words(self) -> str:
        """`Ana 2× and Ben 1×`."""
        unit = UNITS.get(self.split, "")
        return listing([f"{clipped(who, 12)} {value}{unit}".strip() for who, value in self.people])


def usual_sharing(standing: Standing) -> TypedSharing:
    split, weights = usual_weights([member.id for member in standing.current], standing.members)
    even = split is Split.EVEN
    return TypedSharing(
        split, [(standing.name(m), "" if even else number_text(n)) for m, n in weights]
    )


def sharing_of(bill: Entry, standing: Standing) -> TypedSharing | None:
    """How a bill was split, if a new one can be split likewise."""
    terms, people = bill.as_typed(), TypedEntry.of(bill, standing).sharers
    if terms.items or any(standing.members[member].left for member, _ in terms.weights):
        return None
    shares = [part.share for part in bill.parts if part.share]
    if not bill.terms and shares and max(shares) - min(shares) <= 1:
        # An imported bill keeps only its amounts, even if it was split evenly.
        return TypedSharing(Split.EVEN, [(name, "") for name, _ in people])
    return TypedSharing(terms.split, people)


class _Note(Field):
    def complete(self) -> bool:
        """Only → takes the suggestion, as a new note may well begin like an old one."""
        return False


class LastBill:
    """The Note and Category fields, and what the newest bill with the same note suggests."""

    def __init__(self, group: Group) -> None:
        self._group, self._notes = group, {fold(note): note for note in group.records.notes()}
        self.note = _Note(completer=self._suggested, joiner=" ")
        self.category = Field(completer=partial(completed_from, options=group.records.categories()))
        self.sharing: TypedSharing | None = None
        self._note_seen = self._category_offered = ""

    def _suggested(self, text: str) -> str:
        if not (start := fold(text)) or start in self._notes:
            return text
        return next((note for key, note in self._notes.items() if key.startswith(start)), text)

    def category_remark(self) -> str:
        return "as last time" if self.category.value == self._category_offered != "" else ""

    def follow_the_note(self) -> None:
        """Its category is filled in. Its split would move money, so that waits for a key."""
        if (note := self.note.value) == self._note_seen:
            return
        bill = self._group.records.last_with_note(note) if fold(note) in self._notes else None
        self._note_seen = note
        self.sharing = sharing_of(bill, self._group.standing) if bill else None
        if self.category.value == self._category_offered:
            self._category_offered = bill.category if bill else ""
            self.category.put(self._category_offered)
