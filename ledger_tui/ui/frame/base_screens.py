"""What all screens share.

A screen draws itself from state. After every key, click and poll the app calls `redraw`, so an
action only has to change the group or move a cursor.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Static

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.text import counted
from ledger_tui.ui.drawing.ink import HEADING, WARNING, inked, muted, prompt
from ledger_tui.ui.frame.host import Host
from ledger_tui.ui.frame.undoer import Undoer
from ledger_tui.ui.jobs import Job
from ledger_tui.ui.keys import Key, key_name, keys_of
from ledger_tui.ui.widgets.bars import SEPARATOR, Hint, KeyBar, TitleBar

LEAST_WIDTH, LEAST_HEIGHT = 60, 18
_RETRY_SECONDS = 0.5

# fmt: off
CURRENCY = Key(
    "dollar_sign", "next_currency", "Next currency", tooltip="Each has its own balances and plan",
    called="foreign money exchange",
    bar=lambda screen: "Currency" if screen.has_other_balances else "", rank=5,
)
# For the screens that list entries, which a currency still has once it is settled or converted.
CURRENCY_OF_ENTRIES = replace(
    CURRENCY, bar=lambda screen: "Currency" if screen.group.standing.in_use[1:] else ""
)
REOPEN = Key(
    "ctrl+z", "app.reopen_form", "Reopen the form", tooltip="One that was closed without saving"
)
HELP = Key(
    "question_mark,f1", "app.help", "Help", tooltip="The keys, and what the figures mean",
    bar="Help", called="keys shortcuts manual",
)
_QUESTIONS = Key(
    "exclamation_mark", "questions", "Questions", tooltip="Answer what the ledger cannot know",
    called="conflict duplicate clash",
    when=lambda view: view.host.session.questions,
)
STRUCTURE = Key(
    "z", "structure", "Structure", tooltip="Zero-sum sets, and a graph of the debts",
    called="graph chart diagram drawing picture circles why explain",
    when=lambda view: view.host.session.is_open,
)
UNDO = Key("u", "undo", "Undo", tooltip="The last change, even after a restart", bar="Undo", rank=2,
           called="oops mistake revert take back")
REDO = Key("U", "redo", "Redo", tooltip="Make an undone change again", bar="Redo", rank=9)
QUIT = Key("q", "app.quit", "Quit", tooltip="Everything is saved already", called="exit close")
# fmt: on


class LedgerScreen(Screen[None]):
    """The base of views and dialogs: a key bar, jobs, and the open group."""

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "app.quit")]

    def __init__(self) -> None:
        super().__init__()
        self.key_bar = KeyBar()
        self._drawn_standing: Standing | None = None
        self._drawn_currency: Currency | None = None
        self._failed_at: float | None = None
        self._jobs: list[Job] = []
        self._too_small: Widget | None = None

    @property
    def host(self) -> Host:
        return cast("Host", self.app)

    @property
    def group(self) -> Group:
        return self.host.session.group

    @property
    def currency(self) -> Currency:
        """The currency on show."""
        return self.host.session.currency

    @property
    def has_other_balances(self) -> bool:
        """Whether `$` is worth a hint: it leads to money that is owed, or to the first currency."""
        standing, shown = self.group.standing, self.currency
        return bool(standing.others_unsettled(shown)) or shown != standing.in_use[0]

    @property
    def fits(self) -> bool:
        return self.app.size.width >= LEAST_WIDTH and self.app.size.height >= LEAST_HEIGHT

    # Drawing

    def show_group(self) -> None:
        """Draw what depends on the group and the currency. Called when either has changed."""

    def show_state(self) -> None:
        """Draw what depends on the cursor, the focus or what was typed."""

    def redraw(self) -> None:
        try:
            if self.host.session.is_open:
                self._show_group_if_changed()
            self.show_state()
        finally:
            self.key_bar.hints = self.hints()

    def _show_group_if_changed(self) -> None:
        # By identity: a file that was replaced can have the same revision and balances.
        standing, currency = self.group.standing, self.currency
        if standing is not self._drawn_standing or currency != self._drawn_currency:
            self._drawn_standing, self._drawn_currency = standing, currency
            self._failed_at = None
            try:
                self.show_group()
            except LedgerError:
                self._failed_at = time.monotonic()
                raise

    def mark_stale(self) -> None:
        """Have the next redraw call `show_group`."""
        self._drawn_standing = None

    def read_again_if_failed(self) -> None:
        """Called for each key. A locked file holds the app up for seconds, so only a key tries
        again, and not one that was typed during that wait.
        """
        if self._failed_at is not None and time.monotonic() > self._failed_at + _RETRY_SECONDS:
            self.mark_stale()

    def refuse(self, error: LedgerError) -> None:
        """Say why a key or a paste did nothing."""
        self.host.show_error(error)

    # Keys

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        keys = [key for key in keys_of(type(self)) if key.action_name == action]
        return not keys or any(key.applies(self) for key in keys)

    def commands(self) -> list[Key]:
        """The keys that the help and the palette list."""
        return [key for key in keys_of(type(self)) if key.description]

    def hints(self, panel: str = "") -> list[Hint]:
        """The labels for the key bar, or for a panel's border: Enter first, inherited keys last."""
        hints: dict[str, Hint] = {}
        focused: type = type(self.focused)
        for key in (*keys_of(focused), *keys_of(type(self))):
            if not panel and self._is_typed(key):
                continue
            if key.panel == panel and key.applies(self) and (label := key.label(self)):
                hints.setdefault(key.first, Hint(key.first, label, key.rank))
        return sorted(hints.values(), key=lambda hint: hint.key != "enter")

    def _is_typed(self, key: Key) -> bool:
        """Whether the field in focus would take this key as text."""
        name = key_name(key.first)
        return len(name) == 1 and bool(self.focused and self.focused.check_consume_key(name, name))

    def action_close(self) -> None:
        self.cancel_jobs()
        # Work that ends in the background may close a form that has the help open over it.
        while self in self.app.screen_stack:
            self.app.pop_screen()

    def action_next_currency(self) -> None:
        if len(self.group.standing.in_use) == 1:
            self.host.tell("All entries are in one currency")
        self.host.session.show_currency(self.host.session.following_currency)

    # Background work

    def new_job(self, failed: Callable[[LedgerError], object] | None = None) -> Job:
        """A job that ends with the screen. Its LedgerError goes to `failed`, or is shown."""
        self._jobs.append(Job(self.app, failed or self.host.show_error))
        return self._jobs[-1]

    def cancel_jobs(self) -> None:
        for job in self._jobs:
            job.cancel()

    # Textual's events

    def on_unmount(self) -> None:
        self.cancel_jobs()

    def redraw_soon(self) -> None:
        self.app.call_later(self.host.redraw)

    on_state_changed = on_descendant_focus = on_screen_resume = redraw_soon

    def on_resize(self) -> None:
        self.call_after_refresh(self.redraw_soon)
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
    """A screen that fills the terminal, between the title bar and the keys.

    One that offers undo and redo lists `UNDO` and `REDO` among its keys.
    """

    # fmt: off
    BINDINGS: ClassVar[list[BindingType]] = [
        STRUCTURE,
        _QUESTIONS,
        REOPEN,
        Key("t", "app.flip_theme", "Dark or light", tooltip="The choice is remembered",
            called="theme colours colors night mode"),
        HELP,
        Key("escape", "close", "Back", tooltip="Return to the screen before", bar="Back",
            when=lambda view: view.host.session.is_open),
        QUIT,
    ]
    # fmt: on

    def __init__(self) -> None:
        super().__init__()
        self.title_bar = TitleBar()

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        yield self.title_bar
        yield from self.body()
        yield self.key_bar

    def commands(self) -> list[Key]:
        return [key for key in super().commands() if key is not _QUESTIONS or key.applies(self)]

    async def action_undo(self) -> None:
        await Undoer(self.app, self.host).offer()

    async def action_redo(self) -> None:
        await Undoer(self.app, self.host).offer(redo=True)

    async def action_structure(self) -> None:
        await self.host.show_structure()

    async def action_questions(self) -> None:
        await self.host.show_questions()

    def redraw(self) -> None:
        try:
            super().redraw()
        finally:
            bar, is_open = self.title_bar, self.host.session.is_open
            bar.group_name = self.group.name if is_open else "ledger-tui"
            if is_open:
                bar.facts, bar.brief_facts = self._facts(brief=False), self._facts(brief=True)

    def _facts(self, *, brief: bool) -> Content:
        """What follows the group's name: the currency on show, and what is unusual about it."""
        session, standing, facts = self.host.session, self.group.standing, []
        if standing.in_use[1:] or self.currency.code:
            facts.append(inked(self.currency.title, HEADING))
        if self.has_other_balances and not brief:
            following = session.following_currency
            is_named = standing.nets(following) or following == standing.in_use[0]
            facts[0] += prompt(" (press `$` for ") + muted(
                f"{following.title if is_named else 'more'})"
            )
        if session.is_sample:
            facts.append(inked("sample" if brief else "sample (scratch copy)", WARNING))
        if session.folder:
            facts.append(muted("shared, offline" if session.is_offline else "shared"))
        if questions := len(session.questions):
            key = prompt(" `!`" if brief else " (press `!`)")
            facts.append(inked(counted(questions, "question"), f"bold {WARNING}") + key)
        return Content.assemble(*(muted(SEPARATOR) + fact for fact in facts))


class Dialog(LedgerScreen):
    """A box over the screen before. Its keys take the place of that screen's."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Key("escape,ctrl+c", "close", bar="Back"),
        Key("f1", "app.help"),
    ]

    def __init__(self, title: str) -> None:
        super().__init__()
        self.box = Vertical(classes="box")
        self.set_title(title)

    def set_title(self, title: str) -> None:
        self.box.border_title = Content(title)

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        # One box on top of another reads as a single broken one.
        others = (screen for screen in self.app.screen_stack if screen is not self)
        self.set_class(any(isinstance(screen, Dialog) for screen in others), "opaque")
        with self.box:
            yield from self.body()
        yield self.key_bar
