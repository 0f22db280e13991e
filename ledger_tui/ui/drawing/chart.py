"""Balances over time: a strip for each member, above its line when they are owed."""

import datetime
from bisect import bisect_right
from collections.abc import Mapping, Sequence

from textual.content import Content
from textual.geometry import Size

from ledger_tui.model.money import Currency
from ledger_tui.model.wording.date_words import short_date
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.cells import signed
from ledger_tui.ui.drawing.columns import AMOUNT, NAME, REST, Cell, Elastic, table
from ledger_tui.ui.drawing.ink import FAINT, OWED, OWES, muted

Timeline = Sequence[tuple[datetime.date, Mapping[str, int]]]
"""The balances at the end of some days, oldest first."""

# Braille has four rows of dots, and unlike the blocks it can hang from the top of a cell.
_RISING, _HANGING = " ⣀⣤⣶⣿", " ⠉⠛⠿⣿"
_DOTS = 4
_ANY_WIDTH = 1_000


def furthest_from_zero(timeline: Timeline) -> dict[str, int]:
    """Each member's largest debt or credit, the largest first."""
    peaks: dict[str, int] = {}
    for _, balances in timeline:
        for member, balance in balances.items():
            peaks[member] = max(peaks.get(member, 0), abs(balance))
    return dict(sorted((each for each in peaks.items() if each[1]), key=lambda each: -each[1]))


def chart(
    timeline: Timeline, members: Sequence[str], currency: Currency, name: Namer, size: Size
) -> list[Content]:
    """All members are on one scale. Each needs two lines, and the dates one more."""
    days = [day.toordinal() for day, _ in timeline]
    largest = max(abs(balances.get(each, 0)) for _, balances in timeline for each in members)
    depth = max((size.height - 1) // (2 * len(members)), 1)

    def strip(member: str, sign: int, level: int) -> Elastic:
        """The line of text that is `level` lines above the axis, or with `sign` -1, below it."""

        def draw(cells: int) -> Content:
            # A cell shows the balance at the end of its days, so the last one is the latest.
            span, drawn = days[-1] - days[0] + 1, []
            for cell in range(cells):
                last_day = days[0] + ((cell + 1) * span - 1) // cells
                balance = timeline[bisect_right(days, last_day) - 1][1].get(member, 0)
                dots = -(-balance * sign * depth * _DOTS // largest)  # Rounded up.
                dots = min(max(dots - level * _DOTS, 0), _DOTS)
                if (dots, sign, level) == (0, 1, 0):  # The axis.
                    drawn.append(("_", FAINT))
                else:
                    drawn.append((_RISING[dots], OWED) if sign > 0 else (_HANGING[dots], OWES))
            return Content.assemble(*drawn)

        return Elastic(_ANY_WIDTH, draw)

    def dates(cells: int) -> Content:
        first, last = (short_date(timeline[end][0]).strip() for end in (0, -1))
        return muted(first + last.rjust(cells - len(first)))

    blank = Content("")
    rows: list[list[Cell]] = []
    for member in members:
        latest = signed(timeline[-1][1].get(member, 0), currency)
        rows += ([blank, strip(member, 1, level)] for level in range(depth - 1, 0, -1))
        rows.append([Content(name(member)), strip(member, 1, 0), latest])
        rows += ([blank, strip(member, -1, level)] for level in range(depth))
    rows.append([blank, Elastic(_ANY_WIDTH, dates)])
    return table(rows, (NAME, REST, AMOUNT), size.width)
