"""What a filter found."""

import datetime
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.money import Currency

Totals = Mapping[tuple[Kind, Currency], int]


class Selection(NamedTuple):
    contents: Sequence[int]
    """The entries' content numbers, newest first. `Records.selected` reads them."""
    totals: Totals
    standing: Standing
    """Where the group stood at the end of `on`, or else where it stands now."""
    on: datetime.date | None
