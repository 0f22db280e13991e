"""A form: labelled controls, each with a remark beside it that shows how it was read."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, cast

from textual.app import ComposeResult
from textual.containers import Grid
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.ink import ERROR, KEY, WARNING, inked, muted, prompt
from ledger_tui.ui.forms.background_work import BackgroundWork
from ledger_tui.ui.frame.base_screens import REOPEN, Dialog
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.field_table import FieldTable
from ledger_tui.ui.widgets.fields import Field, Picker
from ledger_tui.ui.widgets.lines import LiveText
from ledger_tui.ui.widgets.paths import PathField

Remark = Content | str
"""What stands beside a control. A plain string is shown muted."""

# A longer message would not fit beside its field.
_LONGEST_REMARK = 110
_LINES_BESIDES = 10
_LINES_FOR_MARGINS = 24


class Control(Protocol):
    """A widget that holds one answer of a form."""

    @property
    def value(self) -> str:
        """All that it holds, as text."""

    @property
    def is_default(self) -> bool:
        """Whether it holds nothing worth showing, if it is rarely used."""


class _Row(NamedTuple):
    title: str
    label: LiveText
    control: Widget
    remark: LiveText
    read: Callable[[], Remark]
    accept: Callable[[], object]
    applies: Callable[[], bool]
    is_rare: bool


class _EnterAgain(LedgerError):
    """Not a fault, but something to confirm by pressing Enter again."""

    def __init__(self, words: str, field: str, topics: Sequence[object], saves: bool) -> None:
        super().__init__(words, field)
        self.topics, self.saves = topics, saves
        """`topics` ends with its own. Those before it were confirmed on the way."""


class _Problem(NamedTuple):
    error: LedgerError
    values: list[str]
    """What the form held then. The problem is shown until that changes."""


def _has_remark(control: Widget) -> bool:
    """A wide control takes the room of its remark too."""
    return not (isinstance(control, Picker) or control.has_class("wide"))


class Form(Dialog):
    """Controls are keyed by the `field` that errors name, so an error finds its place.

    A form, or a part that it owns, calls `add` for each control. The form itself has `save`.
    """

    BINDINGS = [
        Key("enter", "enter", bar=lambda form: form.SAVE if form.enter_saves else "Next"),
        Key("tab", "tab", bar=lambda form: form.tab_label, rank=2),
        Key("down", "step(1)"),
        Key("shift+tab,up", "step(-1)"),
        Key("ctrl+s", "save", bar=lambda form: "" if form.enter_saves else form.SAVE, rank=3),
        REOPEN,
        Key("escape,ctrl+c,ctrl+q", "cancel", bar=lambda form: form.CANCEL),
    ]
    SAVE, CANCEL = "Save", "Cancel"
    """The labels of Enter and Esc."""
    ABOUT = ""
    """Stands under the fields while no work is under way."""

    def __init__(self, title: str = "", question: Content | None = None) -> None:
        """A `question` stands above the controls, and makes the form a step of another screen."""
        super().__init__(title)
        self.first_key = ""
        """The control to start in, if not the first."""
        self.is_a_step = question is not None
        """A step makes no sense by itself, so it is not kept for ctrl+z."""
        self._question = question
        self.controls: dict[str, Control] = {}
        self.work = BackgroundWork(self)
        self._rows: dict[str, _Row] = {}
        self._more = LiveText("more")
        self._footnote = LiveText("footnote")
        self._banner = LiveText("banner")
        self._problem: _Problem | None = None
        self._saves_from = 0
        self._shows_rare = False
        self._opened_with: list[str] | None = None

    def add(
        self,
        key: str,
        label: str,
        control: Control,
        read: Callable[[], Remark] | str = "",
        *,
        accept: Callable[[], object] = lambda: None,
        applies: Callable[[], bool] = lambda: True,
        optional: bool = False,
        rare: bool = False,
    ) -> None:
        """`read` says how the control is understood. Enter calls it and then `accept`, and either
        raises LedgerError to stay there. A control is out of sight unless it `applies`.

        Enter saves at the last control that is neither optional nor rare, and at any after it.
        A rare one is hidden until it holds something, or Tab or an error leads to it.
        """
        if not (optional or rare):
            self._saves_from = len(self.controls)
        self.controls[key] = control
        reader = read if callable(read) else lambda: read
        widgets = LiveText("label"), cast("Widget", control), LiveText("remark")
        self._rows[key] = _Row(label, *widgets, reader, accept, applies, rare)

    async def save(self) -> None:
        """Do the form's work and close it, or raise LedgerError to keep what was typed."""
        raise NotImplementedError

    def footnote(self) -> Content:
        """Text for under the controls."""
        return muted(self.work.doing or self.ABOUT)

    def text(self, key: str) -> str:
        return self.controls[key].value

    def confirm(self, key: str, words: str, about: object = None, *, saves: bool = False) -> None:
        """Ask for a second Enter, unless this is it. A change to the form or `about` asks anew.

        With `saves`, that Enter saves the form, whichever control has the focus.
        """
        topics = problem.topics if isinstance(problem := self.problem, _EnterAgain) else ()
        if (key, about) not in topics:
            raise _EnterAgain(words, key, [*topics, (key, about)], saves)

    def ask(self, doubt: LedgerError) -> None:
        """The workflows' `Ask`."""
        about = type(doubt), vars(doubt)
        self.confirm(doubt.field, f"{doubt} Enter again saves it.", about, saves=True)

    @property
    def problem(self) -> LedgerError | None:
        if self._problem and self._problem.values != self._values():
            self._problem = None
        return self._problem.error if self._problem else None

    def refuse(self, error: LedgerError) -> None:
        self._problem = _Problem(error, self._values())
        if error.field in self.controls:
            self.go_to(error.field, select=not isinstance(error, _EnterAgain))

    def go_to(self, key: str, *, select: bool = True) -> None:
        row = self._rows[key]
        if isinstance(row.control, Field) and select and row.control is not self.focused:
            row.control.select_all()
        if row.is_rare:
            self._shows_rare = True
        self._show_rows()
        self.set_focus(row.control)

    def compose(self) -> ComposeResult:
        self._space_out()
        yield from super().compose()
        yield self._banner

    def body(self) -> ComposeResult:
        if self._question is not None:
            yield Static(self._question, classes="question")
        with Grid(classes="fields"):
            for row in self._rows.values():
                yield from (row.label, row.control)
                if _has_remark(row.control):
                    yield row.remark
        yield self._more
        yield self._footnote

    def on_mount(self) -> None:
        self._show_rows()
        if self.focused is None:
            self.go_to(self.first_key or next(iter(self.controls)))

    def on_resize(self) -> None:
        self._space_out()

    def _space_out(self) -> None:
        """Where there is room, a blank line parts the fields. Otherwise their shades alternate."""
        self.set_class(2 * len(self.controls) + _LINES_BESIDES <= self.app.size.height, "airy")
        self.set_class(self.app.size.height < _LINES_FOR_MARGINS, "cramped")

    @property
    def tab_label(self) -> str:
        if self._place == len(self.controls) - 1 or self._is_in_a_cell:
            return ""
        if isinstance(self.focused, PathField) and self.focused.value:
            return "Complete"
        if not self.enter_saves:
            return "Skip"
        return "More fields" if self._more.display else "Next field"

    def _show_rows(self) -> None:
        """Mark the row in focus, by a sign as well as by colour, and fold the rare ones away."""
        hidden = []
        for key, row in self._rows.items():
            lit = row.control is self.focused
            row.label.show(inked(f"▌{row.title}", KEY) if lit else muted(f" {row.title}"))
            shown = not row.is_rare or self._shows_rare or not self.controls[key].is_default
            is_in_sight = shown and row.applies()
            row.label.display = row.control.display = row.remark.display = is_in_sight
            hidden += [] if shown else [row.title.lower()]
        in_sight = [row.control for row in self._rows.values() if row.control.display]
        for place, control in enumerate(in_sight):
            control.set_class(place % 2 == 1, "alternate")
        self._more.show(prompt(f"More, with `Tab`: {', '.join(hidden)}"))
        self._more.display = bool(hidden)

    def show_state(self) -> None:
        self._show_rows()
        if self._opened_with is None:
            self._opened_with = self._values()
        problem = self.problem
        said = Content("")
        if problem:
            said = inked(str(problem), WARNING if isinstance(problem, _EnterAgain) else ERROR)
        beside = problem.field if problem and len(said) <= _LONGEST_REMARK else ""
        if beside not in self._rows or not _has_remark(self._rows[beside].control):
            beside = ""
        for key, row in self._rows.items():
            row.remark.show(said if key == beside else self._remark(key))
        banner = Content("") if beside else said
        for widget, text in ((self._banner, banner), (self._footnote, self.footnote())):
            widget.show(text)
            widget.display = bool(text)

    def _remark(self, key: str) -> Content:
        try:
            reading = self._rows[key].read()
        except LedgerError as error:
            # Half-typed text is no fault yet, and an empty field needs no scolding.
            return muted(str(error) if self.text(key) and error.field == key else "")
        return muted(reading) if isinstance(reading, str) else reading

    def _values(self) -> list[str]:
        return [control.value for control in self.controls.values()]

    @property
    def _place(self) -> int:
        """The position of the control in focus."""
        rows = enumerate(self._rows.values())
        return next((at for at, row in rows if row.control is self.focused), 0)

    @property
    def _is_in_a_cell(self) -> bool:
        return isinstance(self.focused, FieldTable) and self.focused.is_typing

    @property
    def enter_saves(self) -> bool:
        return self._place >= self._saves_from

    @property
    def focused_key(self) -> str:
        return list(self.controls)[self._place]

    async def action_enter(self) -> None:
        if isinstance(self.focused, Field) and not isinstance(self.focused, PathField):
            self.focused.complete()
        row = self._rows[self.focused_key]
        try:
            row.read()
            row.accept()
        except LedgerError as error:
            self.refuse(error)
            return
        if self.enter_saves or (isinstance(self.problem, _EnterAgain) and self.problem.saves):
            await self.action_save()
        else:
            self._problem = None
            self.go_on()

    def go_on(self) -> None:
        """What Enter does when it does not save."""
        if isinstance(self.focused, FieldTable) and not self.focused.is_at_end:
            self.focused.advance()
        else:
            self.action_step(1)

    def action_cancel(self) -> None:
        """Close without saving. If anything was typed, the app keeps the form for ctrl+z."""
        if self.work.must_finish:
            return
        self.work.doing = ""
        if not self.is_a_step and self._values() != self._opened_with:
            self.host.keep_closed_form(self)
        self.action_close()

    def action_tab(self) -> None:
        completed = isinstance(self.focused, Field) and self.focused.complete()
        if self._is_in_a_cell:
            self.go_on()
        elif not (completed and isinstance(self.focused, PathField)):
            self.action_step(1)

    def action_step(self, step: int) -> None:
        keys = [key for key, row in self._rows.items() if row.applies() or key == self.focused_key]
        self.go_to(keys[(keys.index(self.focused_key) + step) % len(keys)])

    async def action_save(self) -> None:
        try:
            if not self.work.doing:
                await self.save()
        except LedgerError as error:
            self.refuse(error)
