"""The first screen of a new user, and the place to switch groups."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.content import Content
from textual.widgets import Static

from ledger_tui.group import library
from ledger_tui.group.samples import SAMPLES
from ledger_tui.model.text import printable
from ledger_tui.ui.drawing.columns import FIXED, REST, WORDS, Cell
from ledger_tui.ui.drawing.ink import HEADING, inked, muted
from ledger_tui.ui.frame.screen import QUIT, View
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.rows import Rows

_WELCOME = "Keep a group's loans and shared bills,\nand settle them in the fewest transfers."


class _Option(NamedTuple):
    verb: str
    title: str
    about: str
    take: Callable[[], Awaitable[None]]


class GroupsScreen(View):
    # fmt: off
    BINDINGS: ClassVar[list[BindingType]] = [
        Key("enter", "enter", "Choose", tooltip="The highlighted group, sample or action",
            bar="Choose"),
        Key("n", "new", "New group", tooltip="Start with a name and a currency", bar="New group"),
        Key("i", "import", "Import", tooltip="From another app or a spreadsheet", bar="Import"),
        replace(QUIT, bar="Quit", rank=1),
    ]
    # fmt: on

    def __init__(self) -> None:
        super().__init__()
        self.rows: Rows[_Option] = Rows(FIXED, WORDS, REST)

    def body(self) -> ComposeResult:
        if not self.host.session.is_open:
            yield Static(_WELCOME, id="welcome")
        yield self.rows

    def on_mount(self) -> None:
        here = self.group.path.absolute() if self.host.session.is_open else None
        files = library.group_files()
        options = [
            _Option("Open", printable(f.stem), "open now" * (f.absolute() == here), self._opener(f))
            for f in files
        ]
        options += [
            _Option("Create", "a new group", "for a trip, a flat or a club", self.action_new),
            _Option("Import", "a file", "from Splitwise, Spliit, a sheet…", self.action_import),
        ]
        options += (
            _Option("Try a sample", sample.title, sample.about, partial(self._try, key))
            for key, sample in SAMPLES.items()
        )
        self.rows.show(options, _cells)
        self.rows.border_title = "Groups" if files else "Welcome"
        self.set_focus(self.rows)

    async def action_enter(self) -> None:
        if option := self.rows.current:
            await option.take()

    async def action_new(self) -> None:
        from ledger_tui.ui.forms.new_group import NewGroupForm

        await self.app.push_screen(NewGroupForm())

    async def action_import(self) -> None:
        from ledger_tui.ui.forms.importing import ImportForm

        await self.app.push_screen(ImportForm(as_new_group=True))

    def _opener(self, path: Path) -> Callable[[], Awaitable[None]]:
        return partial(self.host.open_group, path)

    async def _try(self, key: str) -> None:
        self.host.session.open_sample(key)
        await self.host.show_session()


def _cells(option: _Option) -> list[Cell]:
    return [inked(option.verb, HEADING), Content(option.title), muted(option.about)]
