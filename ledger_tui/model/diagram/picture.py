"""Fitting the direct debts and the plan into a room of so many cells.

Each side can be drawn in several ways, from outlined boxes with whole names down to lists of
arrows. Every way has a cost, and so has scrolling. The cheapest pair that fits the width wins.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from textwrap import wrap
from typing import NamedTuple

from ledger_tui.model.diagram.ladder import Ladder, fans, ladders
from ledger_tui.model.diagram.lettering import amounts_of, full_names, short_names
from ledger_tui.model.diagram.scene import OTHERS, Arrow, Scene, connected, largest, people_of
from ledger_tui.model.diagram.shapes import (
    Look,
    Pen,
    Sketch,
    flowed,
    framed,
    ladder_sketches,
    together,
    words,
)
from ledger_tui.model.diagram.staircase import downhill, staircase_sketch
from ledger_tui.model.text import counted

# A cost, a look, the slack around amounts, and the cells for a name.
_PENS: Sequence[tuple[int, Look, int, int]] = (
    (-1, "outlined", 5, 24),
    (0, "outlined", 2, 20),
    (1, "outlined", 1, 14),
    (3, "filled", 1, 20),
    (4, "filled", 1, 10),
    (5, "filled", 0, 12),
    (7, "filled", 0, 7),
    (8, "filled", -1, 8),
    (10, "filled", -1, 5),
)
_LEFTWARD_COST, _STAIRCASE_COST, _FANS_COST = 1, 5, 16
_MIXED_LOOKS_COST, _STACKED_COST, _SCROLLING_COST = 2, 6, 40
_MOST_STEPS = 40
_MOST_ON_LADDERS = 80
_WIDEST_GUTTER = 10
_HOW_TO_READ = "Go across from who owes to the amount, then follow its arrow."
_ABOUT_THE_REST = "(rest) is everyone outside this circle, netted."


_Arrange = Callable[[int, int], tuple[Sketch, Sketch]]


class Picture(NamedTuple):
    debts: Sketch
    plan: Sketch
    """Both are placed from the picture's top left corner."""
    fits: bool
    """If not, it is taller than the room. It is never wider."""
    repeats_names: bool
    """Whether a side is only lists of arrows, with no one place for each person."""

    @property
    def width(self) -> int:
        return max(self.debts.width, self.plan.width)

    @property
    def height(self) -> int:
        return max(self.debts.height, self.plan.height)


class _Way(NamedTuple):
    """One way to draw either the debts or the plan."""

    cost: int
    pen: Pen
    draw: Callable[[int, int], Sketch]
    """Given a width and a height to aim for."""
    note: str = ""
    repeats_names: bool = False


class Layouts:
    """The ways to draw a scene. Make one for each scene, and ask it for each size."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._circles = [(each, tuple(largest(each.arrows))) for each in scene.circles]
        arrows = [*(scene.debts or ()), *(a for _, drawn in self._circles for a in drawn)]
        names, amounts = full_names(scene, people_of(arrows)), amounts_of(scene, arrows)
        self._has_others = OTHERS in names
        self._pens = [
            (cost, Pen(look, slack, short_names(names, width), amounts))
            for cost, look, slack, width in _PENS
        ]
        self._plans = list(self._plan_ways())
        self._debts = list(self._debt_ways(scene.debts)) if scene.debts else []

    def picture(self, width: int, height: int) -> Picture | None:
        """None if even the narrowest way is too wide."""
        best: tuple[int, Picture] | None = None
        for cost, repeats_names, arrange in sorted(self._arrangements(), key=lambda each: each[0]):
            if best and best[0] <= cost:
                break
            debts, plan = arrange(width, height)
            overflow = max(debts.height, plan.height) - height
            cost += _SCROLLING_COST + overflow // 3 if overflow > 0 else 0
            if max(debts.width, plan.width) <= width and (not best or cost < best[0]):
                best = cost, Picture(debts, plan, overflow <= 0, repeats_names)
        return best[1] if best else None

    def _arrangements(self) -> Iterator[tuple[int, bool, _Arrange]]:
        for plan in self._plans:
            if not self._debts:
                yield plan.cost, plan.repeats_names, partial(self._alone, plan)
            for debts in self._debts:
                is_mixed = (debts.pen.border, debts.pen.air) != (plan.pen.border, plan.pen.air)
                cost = debts.cost + plan.cost + _MIXED_LOOKS_COST * is_mixed
                repeats = debts.repeats_names or plan.repeats_names
                yield cost, repeats, partial(self._side_by_side, debts, plan)
                yield cost + _STACKED_COST, repeats, partial(self._stacked, debts, plan)

    # Putting the two sides together

    def _alone(self, plan: _Way, width: int, height: int) -> tuple[Sketch, Sketch]:
        return together(), _with_note(plan.draw(width, height), plan.note, height)

    def _side_by_side(
        self, debts: _Way, plan: _Way, width: int, height: int
    ) -> tuple[Sketch, Sketch]:
        room = min(width - 1 - plan.draw(0, height).width, width * 2 // 3)
        left = _headed(self._debts_heading(), debts, room, height)
        right = _headed(
            self._plan_heading(follows_debts=True), plan, width - 1 - left.width, height
        )
        gutter = min(max((width - left.width - right.width) * 2 // 3, 1), _WIDEST_GUTTER)
        return left, together((left.width + gutter, 0, right))

    def _stacked(self, debts: _Way, plan: _Way, width: int, height: int) -> tuple[Sketch, Sketch]:
        """The plan goes on top, where it is seen without scrolling."""
        upper = _headed(self._plan_heading(follows_debts=False), plan, width, 0)
        lower = _headed(self._debts_heading(), debts, width, height - upper.height - 1)
        return together((0, upper.height + 1, lower)), upper

    def _debts_heading(self) -> str:
        drawn, count = len(self.scene.debts or ()), self.scene.debt_count
        if drawn < count:
            return f"The largest {drawn} of {count:,} debts"
        return "This circle's debts" if self.scene.of_circles else counted(count, "direct debt")

    def _plan_heading(self, *, follows_debts: bool) -> str:
        if not self._circles:
            return "No transfers"
        transfers = counted(sum(len(circle.arrows) for circle, _ in self._circles), "transfer")
        if self.scene.replanned:
            return "The plan"
        if self.scene.caveat or not follows_debts:
            return f"{transfers} in {'this circle' if self.scene.of_circles else 'the plan'}"
        return f"{'become' if self.scene.debt_count > 1 else 'becomes'} {transfers}"

    # The ways to draw each side

    def _debt_ways(self, arrows: Sequence[Arrow]) -> Iterator[_Way]:
        rest = f"{self.scene.caveat} {_ABOUT_THE_REST * self._has_others}".strip()
        if len(people_of(arrows)) <= _MOST_ON_LADDERS:
            for extra, chosen in _ladder_choices(connected(arrows)):
                for cost, pen in self._pens:
                    draw = partial(
                        flowed, ladder_sketches(chosen, pen), gap=1 - pen.border + pen.air
                    )
                    yield _Way(cost + extra, pen, draw, rest)
        if len(people_of(arrows)) <= _MOST_STEPS:
            order = downhill(arrows)
            for cost, pen in self._pens:
                draw = partial(flowed, [staircase_sketch(arrows, order, pen)], gap=0)
                yield _Way(cost + _STAIRCASE_COST, pen, draw, f"{_HOW_TO_READ} {rest}")
        for cost, pen in self._bare_pens():
            draw = partial(flowed, ladder_sketches(fans(arrows), pen), gap=1)
            yield _Way(cost + _FANS_COST, pen, draw, rest, repeats_names=True)

    def _plan_ways(self) -> Iterator[_Way]:
        note = ""
        if self.scene.replanned:
            note = f"{counted(self.scene.replanned, 'other')} would get a new plan."
        if any(len(drawn) < len(circle.arrows) for circle, drawn in self._circles):
            note = "Only the largest transfers are drawn."
        for extra, chosen in _ladder_choices([drawn for _, drawn in self._circles]):
            for cost, pen in self._pens:
                insides = [[each] for each in ladder_sketches(chosen, pen)]
                yield _Way(cost + extra, pen, partial(self._framed, insides, pen), note)
        for cost, pen in self._bare_pens():
            insides = [ladder_sketches(fans(drawn), pen) for _, drawn in self._circles]
            draw = partial(self._framed, insides, pen)
            yield _Way(cost + _FANS_COST, pen, draw, note, repeats_names=True)

    def _bare_pens(self) -> list[tuple[int, Pen]]:
        return [(cost, pen._replace(look="bare")) for cost, pen in self._pens if not pen.border]

    def _framed(self, insides: list[list[Sketch]], pen: Pen, width: int, height: int) -> Sketch:
        margin = (pen.slack > 0) + 2 * pen.air
        inner = [flowed(each, width - 2 - 2 * margin, height - 2, gap=1) for each in insides]
        least = min((each.width for each in inner), default=0) + 2 + 2 * margin
        frames = [
            framed(inside, self._title(circle.number), frozenset(people_of(drawn)), margin, least)
            for inside, (circle, drawn) in zip(inner, self._circles, strict=True)
        ]
        return flowed(frames, width, height, gap=pen.air)

    def _title(self, number: int) -> str:
        of = f" of {self.scene.of_circles:,}" if self.scene.of_circles >= max(number, 2) else ""
        return f"Circle {number:,}{of}" if number else "Way to leave"


def _ladder_choices(groups: Sequence[tuple[Arrow, ...]]) -> Iterator[tuple[int, list[Ladder]]]:
    """A ladder for every group, with a cost: the straightest, and the narrowest if they differ."""
    found = []
    for arrows in groups:
        if not (each := ladders(arrows)):
            return
        found.append(each)
    yield 0, [each[-1] for each in found]
    if any(each[1:] for each in found):
        yield _LEFTWARD_COST, [each[0] for each in found]


def _headed(heading: str, way: _Way, width: int, height: int) -> Sketch:
    body = way.draw(width, height - 1)
    top = 2 if body.height + 2 <= height or body.height >= height else 1
    whole = together((0, 0, words(heading, is_heading=True)), (0, top, body))
    return _with_note(whole, way.note, height)


def _with_note(sketch: Sketch, note: str, height: int) -> Sketch:
    """A note is not worth scrolling for: it is left out if it alone would not fit."""
    lines = wrap(note, max(sketch.width, 12))
    if not lines or sketch.height <= height <= sketch.height + len(lines):
        return sketch
    top = sketch.height + 1
    return together((0, 0, sketch), *((0, top + y, words(line)) for y, line in enumerate(lines)))
