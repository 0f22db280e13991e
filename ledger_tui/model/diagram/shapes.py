"""Shapes on a grid of character cells, and the ways to put them together."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from rich.cells import cell_len

from ledger_tui.model.diagram.ladder import Ladder
from ledger_tui.model.diagram.scene import Arrow

Point = tuple[int, int]
Look = Literal["outlined", "filled", "bare"]
_COLUMN_GAP = 2


class Box(NamedTuple):
    """A person. A bare one is only a name, which may stand in the drawing more than once."""

    person: str
    text: str
    x: int
    y: int
    width: int
    height: int
    look: Look


class Wire(NamedTuple):
    """An arrow, from the cell beside its payer, by any corner, to the cell of its head."""

    arrow: Arrow
    points: Sequence[Point]
    label: str
    label_at: Point


class Frame(NamedTuple):
    """The line around a circle."""

    title: str
    people: frozenset[str]
    width: int
    height: int


class Words(NamedTuple):
    text: str
    is_heading: bool = False


Shape = Box | Wire | Frame | Words


class Sketch(NamedTuple):
    """Shapes, and smaller sketches at offsets."""

    width: int
    height: int
    shapes: Sequence[Shape] = ()
    parts: Sequence[tuple[int, int, Sketch]] = ()

    def placed(self, x: int = 0, y: int = 0) -> Iterator[tuple[int, int, Shape]]:
        """Every shape, with the offset to add to its own coordinates."""
        yield from ((x, y, shape) for shape in self.shapes)
        for across, down, part in self.parts:
            yield from part.placed(x + across, y + down)


class Pen(NamedTuple):
    """How much space a drawing may use."""

    look: Look
    slack: int
    """Space around amounts: 0 is `─9.50─▶`, 2 is `── 9.50 ──▶`. At -1 names have no margins."""
    names: Mapping[str, str]
    amounts: Mapping[Arrow, str]

    @property
    def border(self) -> int:
        return int(self.look == "outlined")

    @property
    def air(self) -> int:
        """The extra row and margin that the most generous pen leaves around people."""
        return int(self.slack > 2)

    def box_width(self, person: str) -> int:
        return cell_len(self.names[person]) + 2 * ((self.slack >= 0) + self.border + self.air)

    def label(self, arrow: Arrow) -> str:
        return f" {self.amounts[arrow]} " if self.slack > 0 else self.amounts[arrow]


def ladder_sketches(ladders: Sequence[Ladder], pen: Pen) -> list[Sketch]:
    """They share their widths, so that they line up one under another."""
    widths: dict[int, int] = {}
    for ladder in ladders:
        for person, column in ladder.columns.items():
            widths[column] = max(widths.get(column, 0), pen.box_width(person))
    label_width = max((len(pen.label(rung)) for each in ladders for rung in each.rungs), default=0)
    return [_ladder_sketch(ladder, pen, widths, label_width) for ladder in ladders]


def _ladder_sketch(ladder: Ladder, pen: Pen, widths: Mapping[int, int], label_width: int) -> Sketch:
    border, dashes = pen.border, max(pen.slack, 1)
    lane = label_width + 2 * dashes + 1
    lefts = [sum(widths[c] + lane for c in range(at)) for at in range(ladder.column_count)]
    apart = 1 if pen.look == "bare" else 2 + border + pen.air
    rows = ladder.rows(apart, clear=2 + pen.air, step=1 + pen.air)
    boxes = {}
    for person, (top, bottom) in ladder.spans(rows).items():
        at, height = ladder.columns[person], bottom - top + 1 + 2 * border
        look = "filled" if pen.look == "bare" and height > 1 else pen.look
        boxes[person] = Box(person, pen.names[person], lefts[at], top, widths[at], height, look)
    wires = []
    for rung, row in zip(ladder.rungs, rows, strict=True):
        payer, payee, label, y = boxes[rung.payer], boxes[rung.payee], pen.label(rung), row + border
        if payer.x < payee.x:
            start, head = payer.x + payer.width, payee.x - 1
            label_end = start + dashes + label_width
        else:
            start, head = payer.x - 1, payee.x + payee.width
            label_end = payer.x - dashes
        wires.append(Wire(rung, [(start, y), (head, y)], label, (label_end - len(label), y)))
    width = max(box.x + box.width for box in boxes.values())
    return Sketch(width, max(rows) + 1 + 2 * border, [*boxes.values(), *wires])


def together(*parts: tuple[int, int, Sketch]) -> Sketch:
    width = max((x + part.width for x, _, part in parts), default=0)
    return Sketch(width, max((y + part.height for _, y, part in parts), default=0), (), parts)


def words(text: str, *, is_heading: bool = False) -> Sketch:
    return Sketch(cell_len(text), 1, [Words(text, is_heading)])


def framed(inner: Sketch, title: str, people: frozenset[str], margin: int, least: int) -> Sketch:
    """At least `least` wide, with `margin` cells at each side of what it holds."""
    width, height = max(inner.width + 2 + 2 * margin, len(title) + 5, least), inner.height + 2
    return Sketch(width, height, [Frame(title, people, width, height)], [(1 + margin, 1, inner)])


def flowed(parts: Sequence[Sketch], width: int, height: int, gap: int) -> Sketch:
    """Down the page, `gap` rows apart, in as few even columns as bring them within the height."""
    pitch = max((part.width for part in parts), default=0) + _COLUMN_GAP

    def places(depth: int) -> list[tuple[int, int, Sketch]]:
        placed, x, y = [], 0, 0
        for part in parts:
            if y and y + part.height > depth:
                x, y = x + pitch, 0
            placed.append((x, y, part))
            y += part.height + gap
        return placed

    def columns(depth: int) -> int:
        return len({x for x, _, _ in places(depth)})

    wanted = min(columns(height), max((width + _COLUMN_GAP) // pitch, 1))
    depths = range(sum(part.height + gap for part in parts))
    return together(*places(bisect_left(depths, True, key=lambda depth: columns(depth) <= wanted)))
