"""What a new bill can take from before: the members' usual shares, or a bill with the same note."""

from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Split
from ledger_tui.model.text import fold
from ledger_tui.model.typed.arithmetic import number_text
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_names import People
from ledger_tui.model.typed.typed_shares import usual_weights
from ledger_tui.model.wording.sentences import listing
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.widgets.fields import Field

_UNITS = {Split.SHARES: "×", Split.PERCENT: "%"}


class Sharing(NamedTuple):
    split: Split
    people: People

    def is_like(self, other: "Sharing") -> bool:
        return self.split is other.split and dict(self.people) == dict(other.people)

    @property
    def words(self) -> str:
        """`Ana 2× and Ben 1×`."""
        unit = _UNITS.get(self.split, "")
        return listing([f"{clipped(who, 12)} {value}{unit}".strip() for who, value in self.people])


def usual_sharing(standing: Standing) -> Sharing:
    split, weights = usual_weights([member.id for member in standing.current], standing.members)
    even = split is Split.EVEN
    return Sharing(split, [(standing.name(m), "" if even else number_text(n)) for m, n in weights])


def sharing_of(bill: Entry, standing: Standing) -> Sharing | None:
    """How a bill was split, if a new one can be split likewise."""
    terms, people = bill.as_typed(), TypedEntry.of(bill, standing).sharers
    if terms.items or any(standing.members[member].left for member, _ in terms.weights):
        return None
    shares = [part.share for part in bill.parts if part.share]
    if not bill.terms and shares and max(shares) - min(shares) <= 1:
        # An imported bill keeps only its amounts, even if it was split evenly.
        return Sharing(Split.EVEN, [(name, "") for name, _ in people])
    return Sharing(terms.split, people)


class Note(Field):
    """It suggests earlier notes. Only → takes one, as a new note may well begin like an old one."""

    def __init__(self, group: Group) -> None:
        self._records = group.records
        self._earlier = {fold(note): note for note in group.records.notes()}
        super().__init__(completer=self._suggested, joiner=" ")

    def _suggested(self, text: str) -> str:
        start = fold(text)
        if not start or start in self._earlier:
            return text
        return next((note for key, note in self._earlier.items() if key.startswith(start)), text)

    def complete(self) -> bool:
        return False

    def last_bill(self) -> Entry | None:
        """The newest bill that had this note."""
        is_known = fold(self.value) in self._earlier
        return self._records.last_with_note(self.value) if is_known else None
