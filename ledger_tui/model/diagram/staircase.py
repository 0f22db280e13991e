"""People down a diagonal, for debts that would cross in any other drawing.

    Cai ──11.56───21.35
            ▼       │
           Dan ───21.65
                    ▼
                   Eve

Each person has a row, on which their debts leave, and a column, on which what they are owed
arrives. An amount stands where the two meet. So there is one place for every pair, and the drawing
grows with the people and not with the debts.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ledger_tui.model.diagram.scene import Arrow, people_of
from ledger_tui.model.diagram.shapes import Box, Pen, Shape, Sketch, Wire


def staircase_sketch(arrows: Sequence[Arrow], order: Sequence[str], pen: Pen) -> Sketch:
    """Each column stands as far left as the things already in its rows allow."""
    border, gap = pen.border, max(pen.slack, 1)
    row_of = {person: border + step * (2 + border + pen.air) for step, person in enumerate(order)}
    arriving = defaultdict(list)
    for arrow in arrows:
        arriving[arrow.payee].append(arrow)
    free_from: Counter[int] = Counter()
    boxes, axes, axis = {}, {}, -2
    for person in order:
        y, width = row_of[person], pen.box_width(person)
        box_rows = range(y - border, y + border + 1)
        labels = {row_of[arrow.payer]: len(pen.label(arrow)) for arrow in arriving[person]}
        column = dict.fromkeys(range(min([y, *labels]), max([y, *labels]) + 1), 1) | labels
        least_x = max(free_from[row] for row in box_rows)
        # A long name reaches left of its column, where the staircase has room.
        overhang = min(width // 2, 2 + border + pen.air)
        starts = (free_from[row] + length // 2 for row, length in column.items())
        axis = axes[person] = max(axis + 2, least_x + overhang, *starts)
        x = max(least_x, axis + overhang + width % 2 - width)
        boxes[person] = Box(
            person, pen.names[person], x, y - border, width, len(box_rows), pen.look
        )
        for row, length in column.items():
            free_from[row] = axis - length // 2 + length + gap
        for row in box_rows:
            free_from[row] = x + width + gap

    shapes: list[Shape] = [*boxes.values()]
    for arrow in arrows:
        payer, x, label = boxes[arrow.payer], axes[arrow.payee], pen.label(arrow)
        y, end = row_of[arrow.payer], row_of[arrow.payee]
        start, head = (payer.x + payer.width, end - 1 - border)
        if end < y:
            start, head = payer.x - 1, end + 1 + border
        shapes.append(Wire(arrow, [(start, y), (x, y), (x, head)], label, (x - len(label) // 2, y)))
    return Sketch(max(free_from.values()) - gap, max(row_of.values()) + 1 + border, shapes)


def downhill(arrows: Sequence[Arrow]) -> list[str]:
    """An order of the people in which most arrows point down: Eades, Lin and Smyth's rule."""
    waiting, left = people_of(arrows), list(arrows)
    top: list[str] = []
    bottom: list[str] = []
    while waiting:
        out, into = Counter(a.payer for a in left), Counter(a.payee for a in left)
        sinks = [person for person in waiting if not out[person]]
        if sinks:
            bottom.append(chosen := max(sinks, key=into.__getitem__))
        else:
            top.append(chosen := max(waiting, key=lambda p: (not into[p], out[p] - into[p])))
        waiting.remove(chosen)
        left = [arrow for arrow in left if chosen not in arrow[:2]]
    return top + bottom[::-1]
