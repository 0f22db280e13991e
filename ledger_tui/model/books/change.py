"""One user action: what it alters, and how the history lists it."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency


@dataclass(frozen=True, slots=True)
class Action:
    """What one transaction does. An edit removes an entry and adds one with the same id."""

    summary: str
    members: Sequence[tuple[Member | None, Member | None]] = ()
    """Each member before and after; None where they do not exist."""
    added: Sequence[Entry] = ()
    removed: Sequence[Entry] = ()
    currency: Currency | None = None
    """The group's new currency."""


@dataclass(frozen=True, slots=True)
class Change:
    """A line of the history."""

    number: int
    time: datetime.datetime
    summary: str
    undone: bool
    author: str
    """Tells one open app or command from another; it does not identify a person."""
