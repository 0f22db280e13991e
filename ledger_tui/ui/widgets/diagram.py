"""The drawing of the direct debts beside the plan, for any screen to place."""

from functools import partial

from textual.content import Content
from textual.geometry import Size

from ledger_tui.model.diagram.fitting import Fitted, Fitting
from ledger_tui.model.diagram.scene import Highlight, Scene
from ledger_tui.ui.drawing.diagram_cells import Canvas
from ledger_tui.ui.drawing.ink import muted
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.widgets.lines import Lines, StateChanged, inset

_NOTHING_LIT = Highlight()


class Diagram(Lines):
    """Give it a size, `show` it a scene, and `light` some people or a way to leave.

    Both may be called after every key. The drawing is made in a thread, and the last one stays
    until then. A scene that does not fit is shown a circle at a time: the one with the most lit
    people, or the one that `turn` leads to. A circle that still does not fit scrolls.
    """

    def __init__(self) -> None:
        super().__init__(classes="")
        self._job, self._no_color = Job(self.app), self.app.no_color
        self._given: tuple[Scene | None, bool, str] = (None, False, "")
        self._fitting: Fitting | None = None
        self._lit = _NOTHING_LIT
        self._circle = 0
        self._drawing: tuple[Fitted, Canvas | None] | None = None

    def show(self, scene: Scene | None, if_empty: str = "", *, plan_first: bool = False) -> None:
        """With `plan_first`, the debts are left out wherever they would crowd the plan."""
        if (scene, plan_first, if_empty) != self._given:
            self._given = scene, plan_first, if_empty
            self._set_scene()
            self._follow_light()

    def light(self, lit: Highlight = _NOTHING_LIT) -> None:
        if lit != self._lit:
            before, self._lit = self._lit, lit
            if lit.way_out != before.way_out:
                self._set_scene()
            self._follow_light()

    def light_person(self, person: str | None) -> None:
        self.light(Highlight(frozenset([person] if person else ())))

    def turn(self, step: int) -> None:
        """Go on to the next circle, or with -1 back."""
        if self._fitting and (circles := self._fitting.scene.circles):
            self._circle = (self._circle + step) % len(circles)
            self._draw()

    @property
    def scene_on_show(self) -> Scene | None:
        return self._drawing[0].scene if self._drawing else None

    @property
    def shows_one_circle(self) -> bool:
        return bool(self.scene_on_show and self.scene_on_show.of_circles)

    def _set_scene(self) -> None:
        (scene, plan_first, _), way_out = self._given, self._lit.way_out
        self._fitting = None
        if scene and (scene.circles or scene.debts):
            scene = scene.with_way_out(way_out) if way_out else scene
            self._fitting = Fitting(scene, plan_first=plan_first)

    def _follow_light(self) -> None:
        circles = self._fitting.scene.circles if self._fitting else ()
        lit_counts = [len(self._lit.people.intersection(each.people)) for each in circles]
        if self._circle >= len(circles) or lit_counts[self._circle] < max(lit_counts):
            self._circle = lit_counts.index(max(lit_counts)) if circles else 0
        self._draw()

    def on_resize(self) -> None:
        self._draw()

    def on_unmount(self) -> None:
        self._job.cancel()

    def _draw(self) -> None:
        if self._fitting and self.size.width:
            # A scrollbar always has its column, so that its coming changes no layout.
            room = Size(self.size.width - 1, self.size.height)
            self._job.start(partial(self._paint, self._fitting, room, self._circle, self._lit))
        else:
            self._job.cancel()
            self._painted(None)

    def _paint(self, fitting: Fitting, room: Size, circle: int, lit: Highlight, run: Run) -> None:
        fitted = scene, picture = fitting.fitted(*room, circle)
        in_plan = (person for each in scene.circles for person in each.people)
        if not lit.way_out and lit.people.issuperset(in_plan):
            lit = _NOTHING_LIT  # Lighting everyone would pick out nobody.
        canvas = picture and Canvas(picture, scene.balances, lit, no_color=self._no_color)
        run.report(self._painted, (fitted, canvas))

    def _painted(self, drawing: tuple[Fitted, Canvas | None] | None) -> None:
        before, self._drawing = self.scene_on_show, drawing
        picture = drawing and drawing[0].picture
        self.virtual_size = Size(0, picture.height if picture else 0)
        if self.scene_on_show is not before:
            self.scroll_to(y=0, animate=False, immediate=True)
            self.post_message(StateChanged())
        self.refresh()

    def lines_in_view(self, top: int, width: int, height: int) -> list[Content]:
        if self._drawing is None:
            return inset(muted("" if self._fitting else self._given[2]), width)
        (_, picture), canvas = self._drawing
        if not (picture and canvas):
            return inset(muted("There is no room to draw this."), width)
        left = max(width - picture.width + 1, 0) // 2
        above = max(height - picture.height, 0) // 2
        return [canvas.line(y - above).pad_left(left) for y in range(top, top + height)]
