"""One member's side of the books."""

from typing import NamedTuple

from ledger_tui.model.entries.entry import Entry


class StatementLine(NamedTuple):
    entry: Entry
    net: int
    balance: int
    """The member's balance after this entry."""
