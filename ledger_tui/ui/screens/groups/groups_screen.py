"""The first screen of a new user, and the place to switch, share and put away groups."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.widgets import Static

from ledger_tui.group import library
from ledger_tui.group.library import Overview
from ledger_tui.group.samples import SAMPLES
from ledger_tui.ui.drawing.columns import FIXED, NAME, REST, SPARE, WORDS, Cell, whole
from ledger_tui.ui.drawing.ink import HEADING, WARNING, clipped, inked, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.forms.group_forms import GroupSettingsForm, JoinForm, NewGroupForm
from ledger_tui.ui.forms.importing.import_form import ImportForm
from ledger_tui.ui.frame.base_screens import QUIT, View
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.keys import Key
from ledger_tui.ui.screens.groups.group_rows import Listed, group_cells
from ledger_tui.ui.widgets.bars import BORDER_BESIDES, hint_line
from ledger_tui.ui.widgets.rows import Rows

_WELCOME = "Keep a group's loans and shared bills,\nand settle them in the fewest transfers."
# The title, the key bar and the borders of two panels.
_LINES_BESIDES = 6


class _WayIn(NamedTuple):
    """A way to get a group to work in."""

    verb: str
    title: str
    about: str
    take: Callable[[], Awaitable[None]]


def _on_group(screen: "GroupsScreen") -> bool:
    return screen.listed is not None and not screen.listed.is_deleted


def _enter_label(screen: "GroupsScreen") -> str:
    return "Choose" if not screen.listed else "Bring back" if screen.listed.is_put_away else "Open"


class GroupsScreen(View):
    # fmt: off
    BINDINGS = [
        Key("enter", "enter", "Choose", tooltip="The highlighted group, sample or action",
            bar=_enter_label),
        Key("N", "new", "New group", tooltip="Start with a name and a currency", bar="New group"),
        Key("J", "join", "Join a group", tooltip="One that is shared through a folder"),
        Key("i", "import", "Import", tooltip="From another app or a spreadsheet", bar="Import"),
        Key("e", "settings", "Group's settings", tooltip="Rename, share, archive; the currency",
            bar="Rename, share…", panel="groups", when=_on_group),
        Key("d", "delete", "Delete the group", tooltip="Move it to the trash",
            bar="Delete", panel="groups", rank=1, when=_on_group),
        Key("a", "put_away", "Archive and trash", tooltip="Show or hide the groups there",
            bar=lambda screen: screen.put_away_label, panel="groups"),
        Key("tab,shift+tab", "app.focus_next"),
        Binding("down,j", "move(1)", priority=True),
        Binding("up,k", "move(-1)", priority=True),
        replace(QUIT, bar="Quit", rank=1),
    ]
    # fmt: on

    def __init__(self) -> None:
        super().__init__()
        self.groups: Rows[Listed] = Rows(WORDS, FIXED, FIXED, SPARE, id="groups")
        self.starts: Rows[_WayIn] = Rows(FIXED, NAME, REST, id="starts")
        self._welcome = Static(_WELCOME, id="welcome")
        self._job = self.new_job()
        self._all: Sequence[Listed] = ()
        self._shows_put_away = False

    @property
    def listed(self) -> Listed | None:
        """The highlighted group, if its panel has the focus."""
        return self.groups.current if self.focused is self.groups else None

    @property
    def put_away_label(self) -> str:
        if not (count := sum(each.is_put_away for each in self._all)):
            return ""
        return "Hide archive" if self._shows_put_away else f"Archive, trash ({count:,})"

    def body(self) -> ComposeResult:
        yield from (self._welcome, self.groups, self.starts)

    def on_mount(self) -> None:
        starts = [
            _WayIn("Create", "a new group", "for a trip, a flat or a club", self.action_new),
            _WayIn("Import", "a file", "from Splitwise, Tricount, a sheet…", self.action_import),
            _WayIn("Join", "a group", "that is shared through a folder", self.action_join),
        ]
        starts += (
            _WayIn("Try a sample", sample.title, sample.about, partial(self._try, key))
            for key, sample in SAMPLES.items()
        )
        self.starts.show(starts, _start_cells)
        self._read_groups(self.group.path if self.host.session.is_open else None)
        self.set_focus(self.groups if self.groups.items else self.starts)

    # The list

    def _read_groups(self, wanted: Path | None = None) -> None:
        """The names show at once, with the cursor on `wanted`. The rest is read in a thread."""
        session, files, deleted = self.host.session, library.group_files(), library.trashed()
        if session.is_open and not session.is_sample and not any(map(session.is_at, files)):
            files += [session.group.path] * session.group.path.exists()
        known = {each.overview.path: each for each in self._all}
        self._show(
            [
                known.get(path, Listed(Overview(path), is_read=False, is_deleted=path in deleted))
                for path in (*files, *deleted)
            ]
        )
        paths = [each.overview.path for each in self._all]  # Those that are hidden come last.
        if wanted in paths:
            self.groups.move_to(paths.index(wanted))
        self._job.start(partial(self._read, self._all))

    def _read(self, listed: Sequence[Listed], run: Run) -> None:
        read = [
            Listed(library.overview(each.overview.path), is_deleted=each.is_deleted)
            for each in listed
            if not run.cancelled()
        ]
        run.report(self._show, read)

    def _show(self, listed: Sequence[Listed]) -> None:
        self._all = sorted(listed, key=lambda each: each.is_put_away)
        shown = [each for each in self._all if self._shows_put_away or not each.is_put_away]
        cells = partial(group_cells, session=self.host.session)
        self.groups.show(shown, cells, "All are archived or deleted. `a` shows them.")
        self.groups.border_title = "Groups"
        self.starts.border_title = "Start" if listed else "Welcome"
        self.groups.display, self._welcome.display = bool(listed), not listed
        self.redraw_soon()

    def show_group(self) -> None:
        self._read_groups()

    def show_state(self) -> None:
        size = self.app.size
        self.groups.caption = hint_line(self.hints("groups"), size.width - BORDER_BESIDES)
        room = size.height - _LINES_BESIDES
        for_groups = min(max(len(self.groups.items), 1), max(room - 3, 1))
        self.groups.styles.height = for_groups + 2

    def action_put_away(self) -> None:
        if all(each.is_read for each in self._all) and not self.put_away_label:
            self.host.tell("No group is archived or deleted")
            return
        self._shows_put_away = not self._shows_put_away
        self._show(self._all)
        if self._shows_put_away:
            self.set_focus(self.groups)
            self.groups.move_to(sum(not each.is_put_away for each in self._all))

    def action_move(self, step: int) -> None:
        """The cursor passes from the end of one panel to the other, as if they were one list."""
        here = self.groups if self.focused is self.groups else self.starts
        onward = self.starts if step > 0 else self.groups
        if 0 <= here.cursor + step < len(here.items):
            here.action_move(step)
        elif onward is not here and onward.display:
            onward.move_to(0 if step > 0 else len(onward.items))
            self.set_focus(onward)

    # The highlighted group

    async def action_enter(self) -> None:
        if (listed := self.listed) and listed.is_put_away:
            self._bring_back(listed)
        elif listed:
            await self.host.open_group(listed.overview.path)
        elif self.focused is self.starts and (start := self.starts.current):
            await start.take()

    def _bring_back(self, listed: Listed) -> None:
        path = listed.overview.path
        self._all = [each for each in self._all if each is not listed]
        self._shows_put_away = False
        try:
            path = library.restore(path, patience=1)
        finally:
            self._read_groups(path)
        self.host.tell(f"Restored {listed.overview.name}")

    async def action_settings(self) -> None:
        if listed := self.listed:
            await self.app.push_screen(GroupSettingsForm(listed.overview.path, self._read_groups))

    async def action_delete(self) -> None:
        if listed := self.listed:
            group, page = library.overview(listed.overview.path), Page()
            if not (group.is_settled or group.problem):
                page.say("It is not settled: some people still owe.", WARNING)
            page.say("It goes to the trash, from which this list can bring it back.")
            if group.folder:
                page.say("The other copies and the shared folder stay as they are.")
            delete = partial(self.app.call_later, self._delete, group)
            title = f"Delete {clipped(group.name, 40)}?"
            await self.host.ask(title, page, "Delete", delete)

    async def _delete(self, group: Overview) -> None:
        host, was_open = self.host, self.host.session.is_at(group.path)
        if was_open:
            host.close_group()
        news = ""
        with host.showing_errors():
            library.delete(group.path)
            news = f"Moved {group.name} to the trash · a shows it"
        if was_open:
            await host.show_session()
        else:
            self._read_groups()
        host.tell(news)

    # Starting

    async def action_new(self) -> None:
        await self.app.push_screen(NewGroupForm())

    async def action_join(self) -> None:
        await self.app.push_screen(JoinForm())

    async def action_import(self) -> None:
        await self.app.push_screen(ImportForm(as_new_group=True))

    async def _try(self, key: str) -> None:
        self.host.session.open_sample(key)
        await self.host.show_session()


def _start_cells(start: _WayIn) -> list[Cell]:
    return [inked(start.verb, HEADING), Content(start.title), whole(muted(start.about))]
