"""People as upright bars in a few columns, and every arrow as a straight rung between two bars.

    Dan ── 239.78 ─▶ ┐
                     │ Ana
        ┌─ 426.49 ─▶ ┘
    Zoé │
        └─ 414.49 ─▶ Ben

No rung crosses a bar or another rung, so each has its own amount and its own arrowhead. A circle
of a plan is a tree, which always has such a drawing, and usually in two columns.

The search goes down the page. A bar is open from its first rung to its last, and a rung can join
two open bars only if no other stands between them.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ledger_tui.model.diagram.scene import Arrow, people_of

_MOST_COLUMNS = 5
_MOST_RUNGS = 60
_STEPS_FOR_EACH_WIDTH = 250

_Open = tuple[str | None, ...]
"""For each column, whose bar is open in it."""


class Ladder(NamedTuple):
    columns: Mapping[str, int]
    rungs: Sequence[Arrow]
    """From the top down."""

    @property
    def column_count(self) -> int:
        return max(self.columns.values()) + 1

    @property
    def leftward(self) -> int:
        return sum(self.columns[payer] > self.columns[payee] for payer, payee, _ in self.rungs)

    def rows(self, apart: int, clear: int, step: int = 1) -> list[int]:
        """Each rung's row, as high as it can go.

        Two bars of one column keep `apart` rows between their rungs. A rung that passes a column
        keeps `clear` rows from the rungs of the bars in it, and `step` from the rung above it.
        """
        far_above = -max(apart, clear, step)
        last_end = [far_above] * self.column_count
        last_pass, last_in_lane = last_end.copy(), last_end.copy()
        tops: dict[str, int] = {}
        rows = []
        for payer, payee, _ in self.rungs:
            left, right = sorted((self.columns[payer], self.columns[payee]))
            floors = [last_in_lane[lane] + step for lane in range(left, right)]
            floors += [last_end[column] + clear for column in range(left + 1, right)]
            for person in (payer, payee):
                at = self.columns[person]
                floors.append(tops.get(person, max(last_end[at] + apart, last_pass[at] + clear)))
            rows.append(row := max(0, *floors))
            last_in_lane[left:right] = [row] * (right - left)
            last_pass[left + 1 : right] = [row] * (right - left - 1)
            for person in (payer, payee):
                tops.setdefault(person, row)
                last_end[self.columns[person]] = max(last_end[self.columns[person]], row)
        return rows

    def spans(self, rows: Sequence[int]) -> dict[str, tuple[int, int]]:
        """The rows of each person's first and last rung."""
        touched = defaultdict(list)
        for rung, row in zip(self.rungs, rows, strict=True):
            touched[rung.payer].append(row)
            touched[rung.payee].append(row)
        return {person: (min(each), max(each)) for person, each in touched.items()}


@lru_cache(maxsize=256)
def ladders(arrows: tuple[Arrow, ...]) -> Sequence[Ladder]:
    """For connected arrows: the narrowest found, then a wider one if more of it points right.

    The effort is bounded, so tangled or very many arrows get none.
    """
    people = people_of(arrows)
    if len(arrows) > min(max(3 * len(people) - 6, 1), _MOST_RUNGS):  # Euler: they must cross.
        return ()
    for width in range(2, _MOST_COLUMNS + 1):
        if narrowest := _LadderSearch(arrows, width).best():
            wider = _LadderSearch(arrows, width + 1).best() if narrowest.leftward else None
            is_better = wider and wider.leftward < narrowest.leftward
            return (narrowest, wider) if wider and is_better else (narrowest,)
    return ()


def fans(arrows: Sequence[Arrow]) -> list[Ladder]:
    """A ladder for each payer, or each payee if they are fewer. It always works: names repeat."""
    by_payer, by_payee = defaultdict(list), defaultdict(list)
    for arrow in arrows:
        by_payer[arrow.payer].append(arrow)
        by_payee[arrow.payee].append(arrow)
    return [
        Ladder({person: side for rung in rungs for side, person in enumerate(rung[:2])}, rungs)
        for rungs in min(by_payer, by_payee, key=len).values()
    ]


class _LadderSearch:
    def __init__(self, arrows: Sequence[Arrow], width: int) -> None:
        self._arrow_count, self._width = len(arrows), width
        self._steps_left = _STEPS_FOR_EACH_WIDTH
        self._links: dict[str, dict[str, Arrow]] = defaultdict(dict)
        for arrow in arrows:
            self._links[arrow.payer][arrow.payee] = self._links[arrow.payee][arrow.payer] = arrow

    def best(self) -> Ladder | None:
        """Start from the far ends of the graph, which leaves the fewest bars open at once."""
        found = []
        for first in sorted(self._links, key=lambda person: -len(self._rings(person, {}))):
            pays = any(arrow.payer == first for arrow in self._links[first].values())
            for column in range(self._width)[:: 1 if pays else -1]:
                bars = tuple(first if at == column else None for at in range(self._width))
                stop_at = max(self._steps_left - 4 * len(self._links), 0)
                if ladder := self._climb(bars, {first: column}, (), stop_at):
                    found.append(_tidied(ladder))
            if not self._steps_left or (found and self._width == 2):
                break
        return min(found, key=_awkwardness, default=None)

    def _climb(
        self, bars: _Open, columns: dict[str, int], rungs: tuple[Arrow, ...], stop_at: int
    ) -> Ladder | None:
        if self._steps_left <= stop_at:
            return None
        self._steps_left -= 1
        bars, rungs = self._joined(bars, rungs)
        if len(rungs) == self._arrow_count:
            return Ladder(columns, rungs)
        for behind, _, _, column, person, rung in sorted(self._openings(bars, columns)):
            opened = (*bars[:column], person, *bars[column + 1 :])
            ladder = self._climb(opened, columns | {person: column}, (*rungs, rung), stop_at)
            if ladder or behind == 1:  # A bar with one rung closes at once, so it is never wrong.
                return ladder
        return None

    def _joined(self, bars: _Open, rungs: tuple[Arrow, ...]) -> tuple[_Open, tuple[Arrow, ...]]:
        """Add each rung between neighbours and close each finished bar, until none is left."""
        drawn = set(rungs)
        while True:
            bars = tuple(
                None if bar is None or drawn.issuperset(self._links[bar].values()) else bar
                for bar in bars
            )
            standing = [bar for bar in bars if bar is not None]
            between = map(dict.get, map(self._links.__getitem__, standing), standing[1:])
            if not (new := [rung for rung in between if rung and rung not in drawn]):
                return bars, rungs
            drawn.update(new)
            rungs += tuple(new)

    def _openings(
        self, bars: _Open, placed: Mapping[str, int]
    ) -> Iterator[tuple[int, bool, int, int, str, Arrow]]:
        """Ways to open one more bar. The best have few people behind them, and point right."""
        for at, bar in enumerate(bars):
            for person, rung in self._links[bar].items() if bar is not None else ():
                if person in placed:
                    continue
                behind = sum(map(len, self._rings(person, placed)))
                for step in (1, -1):
                    column = at + step
                    while 0 <= column < self._width and bars[column] is None:
                        leftward = (step == 1) != (rung.payer == bar)
                        yield behind, leftward, abs(column - at), column, person, rung
                        column += step

    def _rings(self, start: str, placed: Mapping[str, int]) -> list[set[str]]:
        """Those not yet placed, by their distance from `start`."""
        rings, seen = [{start}], {start}
        while ring := {
            other
            for person in rings[-1]
            for other in self._links[person]
            if other not in seen and other not in placed
        }:
            rings.append(ring)
            seen |= ring
        return rings


def _tidied(ladder: Ladder) -> Ladder:
    """Without empty columns, and mirrored if most of it points left."""
    used = sorted(set(ladder.columns.values()), reverse=2 * ladder.leftward > len(ladder.rungs))
    return Ladder({person: used.index(at) for person, at in ladder.columns.items()}, ladder.rungs)


def _awkwardness(ladder: Ladder) -> int:
    columns = ladder.columns
    length = sum(abs(columns[payer] - columns[payee]) for payer, payee, _ in ladder.rungs)
    return 4 * ladder.leftward + length + max(ladder.rows(2, 1))
