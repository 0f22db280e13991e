"""Painting a picture of debts in character cells."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise

from rich.cells import cell_len
from textual.content import Content

from ledger_tui.model.diagram.picture import Picture
from ledger_tui.model.diagram.scene import Highlight
from ledger_tui.model.diagram.shapes import Box, Frame, Point, Sketch, Wire, Words
from ledger_tui.ui.drawing.ink import FAINT, HEADING, KEY, MUTED, ink_of

_LIT = "$text-accent"
_PLAN = "$text-primary"
# Four corners, the two sides, and where a wire leaves to the right and to the left.
_THIN, _HEAVY, _DASHED = "╭╮╰╯─│├┤", "┏┓┗┛━┃┣┫", "╭╮╰╯╌╎"
_HEADS = {(1, 0): "▶", (-1, 0): "◀", (0, 1): "▼", (0, -1): "▲"}


class Canvas:
    """A painted picture. What is lit is drawn in heavy lines, so colour is never needed."""

    def __init__(
        self, picture: Picture, balances: Mapping[str, int], lit: Highlight, *, no_color: bool
    ) -> None:
        self._balances, self._lit, self._no_color = balances, lit, no_color
        self._rows: dict[int, dict[int, tuple[str, str]]] = defaultdict(dict)
        self._paint(picture.debts, FAINT, "")
        self._paint(picture.plan, _PLAN, "bold")

    def line(self, y: int) -> Content:
        row = self._rows[y]
        cells = (row.get(x, (" ", "")) for x in range(max(row, default=-1) + 1))
        runs = groupby(cells, key=lambda cell: cell[1])
        return Content.assemble(*(("".join(text for text, _ in run), ink) for ink, run in runs))

    def _paint(self, sketch: Sketch, wire_ink: str, label_ink: str) -> None:
        wires = []
        for x, y, shape in sketch.placed():
            match shape:
                case Wire():
                    wires.append((self._lit.lights(shape.arrow), x, y, shape))
                case Box():
                    self._box(x + shape.x, y + shape.y, shape)
                case Frame():
                    self._frame(x, y, shape)
                case Words():
                    self._put(x, y, shape.text, HEADING if shape.is_heading else MUTED)
        # Where wires cross, one passes over the other whole: a junction would suggest a debt.
        for is_lit in (False, True):
            for upright in (True, False):
                for _, x, y, wire in (each for each in wires if each[0] == is_lit):
                    strokes, ink = (_HEAVY, _LIT) if is_lit else (_THIN, wire_ink)
                    for across, down in _cells_along(wire, upright):
                        self._put(x + across, y + down, strokes[4 + upright], ink)
        for is_lit, x, y, wire in sorted(wires, key=lambda each: each[0]):
            self._ends(x, y, wire, _LIT if is_lit else MUTED if wire_ink == FAINT else wire_ink)
            across, down = wire.label_at
            self._put(x + across, y + down, wire.label, KEY if is_lit else label_ink)

    def _ends(self, x: int, y: int, wire: Wire, ink: str) -> None:
        (start, row), (turn, _) = wire.points[:2]
        leftward = turn < start
        edge = x + start + (1 if leftward else -1)
        side, side_ink = self._rows[y + row].get(edge, ("", ""))
        for strokes in (_THIN, _HEAVY):
            if side == strokes[5]:
                self._put(edge, y + row, strokes[6 + leftward], side_ink)
        before, head = wire.points[-2:]
        self._put(x + head[0], y + head[1], _HEADS[_direction(before, head)], ink)

    def _box(self, x: int, y: int, box: Box) -> None:
        balance, is_lit = self._balances.get(box.person, 0), box.person in self._lit.people
        ink = KEY if is_lit else f"bold {ink_of(balance)}"
        if box.look == "outlined":
            strokes, line_ink = (_HEAVY, _LIT) if is_lit else (_THIN, ink_of(balance))
            self._outline(x, y, box.width, box.height, strokes, line_ink)
        elif box.look == "filled":
            tint = "$success" if balance > 0 else "$error" if balance else "$foreground"
            ink = f"{ink} on $accent 30%" if is_lit else f"{ink} on {tint} 16%"
            ink = "bold reverse" if self._no_color else ink
            for row in range(box.height):
                self._put(x, y + row, " " * box.width, ink)
        if is_lit and box.look != "outlined":
            ink += " underline"
        indent = (box.width - cell_len(box.text)) // 2
        if box.look == "bare":  # It stands beside its arrow.
            spare = box.width - cell_len(box.text)
            indent = min(spare, 1) if box.x else max(spare - 1, 0)
        self._put(x + indent, y + (box.height - 1) // 2, box.text, ink)

    def _frame(self, x: int, y: int, frame: Frame) -> None:
        is_lit = frame.people == self._lit.people
        self._outline(x, y, frame.width, frame.height, _DASHED, _LIT if is_lit else FAINT)
        self._put(x + 2, y, f" {frame.title} ", KEY if is_lit else MUTED)

    def _outline(self, x: int, y: int, width: int, height: int, strokes: str, ink: str) -> None:
        self._put(x, y, strokes[0] + strokes[4] * (width - 2) + strokes[1], ink)
        self._put(x, y + height - 1, strokes[2] + strokes[4] * (width - 2) + strokes[3], ink)
        for row in range(y + 1, y + height - 1):
            self._rows[row][x] = self._rows[row][x + width - 1] = (strokes[5], ink)

    def _put(self, x: int, y: int, text: str, ink: str) -> None:
        """A name stays whole in its first cell, as its characters may be wide or may combine."""
        row, width = self._rows[y], cell_len(text)
        is_simple = width == len(text) and all(cell_len(each) == 1 for each in set(text))
        pieces = text if is_simple else [text, *[""] * (width - 1)][:width]
        for at, piece in enumerate(pieces, x):
            row[at] = (piece, ink)


def _direction(start: Point, end: Point) -> Point:
    return (end[0] > start[0]) - (end[0] < start[0]), (end[1] > start[1]) - (end[1] < start[1])


def _cells_along(wire: Wire, upright: bool) -> Iterator[Point]:
    for (x, y), (to_x, to_y) in pairwise(wire.points):
        if upright and x == to_x:
            yield from ((x, row) for row in range(min(y, to_y), max(y, to_y) + 1))
        elif not upright and y == to_y:
            yield from ((column, y) for column in range(min(x, to_x), max(x, to_x) + 1))
