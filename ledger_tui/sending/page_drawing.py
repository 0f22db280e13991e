"""The plan as boxes and arrows for the page, measured in pixels at a phone's width."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.diagram.ladder import Ladder, fans, ladders
from ledger_tui.model.diagram.lettering import full_names, short_names
from ledger_tui.model.diagram.scene import Circle, Scene, circles_of
from ledger_tui.model.settling.settlement import Settlement

WIDTH = 300
# A longer plan is easier to search as the list that stands over the drawing.
_MOST_TRANSFERS = 40
_ROW, _BOX_HEIGHT, _BOX_MARGIN = 21, 34, 5
_NARROWEST_BOX, _WIDEST_BOX = 56, 96
# The page cannot measure its text. These are generous widths for one character.
_DIGIT, _LETTER, _WIDE_LETTER = 7.6, 7.8, 13.0
_AROUND_AMOUNT = 20


class Bar(NamedTuple):
    name: str
    balance: int
    x: int
    y: int
    width: int
    height: int
    squeezed_to: int | None
    """The width to force on a name that might not fit."""


class Rung(NamedTuple):
    amount: str
    amount_x: int
    start: int
    head: int
    y: int


class CircleDrawing(NamedTuple):
    number: int
    height: int
    bars: Sequence[Bar]
    rungs: Sequence[Rung]


def drawings_of(plan: Settlement, standing: Standing) -> list[CircleDrawing]:
    """A drawing for each circle, or none where a drawing would not help."""
    if not 1 < len(plan.lines) <= _MOST_TRANSFERS:
        return []
    scene = Scene.of(standing.name, plan.currency, circles_of(plan.lines))
    longest = max(len(plan.currency.format(line.amount)) for line in plan.lines)
    lane = round(longest * _DIGIT) + _AROUND_AMOUNT
    names = full_names(scene, scene.people)
    return [_drawing(scene, circle, names, lane) for circle in scene.circles]


def _drawing(scene: Scene, circle: Circle, names: Mapping[str, str], lane: int) -> CircleDrawing:
    def box_width(ladder: Ladder) -> int:
        return min((WIDTH + lane) // ladder.column_count - lane, _WIDEST_BOX)

    fitting = [each for each in ladders(circle.arrows) if box_width(each) >= _NARROWEST_BOX]
    bars, rungs, top = [], [], 1
    for ladder in fitting[-1:] or fans(circle.arrows):
        width = box_width(ladder)
        room, pitch = width - 2 * _BOX_MARGIN, (WIDTH - 2 - width) // (ladder.column_count - 1)
        short = short_names(names, max(int(room / _LETTER), 5))
        lefts = {person: 1 + column * pitch for person, column in ladder.columns.items()}
        rows = ladder.rows(apart=2, clear=2, step=2)
        for person, (first, last) in ladder.spans(rows).items():
            y, height = top + first * _ROW, (last - first) * _ROW + _BOX_HEIGHT
            squeezed = room if _width_of(short[person]) > room else None
            balance = scene.balances[person]
            bars.append(Bar(short[person], balance, lefts[person], y, width, height, squeezed))
        for (payer, payee, amount), row in zip(ladder.rungs, rows, strict=True):
            way = 1 if lefts[payer] < lefts[payee] else -1
            start, head = lefts[payer] + width * (way > 0), lefts[payee] + width * (way < 0)
            middle, y = start + way * (pitch - width - 6) // 2, top + row * _ROW + _BOX_HEIGHT // 2
            rungs.append(Rung(scene.currency.format(amount), middle, start, head, y + 5))
        top += (max(rows) + 2) * _ROW
    return CircleDrawing(circle.number, top - 2 * _ROW + _BOX_HEIGHT + 1, bars, rungs)


def _width_of(name: str) -> float:
    return sum(
        _WIDE_LETTER
        if letter in "mwMW@…" or letter > "\u052f"
        else _LETTER * (1 + letter.isupper() / 3)
        for letter in name
        if cell_len(letter)
    )
