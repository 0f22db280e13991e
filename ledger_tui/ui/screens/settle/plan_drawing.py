"""The drawing of the plan on show, with the direct debts beside it where they fit."""

from functools import partial

from ledger_tui.model.diagram.scene import Scene
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.widgets.diagram import Diagram
from ledger_tui.workflows import explaining
from ledger_tui.workflows.reasons import Grounds


class PlanDrawing(Diagram):
    def __init__(self, scene_job: Job, drawing_job: Job) -> None:
        super().__init__(drawing_job, classes="")
        self._scene_job = scene_job
        self._shown: tuple[Settlement, Grounds] | None = None

    def show_plan(self, plan: Settlement, grounds: Grounds) -> None:
        """It may be called after every key: a scene is built once for each plan."""
        if not (self._shown and self._shown[0] == plan and self._shown[1] is grounds):
            self._shown = plan, grounds
            self._scene_job.start(partial(self._build_scene, plan, grounds))

    def _build_scene(self, plan: Settlement, grounds: Grounds, run: Run) -> None:
        # The debts would not add up to a plan that leaves some bills for later.
        debts = None if plan.left_out else explaining.debts_in(grounds)
        run.report(self._built, explaining.scene_of(grounds.standing, plan, debts))

    def _built(self, scene: Scene) -> None:
        self.show(scene, plan_first=True)
