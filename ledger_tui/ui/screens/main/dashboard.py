"""The panels of the main screen: the members, the plan, the entries and the drawing."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.geometry import Size
from textual.timer import Timer
from textual.widget import Widget

from ledger_tui.model.books.selection import Selection
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.ui.screens.main.floor_plan import FloorPlan, Needs, floor_plan, has_room_for_drawing
from ledger_tui.ui.screens.main.main_lists import EntriesPanel, MembersPanel
from ledger_tui.ui.screens.main.plan_outlook import PlanPanel
from ledger_tui.ui.session import Session
from ledger_tui.ui.widgets.bars import BORDER_BESIDES, Hint, hint_line
from ledger_tui.ui.widgets.lines import Lines

if TYPE_CHECKING:
    from ledger_tui.model.diagram.scene import Scene
    from ledger_tui.ui.widgets.diagram import Diagram

# The title, the stats and the key bar.
_LINES_BESIDES = 3
# A new plan is usually there by then, and clearing the old one first would only flicker.
_STALE_SECONDS = 0.3


class Dashboard(Widget):
    def __init__(self) -> None:
        super().__init__()
        self.members, self.entries, self.plan = MembersPanel(), EntriesPanel(), PlanPanel()
        self.lines_above = 0
        """Between it and the title bar. The first frame is arranged before it has a size."""
        self._diagram: Diagram | None = None
        self._needs: Needs | None = None
        self._floor: FloorPlan | None = None
        self._is_anything_owed = self._is_plan_stale = self._is_scene_stale = False
        self._staleness: Timer | None = None

    def compose(self) -> ComposeResult:
        yield from (self.members, self.plan, self.entries)

    @property
    def is_roomy(self) -> bool:
        return has_room_for_drawing(self.app.size)

    def show_lists(self, session: Session, matching: str, found: Selection | None) -> None:
        now, currency = session.group.standing, session.currency
        then, on = (found.standing, found.on) if found else (now, None)
        self.members.show_members(then, currency, matching, on)
        self.entries.show_entries(session, found)
        self.plan.is_beside_the_past = on is not None
        self.plan.on_resize()
        self._is_anything_owed = bool(now.nets(currency))
        self._needs = Needs(
            Size(self.members.width_needed, self.members.row_count),
            Size(self.plan.width_needed(now, currency), len(now.nodes) - 1),
            Size(self.entries.width_needed, now.entry_count),
        )
        self._divide_room()

    def expect_plan(self) -> None:
        """The balances have changed, so the plan on show no longer holds."""
        self._is_plan_stale = self._is_scene_stale = True
        if self._staleness:
            self._staleness.stop()
        self._staleness = self.set_timer(_STALE_SECONDS, self._clear_what_is_stale)

    def _clear_what_is_stale(self) -> None:
        if self._is_plan_stale:
            self.plan.show_unknown()
        if self._is_scene_stale and self._diagram:
            self._diagram.show(None)

    def show_plan(self, plan: Settlement, standing: Standing) -> None:
        self._is_plan_stale = False
        self.plan.show_plan(plan, standing)

    def show_scene(self, scene: Scene) -> None:
        if self._diagram is None:  # Neither a small terminal nor the first frame pays for it.
            from ledger_tui.ui.widgets.diagram import Diagram

            self._diagram = Diagram()
            self._diagram.can_focus, self._floor = False, None
            self.mount(self._diagram)
            self._divide_room()
        self._is_scene_stale = False
        self._diagram.show(scene, plan_first=True)
        self._light_member()

    def show_state(self, hints: Callable[[str], list[Hint]]) -> None:
        """`hints` gives the keys for the border of the panel with a given id."""
        self._light_member()
        if floor := self._floor:
            for panel, place in ((self.members, floor.members), (self.entries, floor.entries)):
                panel.caption = hint_line(hints(panel.id or ""), place.width - BORDER_BESIDES)

    def _light_member(self) -> None:
        if self._diagram:
            row = self.members.current if self.screen.focused is self.members else None
            self._diagram.light_person(row.node if row else None)

    def on_resize(self) -> None:
        self._divide_room()

    def _divide_room(self) -> None:
        if self._needs is None:
            return
        room = self.size or self.app.size - Size(0, _LINES_BESIDES + self.lines_above)
        floor = floor_plan(room, self._needs, with_drawing=self.is_roomy and self._is_anything_owed)
        if floor == self._floor:
            return
        self._floor = floor
        panels: tuple[Lines | None, ...] = (self.members, self.entries, self.plan, self._diagram)
        for panel, place in zip(panels, floor, strict=True):
            if panel is not None:
                panel.display = place is not None
                if place is not None:
                    panel.styles.offset = place.offset
                    panel.styles.width, panel.styles.height = place.size
