"""Something that two copies of a group changed differently."""

from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from ledger_tui.model.books.change import Change
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.member import derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan

SideValue = Entry | Rule | AgreedPlan | Currency | Decimal | str | int | None


class Subject(StrEnum):
    ANSWER = "answer"
    ENTRY = "entry"
    MEMBER = "member"
    PLAN = "plan"
    RULE = "rule"
    SETTING = "setting"


class Side(NamedTuple):
    change: Change
    value: SideValue
    """None if that change deleted it."""
    origin: Change
    """The change that first gave it this value. An undo that brings it back is not its author."""


class Conflict(NamedTuple):
    key: str
    subject: Subject
    about: str
    """The id of the entry, member or rule, or the plan's currency code."""
    field: str
    """For a conflict about a member, which of their fields."""
    sides: tuple[Side, ...]
    """The first is the one that every copy shows until someone chooses."""

    @property
    def id(self) -> str:
        """The id that the shell shows: the entry's or rule's own, or else one made from the key."""
        has_one = self.subject in (Subject.ENTRY, Subject.RULE)
        return self.about if has_one else derived_id(self.key)

    @property
    def is_part_of_a_plan(self) -> bool:
        """Whether it is a plan, a conversion or a rounding. Those are chosen together."""
        kinds = {side.value.kind for side in self.sides if isinstance(side.value, Entry)}
        return self.subject is Subject.PLAN or any(kind.is_adjustment for kind in kinds)
