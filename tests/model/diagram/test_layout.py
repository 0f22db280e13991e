from collections import Counter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from ledger_tui.model.diagram.ladder import ladders
from ledger_tui.model.diagram.lettering import short_names
from ledger_tui.model.diagram.picture import Layouts
from ledger_tui.model.diagram.scene import MOST_ARROWS, Arrow, Scene, circles_of
from ledger_tui.model.diagram.shapes import Words
from ledger_tui.model.settling.settlement import Line

from .scenes import AWKWARD, EUR, ORDINARY, random_scene, scene_with, scenes


def nets(arrows):
    found = Counter()
    for payer, payee, amount in arrows:
        found.update({payer: -amount, payee: amount})
    return {person: net for person, net in found.items() if net}


@given(st.integers(2, 24), st.integers(0, 2**32))
def test_any_circle_of_up_to_24_has_a_ladder(people, seed):
    random = Random(seed)
    tree = [random.sample([str(n), str(random.randrange(n))], 2) for n in range(1, people)]
    arrows = tuple(Arrow(*ends, 1) for ends in tree)
    assert ladders(arrows)
    assert all(sorted(ladder.rungs) == sorted(arrows) for ladder in ladders(arrows))


def test_a_treasurer_stands_between_those_who_pay_and_those_who_are_paid():
    ladder = ladders(tuple(Arrow(*ends, 1) for ends in ("aT", "bT", "Tc", "Td")))[-1]
    assert ladder.columns == {"a": 0, "b": 0, "T": 1, "c": 2, "d": 2}


@pytest.mark.parametrize("density", [0.2, 0.5, 1])
@pytest.mark.parametrize(("people", "room", "most"), [(8, (79, 21), 15000), (20, (159, 47), 9999)])
def test_the_promised_groups_fit_whole(people, room, most, density):
    for seed in range(5):
        assert Layouts(random_scene(seed, people, density, most)).picture(*room).fits


@given(scenes())
def test_a_circle_alone_still_adds_up(scene):
    for index, circle in enumerate(scene.circles):
        assert nets(scene.one_circle(index).debts) == nets(circle.arrows)


def test_a_way_to_leave_takes_the_place_of_the_circles_that_it_cuts():
    debts = [Arrow("0", "1", 5), Arrow("2", "3", 5), Arrow("4", "5", 7)]
    way_out = (Arrow("0", "3", 5),)
    scene = scene_with(debts, ORDINARY).with_way_out(way_out)
    assert [circle.arrows for circle in scene.circles] == [way_out, (debts[2],)]
    assert scene.replanned == 2
    assert nets(scene.one_circle(0).debts) == nets(way_out)


def test_a_circle_that_a_payment_cut_in_two_is_two_circles():
    assert [each.number for each in circles_of([Line(3, "a", "b", 1), Line(5, "c", "d", 1)])] == [
        3,
        5,
    ]
    assert [each.number for each in circles_of([Line(3, "a", "b", 1), Line(3, "c", "d", 1)])] == [
        1,
        2,
    ]


def test_too_many_arrows_are_cut_to_the_largest_and_the_drawing_says_so():
    lines = [Line(1, f"p{n}", "host", n) for n in range(1, 402)]
    scene = Scene.of(str, EUR, circles_of(lines), [line[1:] for line in lines])
    picture = Layouts(scene).picture(100, 30)
    shapes = [shape for side in picture[:2] for _, _, shape in side.placed()]
    said = " ".join(shape.text for shape in shapes if isinstance(shape, Words))
    assert min(debt.amount for debt in scene.debts) == 402 - MOST_ARROWS
    assert "The largest 300 of 401 debts" in said
    assert "Only the largest transfers" in said


@pytest.mark.parametrize("width", [5, 8, 20])
def test_short_names_fit_and_differ(width):
    names = [*AWKWARD, *ORDINARY, *(f"Member {n} of the club" for n in range(120)), "Ana", "Ana"]
    short = short_names(dict(enumerate(names)), width)
    assert len(set(short.values())) == len(names)
    assert max(map(cell_len, short.values())) <= width
