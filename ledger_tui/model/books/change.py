"""One user action: what it alters, and how the history lists it."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan

AS_IT_STANDS = 0
"""The answer that changes nothing, and after which its question is not asked again."""


@dataclass(frozen=True, slots=True)
class Action:
    """What one transaction does. An entry added under an id that exists is an edit."""

    summary: str
    members: Sequence[tuple[Member | None, Member | None]] = ()
    """Each member before and after; None where they do not exist."""
    added: Iterable[Entry] = ()
    """Read once, so that a large import need not be held in memory twice."""
    removed: Sequence[Entry] = ()
    currency: Currency | None = None
    """The group's new currency."""
    merges: Sequence[tuple[str, str]] = ()
    """Member ids: who is merged, and into whom."""
    rules: Mapping[str, Rule | None] = field(default_factory=dict)
    """By id; None removes one, with the bills that nobody has touched."""
    plans: Mapping[str, AgreedPlan | None] = field(default_factory=dict)
    """By currency code; None ends one."""
    chosen: Sequence[tuple[str, int]] = ()
    """Conflicts to settle: the key, and the number of the change whose side is kept."""
    overruled: Sequence[tuple[str, int]] = ()
    """Keys to put back as they were before the change with that number."""
    booked_to: Mapping[str, datetime.date] = field(default_factory=dict)
    """By rule id, the day up to which its bills now count."""
    released: Sequence[tuple[str, str]] = ()
    """Edited or deleted bills that are to follow their rule again: each id and `RULE/DATE`."""
    doubted: Sequence[tuple[str, str]] = ()
    """The ids of a new entry and of another copy's, which it may repeat."""
    answered: Mapping[str, int] = field(default_factory=dict)
    """By a question's id, the number of its answer, or `AS_IT_STANDS`."""
    source: str = ""
    """For an import: its format, then a line that tells it from unrelated files of that format."""
    automatic: bool = False
    """The program made this change by itself, so undo and redo pass over it."""
    yields: bool = False
    """If another copy changed the same keys meanwhile, its change wins without a question."""


class Author(NamedTuple):
    who: str
    """The name that other copies show."""
    program: str
    """Tells one open app or command from another."""
    strand: str = ""
    """The strand that a new change continues. See clock.py."""


class Change(NamedTuple):
    """A line of the history."""

    number: int
    time: datetime.datetime
    summary: str
    undone: bool
    author: Author
    size: int
    """How many entries and other things it touches."""
    received: bool
    """Whether it was made on another copy."""
