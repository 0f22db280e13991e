"""Listing the atomic sets, and laying out and painting the drawing."""

from statistics import median

from ledger_tui.model.diagram.ladder import ladders
from ledger_tui.model.diagram.picture import Layouts
from ledger_tui.model.diagram.scene import Highlight, Scene
from ledger_tui.ui.drawing.diagram_cells import Canvas
from tests.model.diagram.scenes import random_scene

from .groups import random_debts
from .measure import duration, graph_of, load_engine, print_table, timed

SCENES = 10
EQUAL = {
    "12 pairs": [1] * 12 + [-1] * 12,
    "22 equal debts, two creditors": [1] * 22 + [-11] * 2,
    "One set, the whole group": [13] * 11 + [-11] * 13,
}


def run() -> None:
    load_engine()
    groups = list(EQUAL.items())
    groups += [
        (kind, random_debts(kind, members, 0))
        for members in (24, 30, 100, 1000)
        for kind in ("five", "whole", "cents")
    ]
    header = ["Kind", "Unsettled", "Listed", "More", "Time"]
    print_table("`atomic_sets`, best of 3", header, (_sets_row(*each) for each in groups))
    header = ["People", "Pairs with a debt", "Room", "Median", "Slowest", "Fit whole"]
    rows = (
        _drawing_row(people, density, room)
        for people, room in ((8, (79, 21)), (20, (159, 47)))
        for density in (0.15, 0.5, 1)
    )
    print_table(f"The first drawing of a scene, over {SCENES} random groups", header, rows)


def _draw(scene: Scene, room: tuple[int, int]) -> bool:
    ladders.cache_clear()
    picture = Layouts(scene).picture(*room)
    Canvas(picture, scene.balances, Highlight(), no_color=False)
    return picture.fits


def _drawing_row(people: int, density: float, room: tuple[int, int]) -> list[object]:
    scenes = (random_scene(seed, people, density, 9999) for seed in range(SCENES))
    times, fits = zip(*(timed(_draw, scene, room, runs=2) for scene in scenes), strict=True)
    figures = [duration(median(times)), duration(max(times)), f"{sum(fits)} of {SCENES}"]
    return [people, f"{density:.0%}", "{}×{}".format(*room), *figures]


def _sets_row(kind: str, debts: list[int]) -> list[object]:
    graph = graph_of(debts)
    seconds, sets = timed(graph.atomic_sets, runs=3)
    return [kind, graph.active_count, len(sets), "yes" if sets.more else "no", duration(seconds)]
