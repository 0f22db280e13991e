"""One user action: what it alters, and how the history lists it."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import AcceptedPlan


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
    """By id; None stops one."""
    plans: Mapping[str, AcceptedPlan | None] = field(default_factory=dict)
    """By currency code; None ends one."""
    chosen: Sequence[tuple[str, int]] = ()
    """Conflicts to settle: the key, and the number of the change whose side is kept."""
    source: str = ""
    """Of an import: its format, and on a second line what tells it from other files of it."""
    automatic: bool = False
    """Nobody asked for it, so it takes neither their next undo nor their redo."""


class Author(NamedTuple):
    who: str
    """The name that other copies show."""
    program: str
    """Tells one open app or command from another."""


@dataclass(frozen=True, slots=True)
class Change:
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
