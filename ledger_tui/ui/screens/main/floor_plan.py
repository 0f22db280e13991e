"""Where each panel of the main screen goes, in a terminal of any size."""

from typing import NamedTuple

from textual.geometry import Region, Size

_ROOMY = Size(110, 32)
_BORDER = 2
_LEAST_ROWS, _LEAST_FOR_ENTRIES = 3, 8
_LEAST_FOR_BARS = 10
# The members' border then shows the keys that add, edit and remove one.
_NARROWEST_SIDE, _WIDEST_SIDE = 28, 64
_WIDTH_FOR_LONG_NOTES = 76
_WIDTH_THAT_HAS_A_PLAN = 76
# With fewer lines than this under all the lists, the drawing goes under the entries alone.
_LEAST_FOR_DRAWING = 17


class Needs(NamedTuple):
    """The width that each list needs for names of the usual length, and its number of rows."""

    members: Size
    plan: Size
    entries: Size


class FloorPlan(NamedTuple):
    members: Region
    entries: Region
    plan: Region | None = None
    drawing: Region | None = None


def has_room_for_drawing(terminal: Size) -> bool:
    return terminal.width >= _ROOMY.width and terminal.height >= _ROOMY.height


def floor_plan(room: Size, needs: Needs, *, with_drawing: bool) -> FloorPlan:
    """The members stand over the plan, beside the entries.

    Where that would cost the bars or cut the usual name short, both go above the entries.
    """
    members, plan, entries = (Size(n.width, max(n.height, _LEAST_ROWS) + _BORDER) for n in needs)
    least = max(members.width + _LEAST_FOR_BARS, plan.width, _NARROWEST_SIDE)
    spare = min(room.width - _WIDTH_FOR_LONG_NOTES, room.width * 36 // 100, _WIDEST_SIDE)
    side = min(max(least, spare), room.width - entries.width)
    whole = room.region
    if side < least:
        return _above_the_entries(whole, members, plan if needs.entries.height else None)
    if not needs.entries.height:
        return FloorPlan(*whole.split_vertical(side))

    drawing = None
    for_entries = min(entries.height + 1, room.height * 2 // 5)
    for_lists = max(members.height + plan.height, for_entries)
    if with_drawing and room.height - for_lists >= _LEAST_FOR_DRAWING:
        whole, drawing = whole.split_horizontal(for_lists)
    left, right = whole.split_vertical(side)
    for_members = min(members.height, left.height - min(plan.height, left.height * 2 // 5))
    if drawing:
        for_members = members.height
    elif with_drawing:
        for_members = max(for_members, for_entries)  # Their lower borders then line up.
        right, drawing = right.split_horizontal(for_entries)
    upper, lower = left.split_horizontal(for_members)
    return FloorPlan(upper, right, lower, drawing)


def _above_the_entries(whole: Region, members: Size, plan: Size | None) -> FloorPlan:
    is_whole = whole.height - members.height >= _LEAST_FOR_ENTRIES
    half = min(members.height, (whole.height + 1) // 2)
    top, entries = whole.split_horizontal(members.height if is_whole else half)
    with_bars = members.width + _LEAST_FOR_BARS
    if plan is None or whole.width < min(with_bars + plan.width, _WIDTH_THAT_HAS_A_PLAN):
        return FloorPlan(top, entries)
    spare = whole.width - with_bars - plan.width
    for_members = with_bars + spare * 2 // 3 if spare > 0 else max(with_bars + spare, with_bars - 2)
    left, right = top.split_vertical(min(for_members, whole.width * 3 // 5))
    return FloorPlan(left, entries, right)
