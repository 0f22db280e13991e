"""What all screens share.

A screen draws itself from state. After every key, click and poll the app calls `catch_up`, so an
action only has to change the group or move a cursor.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Static

from ledger_tui.group import Group
from ledger_tui.model.money import Currency
from ledger_tui.ui.drawing.ink import HEADING, MUTED, WARNING, inked, muted, prompt
from ledger_tui.ui.jobs import Job
from ledger_tui.ui.widgets.bars import Hint, KeyBar, TitleBar, key_name

if TYPE_CHECKING:
    from ledger_tui.ui.app import LedgerApp

LEAST_WIDTH, LEAST_HEIGHT = 60, 18

BACK = Binding("escape", "close", "Back", tooltip="Return to the screen before")
CURRENCY = Binding(
    "dollar_sign", "next_currency", "Next currency", tooltip="Each has its own balances and plan"
)
HELP_HINT, BACK_HINT = Hint("question_mark", "Help"), Hint("escape", "Back")


class LedgerScreen(Screen[None]):
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "app.quit")]

    def __init__(self) -> None:
        super().__init__()
        self.key_bar = KeyBar()
        self._shown: object = None
        self._jobs: list[Job] = []
        self._too_small: Widget | None = None

    @property
    def ledger(self) -> LedgerApp:
        return cast("LedgerApp", self.app)

    @property
    def group(self) -> Group:
        return self.ledger.session.group

    @property
    def currency(self) -> Currency:
        return self.ledger.session.currency

    @property
    def fits(self) -> bool:
        return self.app.size.width >= LEAST_WIDTH and self.app.size.height >= LEAST_HEIGHT

    def hints(self) -> Sequence[Hint]:
        return [BACK_HINT]

    def show_group(self) -> None:
        """Draw what depends on the group and the currency. Called when either has changed."""

    def show_state(self) -> None:
        """Draw what depends on the cursor, the focus or what was typed."""

    def catch_up(self) -> None:
        session = self.ledger.session
        now = session.is_open and (self.group, self.group.standing.revision, self.currency)
        if now != self._shown:
            self.show_group()
            self._shown = now
        self.show_state()
        self.key_bar.show(self.hints())

    def mark_stale(self) -> None:
        self._shown = None

    def commands(self) -> list[tuple[str, Binding]]:
        """This screen's actions with their keys, for the help and the palette."""
        named = (each for each in self.BINDINGS if isinstance(each, Binding) and each.description)
        return [(key_name(each.key.split(",")[0]), each) for each in named]

    def new_job(self) -> Job:
        """A job that ends with the screen."""
        self._jobs.append(Job(self.app, self.ledger.complain))
        return self._jobs[-1]

    def cancel_jobs(self) -> None:
        for job in self._jobs:
            job.cancel()

    def wind_up(self) -> None:
        """The screen is about to close, or the app to quit."""
        self.cancel_jobs()

    def action_close(self) -> None:
        self.wind_up()
        # Work that ends in the background may close a form that has the help open over it.
        while self in self.app.screen_stack:
            self.app.pop_screen()

    def action_next_currency(self) -> None:
        if len(self.group.standing.in_use) == 1:
            self.ledger.tell("All entries are in one currency")
        self.ledger.session.next_currency()

    def on_unmount(self) -> None:
        self.cancel_jobs()

    def on_touched(self) -> None:
        self.app.call_later(self.ledger.catch_up)

    on_descendant_focus = on_screen_resume = on_touched

    def on_resize(self) -> None:
        if self._too_small:
            self._too_small.remove()
        self._too_small = None
        if not self.fits:
            size = f"{self.app.size.width}×{self.app.size.height}"
            needed = f"ledger-tui needs {LEAST_WIDTH}×{LEAST_HEIGHT}"
            text = f"The terminal is too small: {size}.\n{needed}. `q` quits."
            self._too_small = Static(prompt(text), classes="too-small")
            self.mount(self._too_small)


class View(LedgerScreen):
    """A screen that fills the terminal, between the title bar and the keys."""

    def __init__(self) -> None:
        super().__init__()
        self.title_bar = TitleBar()

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        yield self.title_bar
        yield from self.body()
        yield self.key_bar

    def catch_up(self) -> None:
        super().catch_up()
        if self.ledger.session.is_open:
            self.title_bar.show(self.group.name, self._title_tail())
        else:
            self.title_bar.show("ledger-tui", Content(""))

    def currency_hints(self) -> list[Hint]:
        return [Hint("dollar_sign", "Currency", 2)] if self.group.standing.in_use[1:] else []

    def _title_tail(self) -> Content:
        in_use, parts = self.group.standing.in_use, []
        if in_use[1:]:
            at = in_use.index(self.currency)
            shown, *others = (each.title for each in (*in_use[at:], *in_use[:at]))
            also = ", ".join(others) if len(others) < 3 else f"{len(others)} more"
            parts.append(Content.assemble((shown, HEADING), prompt(" · `$` shows "), (also, MUTED)))
        elif self.currency.code:
            parts.append(inked(self.currency.code, HEADING))
        if self.ledger.session.is_sample:
            parts.append(inked("sample (scratch copy)", WARNING))
        return Content.assemble(*(muted(" · ") + part for part in parts))


class Dialog(LedgerScreen):
    """A box over the screen before. Its keys take the place of that screen's."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close"), Binding("f1", "app.help")]

    def __init__(self, title: str) -> None:
        super().__init__()
        self.box = Vertical(classes="box")
        self.set_title(title)

    def set_title(self, title: str) -> None:
        self.box.border_title = Content(title)

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with self.box:
            yield from self.body()
        yield self.key_bar


GENERAL: list[BindingType] = [
    Binding("t", "app.flip_theme", "Dark or light", tooltip="The choice is remembered"),
    Binding("question_mark,f1", "app.help", "Help", tooltip="The keys, and what the figures mean"),
    Binding("q", "app.quit", "Quit", tooltip="Everything is saved already"),
]
