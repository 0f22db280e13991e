"""The drawing of the direct debts beside the plan, for any screen to place."""

from textual.content import Content
from textual.geometry import Size

from ledger_tui.model.diagram.picture import Layouts, Picture
from ledger_tui.model.diagram.scene import Highlight, Scene
from ledger_tui.ui.drawing.diagram_cells import Canvas
from ledger_tui.ui.drawing.ink import muted
from ledger_tui.ui.widgets.lines import Lines

_NOTHING_LIT = Highlight()


class Diagram(Lines):
    """Give it a size, `show` it a scene, and `light` some people or a way to leave.

    A scene that does not fit is shown a circle at a time: the one with the most lit people, or
    the one that `turn` leads to. A circle that still does not fit scrolls.
    """

    def __init__(self, *, id: str | None = None, classes: str = "panel") -> None:
        super().__init__(id=id, classes=classes)
        self._given: Scene | None = None
        self._scene: Scene | None = None
        self._if_empty = ""
        self._lit = _NOTHING_LIT
        self._circle = 0
        self._layouts: dict[int | None, Layouts] = {}
        self._pictures: dict[tuple[int | None, Size], Picture | None] = {}
        self._canvas: tuple[Picture, Canvas] | None = None

    def show(self, scene: Scene | None, if_empty: str = "") -> None:
        """`if_empty` stands in for a scene that is missing or has no arrows."""
        self._given, self._if_empty = scene, if_empty
        self._set_scene()
        self._follow_light()

    def light(self, lit: Highlight = _NOTHING_LIT) -> None:
        if lit != self._lit:
            before, self._lit = self._lit, lit
            if lit.way_out != before.way_out:
                self._set_scene()
            self._follow_light()

    def turn(self, step: int) -> None:
        """Go to the next or the last circle."""
        if self._scene and self._scene.circles:
            self._circle = (self._circle + step) % len(self._scene.circles)
            self.scroll_to(y=0, animate=False, immediate=True)
            self._changed()

    @property
    def circle_on_show(self) -> int | None:
        """Its index among the circles, or None while the whole scene is on show."""
        has_parts = self._scene and self._scene.circles[1:]
        return self._circle if has_parts and not self.fits_whole(self._room) else None

    @property
    def scene_on_show(self) -> Scene | None:
        return self._layouts_of(self.circle_on_show).scene if self._scene else None

    def fits_whole(self, room: Size) -> bool:
        if not (self._scene and Layouts.can_show_whole(self._scene)):
            return False
        picture = self._picture(None, room)
        return bool(picture and picture.fits)

    @property
    def _room(self) -> Size:
        # A scrollbar always has its column, so that its coming changes no layout.
        return Size(self.size.width - 1, self.size.height)

    def _set_scene(self) -> None:
        scene, way_out = self._given, self._lit.way_out
        if scene and not (scene.circles or scene.debts):
            scene = None
        self._scene = scene.with_way_out(way_out) if scene and way_out else scene
        self._layouts, self._pictures = {}, {}

    def _follow_light(self) -> None:
        circles = self._scene.circles if self._scene else ()
        lit_counts = [len(self._lit.people.intersection(each.people)) for each in circles]
        if self._circle >= len(circles) or lit_counts[self._circle] < max(lit_counts):
            self._circle = lit_counts.index(max(lit_counts)) if circles else 0
        self._changed()

    def _changed(self) -> None:
        self._canvas = None
        self.on_resize()
        self.refresh()

    def _layouts_of(self, circle: int | None) -> Layouts:
        assert self._scene
        if circle not in self._layouts:
            scene = self._scene if circle is None else self._scene.one_circle(circle)
            self._layouts[circle] = Layouts(scene)
        return self._layouts[circle]

    def _picture(self, circle: int | None, room: Size) -> Picture | None:
        if (circle, room) not in self._pictures:
            self._pictures[circle, room] = self._layouts_of(circle).picture(*room)
        return self._pictures[circle, room]

    def _picture_on_show(self) -> Picture | None:
        is_drawn = self._scene and self.size.width and self.display
        return self._picture(self.circle_on_show, self._room) if is_drawn else None

    def on_resize(self) -> None:
        picture = self._picture_on_show()
        self.virtual_size = Size(0, picture.height if picture else 0)

    def lines_in_view(self, top: int, width: int, height: int) -> list[Content]:
        if not (self._scene and (picture := self._picture_on_show())):
            why = muted("There is no room to draw this." if self._scene else self._if_empty)
            return [line.pad_left(1) for line in why.wrap(max(width - 2, 1))]
        if self._canvas is None or self._canvas[0] is not picture:
            canvas = Canvas(picture, self._scene.balances, self._lit, no_color=self.app.no_color)
            self._canvas = picture, canvas
        left, above = (width - picture.width + 1) // 2, max(height - picture.height, 0) // 2
        return [self._canvas[1].line(y - above).pad_left(left) for y in range(top, top + height)]
