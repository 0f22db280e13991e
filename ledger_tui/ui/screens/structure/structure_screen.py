"""The structure screen. The lists stand over the drawing, or the drawing fills the screen."""

from functools import partial
from operator import attrgetter

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content

from ledger_tui.group import Group
from ledger_tui.model.diagram.scene import Highlight, Scene
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.ui.drawing.ink import muted
from ledger_tui.ui.frame.base_screens import CURRENCY, REDO, UNDO, View
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.keys import Key
from ledger_tui.ui.screens.settle.settle_screen import SettleScreen
from ledger_tui.ui.screens.structure import set_panels
from ledger_tui.ui.screens.structure.set_panels import NetsPanel, SetsPanel
from ledger_tui.ui.widgets.diagram import Diagram
from ledger_tui.ui.widgets.lines import LiveText
from ledger_tui.workflows import explaining
from ledger_tui.workflows.explaining import Structure
from ledger_tui.workflows.offers import offers_for
from ledger_tui.workflows.reasons import grounds_of

_SEARCH_SECONDS = 2.0
# The title bar, the reason, the sum and the key bar.
_LINES_BESIDES = 4
_LEAST_FOR_DRAWING = 9

_enlarged = attrgetter("is_enlarged")


def _by_circle(screen: "StructureScreen") -> bool:
    return screen.is_enlarged and screen.diagram.shows_one_circle


class StructureScreen(View):
    # fmt: off
    BINDINGS = [
        Key("z,enter", "enlarge", "Drawing", tooltip="The debts beside the plan, in full",
            bar=lambda screen: "Sets" if screen.is_enlarged else "Drawing"),
        Key("right", "turn(1)", "Next circle", tooltip="Where the drawing shows one at a time",
            bar=lambda screen: "Circle" * _by_circle(screen), when=_enlarged),
        Key("left", "turn(-1)", when=_enlarged),
        Key("j", "scroll_drawing", when=_enlarged,
            bar=lambda screen: "Down" * screen.diagram.show_vertical_scrollbar),
        Key("tab", "next(1)", "Follow a person", tooltip="Light up their debts and transfers",
            bar=lambda screen: "Sets" if screen.nets.has_focus else "Person"),
        Key("shift+tab", "next(-1)"),
        Key("W", "round", "Whole amounts", tooltip="Preview the rounding that saves transfers",
            bar="Round", when=attrgetter("rounding")),
        Key("s", "settle", "Settle up", tooltip="Pay the plan", bar="Settle", rank=1),
        CURRENCY,
        UNDO,
        REDO,
    ]
    # fmt: on

    def __init__(self) -> None:
        """Opened from a way to leave, it starts on the drawing of that."""
        super().__init__()
        before = self.app.screen
        self._way_out = before.way_out if isinstance(before, SettleScreen) else None
        self.nets, self.sets = NetsPanel(), SetsPanel()
        self.diagram = Diagram()
        self.is_enlarged = bool(self._way_out)
        self.rounding: Proposal | None = None
        self._reason, self._remarks, self._sum = (LiveText("notes") for _ in range(3))
        self._lists = Horizontal(self.nets, self.sets, id="structure-lists")
        self._structure: Structure | None = None
        self._is_current = False
        self._scene: Scene | None = None
        self._followed: str | None = None
        self._job = self.new_job()

    def body(self) -> ComposeResult:
        yield from (self._reason, self._remarks, self._lists, self._sum, self.diagram)

    def on_mount(self) -> None:
        self.set_focus(self.diagram if self.is_enlarged else self.sets)

    # Working it out

    def show_group(self) -> None:
        """What is on show stays for the moment that the first new finding takes."""
        if self._structure:
            self._way_out = None  # It was for the balances as they were.
        self._is_current, self.rounding = False, None
        self._job.start(partial(self._work_out, self.group, self.currency))

    def _work_out(self, group: Group, currency: Currency, run: Run) -> None:
        """In a thread, on its own connection: a large group has very many direct debts."""
        with group.reopen() as reopened:
            solver = reopened.plans.solver(currency)
            grounds = grounds_of(reopened, solver)
            through_treasurer = solver.standing.treasurer(currency) and solver.plan(0)
            scenes: dict[object, Scene] = {}

            def report(found: Structure) -> None:
                plan = through_treasurer or found.plan
                if plan.lines not in scenes:
                    scenes[plan.lines] = explaining.scene_of(plan, grounds)
                run.report(self._found, found, scenes[plan.lines])

            last = explaining.structure_of(
                reopened, currency, _SEARCH_SECONDS, run.cancelled, report
            )
            report(last)
            if last.is_one_set and not through_treasurer:
                for offers in offers_for(reopened, last.plan, run.cancelled):
                    run.report(self._offered, offers.rounding)

    def _found(self, structure: Structure, scene: Scene) -> None:
        self._structure, self._scene, self._is_current = structure, scene, True
        self.nets.show_structure(structure)
        self.sets.show_structure(structure)
        self.host.redraw()

    def _offered(self, rounding: Proposal | None) -> None:
        self.rounding = rounding
        self.host.redraw()

    # Drawing

    def show_state(self) -> None:
        structure, width = self._structure, self.app.size.width - 2
        is_known = structure and self._is_current
        self._reason.show(
            set_panels.reason(structure, width)
            if structure and is_known
            else muted("Working it out…")
        )
        remarks = set_panels.remarks(structure, self.rounding) if structure else ()
        lines = [line for remark in remarks for line in remark.wrap(width)]
        self._remarks.show(Content("\n").join(lines))
        self._divide_room(len(lines))

        chosen = None if self.nets.has_focus else self.sets.current
        nodes = chosen.nodes if chosen else ()
        self._sum.show(
            set_panels.zero_sum(structure, nodes, width) if structure and nodes else Content("")
        )
        self.nets.light(frozenset(nodes))
        person = self._followed if self.is_enlarged else self.nets.current
        if self.is_enlarged or self.nets.has_focus:
            nodes = (person,) if person else ()
        self.diagram.light(self._way_out or Highlight(frozenset(nodes)))

    def _divide_room(self, remark_lines: int) -> None:
        """The drawing gets what the lists leave, if that is enough."""
        self._lists.display = self._sum.display = not self.is_enlarged
        self._remarks.display = bool(remark_lines) and not self.is_enlarged
        height, people = self.app.size.height - _LINES_BESIDES - remark_lines, len(self.nets.items)
        # The balances come before a drawing that has its own key.
        most = max(height // 3, min(people, 10) + 2)
        rows = min(max(people, len(self.sets.items), 2) + 2, most)
        self.diagram.display = self.is_enlarged or height - rows >= _LEAST_FOR_DRAWING
        self._lists.styles.height = rows if self.diagram.display else "1fr"
        if_empty = "Nothing is owed, so there is nothing to draw." if self._scene else ""
        self.diagram.show(self._scene, if_empty, plan_first=not self.is_enlarged)

    # Keys

    def action_enlarge(self) -> None:
        self.is_enlarged, self._way_out = not self.is_enlarged, None
        self._followed = self.nets.current if self.nets.has_focus else None
        self.show_state()
        self.set_focus(self.diagram if self.is_enlarged else self.sets)

    def action_close(self) -> None:
        if self.is_enlarged and not self._way_out:
            self.action_enlarge()
        else:
            super().action_close()

    def action_turn(self, step: int) -> None:
        self._followed = None
        self.show_state()
        self.diagram.turn(step)

    def action_scroll_drawing(self) -> None:
        self.diagram.action_move(1)

    def action_next(self, step: int) -> None:
        """The other list, or in the enlarged drawing the next person, and after the last nobody."""
        if not self.is_enlarged:
            self.set_focus(self.sets if self.nets.has_focus else self.nets)
        elif self._structure and (scene := self.diagram.scene_on_show):
            turns = [None, *self._structure.in_order(scene.people)]
            at = turns.index(self._followed) if self._followed in turns else 0
            self._way_out = None
            self._followed = turns[(at + step) % len(turns)]

    async def action_settle(self) -> SettleScreen:
        super().action_close()
        if isinstance(self.app.screen, SettleScreen):
            return self.app.screen
        await self.app.push_screen(screen := SettleScreen())
        return screen

    async def action_round(self) -> None:
        rounding, settle = self.rounding, await self.action_settle()
        settle.redraw()
        settle.action_round(rounding)
