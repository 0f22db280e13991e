"""The drawing is read back as a person would read it: from each arrowhead to its amounts."""

import re
from decimal import Decimal

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from rich.cells import cell_len, split_graphemes

from ledger_tui.model.diagram.picture import Layouts
from ledger_tui.model.diagram.scene import Arrow, Highlight
from ledger_tui.model.diagram.shapes import Box, Frame
from ledger_tui.ui.drawing.diagram_cells import Canvas
from tests.model.diagram.scenes import random_scene, scene_with, scenes

HEADS = {"▶": (1, 0), "◀": (-1, 0), "▼": (0, 1), "▲": (0, -1)}
STROKES, FIGURES = "─━│┃", "0123456789.,"


def painted(scene, picture, lit=None):
    canvas = Canvas(picture, scene.balances, lit or Highlight(), no_color=True)
    return [canvas.line(y).plain for y in range(picture.height)]


class Reading:
    """It is told where the boxes are, as a name may look like anything. The rest it reads."""

    def __init__(self, lines, side):
        self.cells, self.owners = {}, {}
        for y, line in enumerate(lines):
            x = 0
            for start, end, width in split_graphemes(line)[0]:
                self.cells[x, y] = line[start:end]
                x += width
        for left, top, box in side.placed():
            if isinstance(box, Box):
                xs = range(left + box.x, left + box.x + box.width)
                ys = range(top + box.y, top + box.y + box.height)
                assert box.text in "".join(self.cells.get((x, y), "") for y in ys for x in xs)
                assert not any((x, y) in self.owners for x in xs for y in ys)
                self.owners |= {(x, y): box.person for x in xs for y in ys}

    def at(self, x, y):
        return "@" if (x, y) in self.owners else self.cells.get((x, y), " ")

    def along(self, x, y, step):
        """The text up to the next box, and whose that is. A gap in the line ends it."""
        text = ""
        while (x := x + step, y) not in self.owners:
            text += self.at(x, y)
            if text[-1] not in f"{STROKES}{FIGURES} " or text.endswith("  "):
                return "", None
        return text[::step], self.owners[x, y]

    def arrows(self):
        for x, y in self.cells:
            across, down = HEADS.get(self.at(x, y), (0, 0))
            if (payee := self.owners.get((x + across, y + down))) is None or across == down:
                continue
            if across:
                text, payer = self.along(x, y, -across)
                yield Arrow(payer, payee, cents(re.fullmatch(r"[─━]+ ?([\d.,]+) ?[─━]+", text)[1]))
                continue
            row = y
            while self.at(x, row := row - down) in STROKES + FIGURES:
                if self.at(x, row) in FIGURES:
                    start = next(at for at in range(x, -2, -1) if self.at(at, row) not in FIGURES)
                    text = "".join(self.at(at, row) for at in range(start + 1, start + 30))
                    payer = self.along(x, row, -down)[1]
                    yield Arrow(payer, payee, cents(re.match(r"[\d.,]+", text)[0]))


def cents(text):
    return int(Decimal(text.replace(",", "")) * 100)


@settings(max_examples=80, phases=[Phase.generate])
@given(scenes(), st.integers(59, 200), st.integers(10, 55), st.integers(0, 3), st.booleans())
def test_every_arrow_can_be_read_back_and_there_is_no_other(scene, width, height, lit, alone):
    scene = scene.one_circle(0) if alone and scene.circles else scene
    picture = Layouts(scene).picture(width, height)
    lines = painted(scene, picture, Highlight(frozenset(scene.people[:lit])))
    assert max(map(cell_len, lines)) <= width
    assert picture.fits == (len(lines) <= height)
    assert all(line.replace("\u200d", "").isprintable() for line in lines)
    transfers = [arrow for circle in scene.circles for arrow in circle.arrows]
    assert sorted(Reading(lines, picture.debts).arrows()) == sorted(scene.debts)
    assert sorted(Reading(lines, picture.plan).arrows()) == sorted(transfers)

    owners = Reading(lines, picture.plan).owners
    inside = [
        {who for (x, y), who in owners.items() if 0 < x - at < f.width and 0 < y - top < f.height}
        for at, top, f in picture.plan.placed()
        if isinstance(f, Frame)
    ]
    assert inside == [set(circle.people) for circle in scene.circles]


def test_what_is_lit_is_heavy_without_colour():
    scene = scene_with([Arrow("0", "1", 1000), Arrow("2", "3", 550)], ["Ana", "Ben", "Cai", "Dan"])
    scene = scene.plan_alone()
    text = "\n".join(painted(scene, Layouts(scene).picture(32, 20), Highlight(frozenset("01"))))
    assert "┃ Ana ┣━━ 10.00 ━━▶┃ Ben ┃" in text
    assert "│ Cai ├─── 5.50 ──▶│ Dan │" in text


@pytest.mark.parametrize("height", [16, 60])
def test_a_long_rung_passes_clear_of_the_bars_between_its_ends(height):
    for seed in range(25):
        scene = random_scene(seed, 8, 0.36, 9000)
        picture = Layouts(scene).picture(200, height)
        assert sorted(Reading(painted(scene, picture), picture.debts).arrows()) == sorted(
            scene.debts
        )
