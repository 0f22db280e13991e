"""Balances over time: a strip for each member, above its line when they are owed."""

import datetime
from bisect import bisect_right
from collections.abc import Mapping, Sequence

from textual.content import Content

from ledger_tui.model.money import Currency
from ledger_tui.model.wording.dates import short_date
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.cells import signed
from ledger_tui.ui.drawing.columns import AMOUNT, NAME, REST, Cell, Elastic, table
from ledger_tui.ui.drawing.ink import FAINT, OWED, OWES, inked, muted

Timeline = Sequence[tuple[datetime.date, Mapping[str, int]]]
"""The balances at the end of some days, oldest first."""

_EIGHTHS = " ▁▂▃▄▅▆▇█"
_ANY_WIDTH = 1_000


def furthest_from_zero(timeline: Timeline) -> dict[str, int]:
    """Each member's largest debt or credit, the largest first."""
    peaks: dict[str, int] = {}
    for _, balances in timeline:
        for member, balance in balances.items():
            peaks[member] = max(peaks.get(member, 0), abs(balance))
    return dict(sorted((each for each in peaks.items() if each[1]), key=lambda each: -each[1]))


def chart(
    timeline: Timeline, members: Sequence[str], currency: Currency, name: Namer, width: int
) -> list[Content]:
    """Two lines for each member, all on one scale, and the dates under them."""
    days = [day.toordinal() for day, _ in timeline]
    largest = max(abs(balances.get(each, 0)) for _, balances in timeline for each in members)

    def strip(member: str, sign: int) -> Elastic:
        def draw(cells: int) -> Content:
            # A cell shows the balance at the end of its days, so the last one is today's.
            span = days[-1] - days[0] + 1
            ends = (days[0] + ((cell + 1) * span - 1) // cells for cell in range(cells))
            balances = (timeline[bisect_right(days, end) - 1][1].get(member, 0) for end in ends)
            heights = [max(-(-each * sign * 8 // largest), 0) for each in balances]
            return Content.assemble(*map(_above if sign > 0 else _below, heights))

        return Elastic(_ANY_WIDTH, draw)

    def dates(cells: int) -> Content:
        first, last = (short_date(timeline[end][0]).strip() for end in (0, -1))
        return muted(first + last.rjust(cells - len(first)))

    rows: list[list[Cell]] = []
    for member in members:
        now = signed(timeline[-1][1].get(member, 0), currency)
        rows += [[Content(name(member)), strip(member, 1), now], [Content(""), strip(member, -1)]]
    rows.append([Content(""), Elastic(_ANY_WIDTH, dates)])
    return table(rows, (NAME, REST, AMOUNT), width)


def _above(eighths: int) -> Content:
    return inked(_EIGHTHS[eighths], OWED) if eighths else inked("_", FAINT)


def _below(eighths: int) -> Content:
    # No blocks hang from the top of a cell in eighths, so the empty part is drawn in reverse.
    return inked(_EIGHTHS[8 - eighths], f"{OWES} reverse") if eighths else Content(" ")
