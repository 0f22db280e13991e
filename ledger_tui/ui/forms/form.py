"""A form: labelled controls, each with a remark beside it that shows how it was read."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Grid
from textual.content import Content
from textual.widgets import Static

from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.ink import ERROR, WARNING, inked, muted
from ledger_tui.ui.screens.base import Dialog
from ledger_tui.ui.widgets.bars import Hint
from ledger_tui.ui.widgets.fields import Field, Picker, Words
from ledger_tui.ui.widgets.paths import PathField
from ledger_tui.ui.widgets.sharers import Sharers

# A longer message would not fit beside its field.
_LONGEST_REMARK = 110

Control = Field | Picker | Sharers


class _Offer(LedgerError):
    """Not a fault, but something to confirm by pressing Enter again."""


class _Problem(NamedTuple):
    error: LedgerError
    values: list[str]
    """What the form held then. The problem is shown until that changes."""


class Form(Dialog):
    """Controls are keyed by the `field` that errors name, so an error finds its place."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "enter"),
        Binding("tab", "tab"),
        Binding("down", "step(1)"),
        Binding("shift+tab,up", "step(-1)"),
        Binding("ctrl+s", "save"),
    ]
    SAVE = "Save"

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.controls: dict[str, Control] = {}
        self._labels: dict[str, str] = {}
        self._remarks: dict[str, Words] = {}
        self._footnote = Words("footnote")
        self._banner = Words("banner")
        self._problem: _Problem | None = None
        self._saves_from = 0

    def add(self, key: str, label: str, control: Control, *, optional: bool = False) -> None:
        """Enter saves at the last control that is not optional, and at any after it."""
        if not optional:
            self._saves_from = len(self.controls)
        self.controls[key], self._labels[key], self._remarks[key] = control, label, Words("remark")

    def read(self, key: str) -> Content | str:
        """How a control is understood. Raise LedgerError if it cannot be."""
        return ""

    def accept(self, key: str) -> None:
        """Enter was pressed in a control. Raise LedgerError to stay there."""
        self.read(key)

    async def save(self) -> None:
        """Do the form's work and close it, or raise LedgerError to keep what was typed."""
        raise NotImplementedError

    def footnote(self) -> Content:
        return Content("")

    def text(self, key: str) -> str:
        return self.controls[key].value

    def confirm(self, key: str, offer: str) -> None:
        """Raise the offer, unless it stands on screen already and nothing was typed since."""
        if not (self.problem and (self.problem.field, str(self.problem)) == (key, offer)):
            raise _Offer(offer, key)

    @property
    def problem(self) -> LedgerError | None:
        if self._problem and self._problem.values != self._values():
            self._problem = None
        return self._problem.error if self._problem else None

    def refuse(self, error: LedgerError) -> None:
        self._problem = _Problem(error, self._values())
        if error.field in self.controls:
            self.go_to(error.field, select=not isinstance(error, _Offer))

    def go_to(self, key: str, *, select: bool = True) -> None:
        control = self.controls[key]
        if isinstance(control, Field) and select and control is not self.focused:
            control.select_all()
        self.set_focus(control)

    def compose(self) -> ComposeResult:
        yield from super().compose()
        yield self._banner

    def body(self) -> ComposeResult:
        with Grid(classes="fields"):
            for key, control in self.controls.items():
                yield Static(self._labels[key], classes="label")
                yield control
                if not isinstance(control, Picker):
                    yield self._remarks[key]
        yield self._footnote

    def on_mount(self) -> None:
        if self.focused is None:
            self.go_to(next(iter(self.controls)))

    def hints(self) -> Sequence[Hint]:
        saves = self.enter_saves
        hints = [Hint("enter", self.SAVE if saves else "Next")]
        if self._place < len(self.controls) - 1:
            hints.append(Hint("tab", "More fields" if saves else "Skip", 1))
        if not saves:
            hints.append(Hint("ctrl+s", self.SAVE, 2))
        return [*hints, Hint("escape", "Cancel")]

    def show_state(self) -> None:
        problem = self.problem
        said = Content("")
        if problem:
            said = inked(str(problem), WARNING if isinstance(problem, _Offer) else ERROR)
        beside = problem.field if problem and len(said) <= _LONGEST_REMARK else ""
        if isinstance(self.controls.get(beside), Picker | None):
            beside = ""
        for key, words in self._remarks.items():
            words.show(said if key == beside else self._remark(key))
        banner = Content("") if beside else said
        for words, text in ((self._banner, banner), (self._footnote, self.footnote())):
            words.show(text)
            words.display = bool(text)

    def _remark(self, key: str) -> Content:
        try:
            reading = self.read(key)
        except LedgerError as error:
            # Half-typed text is no fault yet, and an empty field needs no scolding.
            return muted(str(error) if self.text(key) and error.field == key else "")
        return muted(reading) if isinstance(reading, str) else reading

    def _values(self) -> list[str]:
        return [control.value for control in self.controls.values()]

    @property
    def _place(self) -> int:
        controls = list(self.controls.values())
        return next((at for at, each in enumerate(controls) if each is self.focused), 0)

    @property
    def enter_saves(self) -> bool:
        return self._place >= self._saves_from

    @property
    def focused_key(self) -> str:
        return list(self.controls)[self._place]

    async def action_enter(self) -> None:
        if isinstance(self.focused, Field) and not isinstance(self.focused, PathField):
            self.focused.complete()
        try:
            self.accept(self.focused_key)
        except LedgerError as error:
            self.refuse(error)
            return
        if self.enter_saves:
            await self.action_save()
        else:
            self._problem = None
            self.action_step(1)

    def action_tab(self) -> None:
        completed = isinstance(self.focused, Field) and self.focused.complete()
        if not (completed and isinstance(self.focused, PathField)):
            self.action_step(1)

    def action_step(self, step: int) -> None:
        self.go_to(list(self.controls)[(self._place + step) % len(self.controls)])

    async def action_save(self) -> None:
        try:
            await self.save()
        except LedgerError as error:
            self.refuse(error)
