"""Choosing how much of a scene fits the space: all of it, the plan alone, or one circle."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ledger_tui.model.diagram.picture import Layouts, Picture
from ledger_tui.model.diagram.scene import Scene

_MOST_AT_ONCE = 80
# More people than this are easier to read a circle at a time than as lists of arrows.
_MOST_IN_LISTS = 20
_KEPT = 16


class Fitted(NamedTuple):
    scene: Scene
    picture: Picture | None
    """None if the room is too narrow for any."""


class Fitting:
    """It keeps the layouts that it has made, so only one thread may use it at a time."""

    def __init__(self, scene: Scene, *, plan_first: bool = False) -> None:
        """With `plan_first`, the debts are left out wherever they would crowd the plan."""
        self.scene = scene
        self._with_debts = (True, False) if plan_first and scene.debts else (True,)
        self._layouts = lru_cache(_KEPT)(self._lay_out)
        self.fitted = lru_cache(_KEPT)(self._fit)

    def _fit(self, width: int, height: int, circle: int) -> Fitted:
        """The fullest view that fits without scrolling, or else the smallest.

        `circle` is an index.
        """
        for part, with_debts in self._attempts(circle):
            layouts = self._layouts(part, with_debts)
            picture = layouts.picture(width, height)
            may_drop_debts = with_debts and not self._with_debts[-1]
            is_large = part is None and len(self.scene.balances) > _MOST_IN_LISTS
            is_crowded = picture and picture.repeats_names and (may_drop_debts or is_large)
            if picture and picture.fits and not is_crowded:
                break
        return Fitted(layouts.scene, picture)

    def _attempts(self, circle: int) -> Iterator[tuple[int | None, bool]]:
        has_parts = len(self.scene.circles) > 1
        if not has_parts or len(self.scene.balances) <= _MOST_AT_ONCE:
            yield from ((None, with_debts) for with_debts in self._with_debts)
        if has_parts:
            yield from ((circle, with_debts) for with_debts in self._with_debts)

    def _lay_out(self, circle: int | None, with_debts: bool) -> Layouts:
        scene = self.scene if circle is None else self.scene.one_circle(circle)
        return Layouts(scene if with_debts else scene.plan_alone())
