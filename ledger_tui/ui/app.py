"""The app: which group is open, the stack of screens, and what happens around every key.

Forms and screens other than the main one are imported when first opened, which shows the first
frame about 100 ms sooner.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from textual import events
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen

from ledger_tui.group import Group
from ledger_tui.group.home import preference, set_preference
from ledger_tui.model.errors import DamagedError, LedgerError
from ledger_tui.ui import themes
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import LedgerScreen, View
from ledger_tui.ui.frame.dialogs import PageDialog, Reply
from ledger_tui.ui.frame.help import help_dialog
from ledger_tui.ui.frame.host import Host
from ledger_tui.ui.frame.palette import Actions
from ledger_tui.ui.jobs import Job, Run, searches_giving_way
from ledger_tui.ui.keys import key_name
from ledger_tui.ui.screens.main.main_screen import MainScreen
from ledger_tui.ui.session import Session
from ledger_tui.ui.terminal import keyboard
from ledger_tui.ui.terminal.textual_internals import DiscreetApp
from ledger_tui.ui.toasts import Toasts
from ledger_tui.ui.upkeep import Upkeep

_POLL_SECONDS = 0.5
_FIRST_FRAME_SECONDS = 0.05


class LedgerApp(DiscreetApp):
    """The screens know it only as a `Host`, which says what each of those methods is for."""

    TITLE = "ledger-tui"
    CSS_PATH = "styles.tcss"
    COMMANDS: ClassVar = {Actions}
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", show=False)]

    def __init__(self, offer: Path | None = None) -> None:
        """`offer` is a file to offer for import."""
        super().__init__()
        self.session = Session()
        self.animation_level = "none"
        self._offer = offer
        self._verifier = Job(self, self._found_damaged)
        self._upkeep: Upkeep | None = None
        self._toasts = Toasts(self)
        self._is_in_a_key = False
        self.has_started = False
        self.closed_form: Screen[None] | None = None
        for theme in (themes.DARK, themes.LIGHT):
            self.register_theme(theme)
        if self.no_color:  # These would be black on black.
            for name in ("ansi-dark", "ansi-light"):
                self.unregister_theme(name)
        # Assigning the theme would have every style parsed twice, which takes 10 ms.
        self.set_reactive(App.theme, themes.DARK.name)
        self.stylesheet.set_variables(self.get_css_variables())
        if (chosen := preference("theme")) in self.available_themes:
            self.theme = chosen

    def on_load(self) -> None:
        # Not on mounting, when Textual throws away what is painted. This is ahead of every key.
        self.call_later(self._show_first_screen)

    async def _show_first_screen(self) -> None:
        self.theme_changed_signal.subscribe(self, self._remember_theme, immediate=True)
        self.set_interval(_POLL_SECONDS, partial(self.call_later, self._poll))
        if not self.session.is_open:
            with self.showing_errors():
                self.session.open_last()
        await self.show_session()
        start = partial(self.call_later, self._start_slow_work)
        self.screen.call_after_refresh(self.set_timer, _FIRST_FRAME_SECONDS, start)
        if self._offer:
            from ledger_tui.ui.forms.importing.import_form import ImportForm

            await self.push_screen(ImportForm(self._offer))

    def _start_slow_work(self) -> None:
        self.has_started = True
        self._poll()
        for screen in self.screen_stack:
            if isinstance(screen, MainScreen):
                screen.mark_stale()
        self.redraw()

    async def open_group(self, path: Path) -> None:
        self.session.open(path)
        await self.show_session()

    def close_group(self) -> bool:
        upkeep, self._upkeep = self._upkeep, None
        if upkeep is None and self.session.folder:
            upkeep = Upkeep(self)
        is_sent = upkeep is None or upkeep.finish(wait=True)
        self._verifier.cancel()
        self.session.close()
        return is_sent

    async def show_questions(self) -> None:
        from ledger_tui.ui.screens.questions_screen import QuestionsScreen

        await self.push_screen(QuestionsScreen())

    async def show_structure(self) -> None:
        from ledger_tui.ui.screens.structure.structure_screen import StructureScreen

        await self.push_screen(StructureScreen())

    async def show_session(self) -> None:
        self._verifier.cancel()
        self._discard_closed_form()
        while len(self.screen_stack) > 1:
            await self.pop_screen()
        if self.session.is_open:
            await self.push_screen(MainScreen())
        else:
            from ledger_tui.ui.screens.groups.groups_screen import GroupsScreen

            await self.push_screen(GroupsScreen())
        self.redraw()
        self.call_later(self._poll)

    def tell(self, news: str, *, quietly: bool = False) -> None:
        if self._is_in_a_key:
            self._toasts.drop_error()
        for screen in self.screen_stack:
            if isinstance(screen, View):
                screen.title_bar.announce(news, quietly=quietly)

    def tell_undoable(self, news: str) -> None:
        self.tell(f"{news} · u undoes")

    def warn(self, notices: Sequence[str]) -> None:
        self._toasts.warn(notices)

    def show_error(self, error: LedgerError) -> None:
        self._toasts.show_error(error)

    @contextmanager
    def showing_errors(self) -> Iterator[None]:
        try:
            yield
        except LedgerError as error:
            self.show_error(error)

    async def ask(self, title: str, page: Page, verb: str, then: Callable[[], object]) -> None:
        await self.push_screen(PageDialog(title, page, Reply(verb, then)))

    def redraw(self) -> None:
        # The last view hides all before it. Those catch up when they are shown again.
        stack = self.screen_stack
        views = (at for at, screen in enumerate(stack) if isinstance(screen, View))
        for screen in stack[max(views, default=0) :]:
            if isinstance(screen, LedgerScreen) and screen.is_mounted:
                with self.showing_errors():
                    screen.redraw()

    async def on_event(self, event: events.Event) -> None:
        if (
            not isinstance(event, events.Key | events.Paste)
            or event.is_forwarded
            or not isinstance(screen := self.screen, LedgerScreen)
        ):
            await super().on_event(event)
        elif not screen.fits:
            if getattr(event, "key", "") in ("q", "ctrl+q", "ctrl+c"):
                await self.action_quit()
        else:
            self.app_focus = True
            with searches_giving_way():
                screen.read_again_if_failed()
                self._is_in_a_key = True
                try:
                    await keyboard.press(screen, event)
                except LedgerError as error:
                    screen.refuse(error)
                self._is_in_a_key = False
                self.redraw()

    def keep_closed_form(self, form: Screen[None]) -> None:
        self._discard_closed_form()
        # Textual leaves an installed screen whole when it is closed.
        self.install_screen(form, "closed form")
        self.closed_form = form
        self.tell("Closed without saving · ctrl+z brings it back")

    def _discard_closed_form(self) -> None:
        if (form := self._release_closed_form()) is not None:
            form.remove()

    def _release_closed_form(self) -> Screen[None] | None:
        form, self.closed_form = self.closed_form, None
        if form is not None:
            self.uninstall_screen(form)
        return form

    async def action_reopen_form(self) -> None:
        if (form := self._release_closed_form()) is None:
            self.tell("There is no form to bring back. u undoes a change.")
            return
        self.tell("")
        if not isinstance(self.screen, View):  # The form that is open makes way for it.
            await self.run_action("cancel", self.screen)
        await self.push_screen(form)

    async def run_action(self, *args: Any, **kwargs: Any) -> bool:
        with self.showing_errors():
            return await super().run_action(*args, **kwargs)
        return True

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if isinstance(screen, LedgerScreen):
            for key in screen.commands():
                if key.applies(screen):
                    run = partial(self._run_command, key.action, screen)
                    about = f"{key_name(key.first)}   {key.tooltip}".lstrip()
                    yield SystemCommand(key.description, about, run)
        yield SystemCommand("Choose a theme", "From every theme there is", self.action_change_theme)

    async def _run_command(self, action: str, screen: LedgerScreen) -> None:
        await self.run_action(action, screen)
        self.redraw()

    async def action_quit(self) -> None:
        for screen in self.screen_stack:
            if isinstance(screen, LedgerScreen):
                screen.cancel_jobs()
        self.exit()

    async def action_help(self) -> None:
        views = [screen for screen in self.screen_stack if isinstance(screen, View)]
        await self.push_screen(help_dialog(views[-1].commands()))

    def action_flip_theme(self) -> None:
        self.theme = (themes.LIGHT if self.current_theme.dark else themes.DARK).name

    def _remember_theme(self, _: object) -> None:
        if self.theme != (preference("theme") or themes.DARK.name):
            set_preference("theme", self.theme)

    def _poll(self) -> None:
        if not (self.has_started and self.session.is_open) or self.session.long_change:
            return
        if self._upkeep is None or not self._upkeep.is_current:
            if self._upkeep:
                self._upkeep.finish(wait=False)
            self._upkeep = Upkeep(self)
            if not self.session.is_verified:
                self._verifier.start(partial(_verify, self.session.group))
        self._upkeep.poll()

    def _found_damaged(self, error: LedgerError) -> None:
        if isinstance(error, DamagedError):
            self.session.group.stop_writing()
            self.show_error(error)


def _verify(group: Group, _: Run) -> None:
    with group.reopen() as reopened:
        reopened.verify()


if TYPE_CHECKING:
    _is_a_host: type[Host] = LedgerApp
