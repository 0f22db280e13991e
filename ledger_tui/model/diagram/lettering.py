"""The names and amounts as a drawing writes them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from rich.cells import cell_len, set_cell_size

from ledger_tui.model.diagram.scene import OTHERS, Arrow, Scene
from ledger_tui.model.text import visible


def full_names(scene: Scene, people: Iterable[str]) -> dict[str, str]:
    return {each: "(rest)" if each == OTHERS else visible(scene.name(each)) for each in people}


def short_names(names: Mapping[str, str], width: int) -> dict[str, str]:
    """Cut to `width` cells, but never so that two people look alike.

    Names that begin alike keep their ends, as in `Ann…a` and `Ann…e`, or else get a number.
    """
    short = {person: _cut(name, width, "") for person, name in names.items()}
    for end in range(1, width - 1):
        for alike in _alike(short):
            short |= {person: _cut(names[person], width, names[person][-end:]) for person in alike}
    if clashing := [person for alike in _alike(short) for person in alike]:
        taken, number = set(short.values()), 0
        for person in clashing:
            while short[person] in taken:
                number += 1
                short[person] = _cut(f"{names[person]} #{number}", width, f"#{number}")
            taken.add(short[person])
    return short


def amounts_of(scene: Scene, arrows: Iterable[Arrow]) -> dict[Arrow, str]:
    """Without decimals if none of them has any."""
    currency, listed = scene.currency, list(arrows)
    if any(arrow.amount % currency.unit for arrow in listed):
        return {arrow: currency.format(arrow.amount) for arrow in listed}
    return {arrow: f"{arrow.amount // currency.unit:,}" for arrow in listed}


def _cut(name: str, width: int, end: str) -> str:
    if cell_len(name) <= width:
        return name
    return f"{set_cell_size(name, max(width - 1 - cell_len(end), 0)).rstrip()}…{end}"


def _alike(short: Mapping[str, str]) -> list[list[str]]:
    bearers = defaultdict(list)
    for person, name in short.items():
        bearers[name].append(person)
    return [people for people in bearers.values() if people[1:]]
