"""The app: which group is open, the stack of screens, and what happens around every key."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from rich.text import Text
from textual import events
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen

from ledger_tui.crash import crash_report
from ledger_tui.group import library
from ledger_tui.group.solver import warm_up
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui import keyboard, themes
from ledger_tui.ui.jobs import Job, Run, searches_giving_way
from ledger_tui.ui.screens.base import LedgerScreen, View
from ledger_tui.ui.screens.main import MainScreen
from ledger_tui.ui.session import Session

_POLL_SECONDS = 0.5
_FIRST_FRAME_SECONDS = 0.05


class LedgerApp(App[None]):
    TITLE = "ledger-tui"
    CSS_PATH = "styles.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", show=False)]

    def __init__(
        self, offer: Path | None = None, started: Callable[[], None] | None = None
    ) -> None:
        """`offer` is a file to offer for import; `started` is called after the first frame."""
        super().__init__()
        self.session = Session()
        self.animation_level = "none"
        self._offer, self._started = offer, started
        self._verifier = Job(self, self._found_damaged)
        self._polled: object = None
        self._poll_error = ""
        self.is_warm = False
        """Whether numpy is loaded. The stats wait for that, so that no frame or key has to."""
        for theme in (themes.DARK, themes.LIGHT):
            self.register_theme(theme)
        if self.no_color:  # These would be black on black.
            for name in ("ansi-dark", "ansi-light"):
                self.unregister_theme(name)
        # Assigning a theme has every style parsed a second time before the first frame.
        self.set_reactive(App.theme, themes.DARK.name)
        self.stylesheet.set_variables(self.get_css_variables())
        if (chosen := library.preference("theme")) in self.available_themes:
            self.theme = chosen

    async def on_mount(self) -> None:
        self.theme_changed_signal.subscribe(self, self._remember_theme, immediate=True)
        self.set_interval(_POLL_SECONDS, partial(self.call_later, self._poll))
        if not self.session.is_open:
            with self.explaining():
                self.session.open_last()
        await self.show_session()
        self.screen.call_after_refresh(
            self.set_timer, _FIRST_FRAME_SECONDS, self._after_first_frame
        )
        if self._offer:
            from ledger_tui.ui.forms.importing import ImportForm

            await self.push_screen(ImportForm(self._offer))

    def _after_first_frame(self) -> None:
        if self._started:
            self._started()
        Job(self, self.complain).start(self._warm_up)

    def _warm_up(self, run: Run) -> None:
        warm_up()
        run.report(self._warmed_up)

    def _warmed_up(self) -> None:
        self.is_warm = True
        for screen in self.screen_stack:
            if isinstance(screen, MainScreen):
                screen.mark_stale()
        self.catch_up()

    async def open_group(self, path: Path) -> None:
        self.session.open(path)
        await self.show_session()

    async def show_session(self) -> None:
        """Start again from the main screen of whichever group the session now has."""
        self._verifier.cancel()
        while len(self.screen_stack) > 1:
            await self.pop_screen()
        if self.session.is_open:
            await self.push_screen(MainScreen())
        else:
            from ledger_tui.ui.screens.groups import GroupsScreen

            await self.push_screen(GroupsScreen())
        self.catch_up()
        if not self.session.is_verified:
            self._verifier.start(self._verify)

    def tell(self, news: str) -> None:
        """Say what was just done, in the title bar."""
        for screen in self.screen_stack:
            if isinstance(screen, View):
                screen.title_bar.announce(news)

    def tell_undoable(self, news: str) -> None:
        self.tell(f"{news} · u undoes")

    def complain(self, error: LedgerError) -> None:
        self.clear_notifications()
        self.notify(str(error), severity="error", timeout=10, markup=False)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Show a refusal instead of stopping on it."""
        try:
            yield
        except LedgerError as error:
            self.complain(error)

    def catch_up(self) -> None:
        """Bring every visible screen up to date."""
        for screen in self.screen_stack:
            if isinstance(screen, LedgerScreen) and screen.is_current and screen.is_mounted:
                with self.explaining():
                    screen.catch_up()

    async def on_event(self, event: events.Event) -> None:
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded:
            await super().on_event(event)
            return
        for each in keyboard.separate(event):
            if not isinstance(self.screen, LedgerScreen):
                await super().on_event(each)
            elif not self.screen.fits:
                if getattr(each, "key", "") in ("q", "ctrl+q", "ctrl+c"):
                    await self.action_quit()
            else:
                self.app_focus = True
                with searches_giving_way():
                    await keyboard.press(self.screen, each)
                    self.catch_up()

    async def run_action(self, *args: Any, **kwargs: Any) -> bool:
        with self.explaining():
            return await super().run_action(*args, **kwargs)
        return True

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if isinstance(screen, LedgerScreen):
            for keys, binding in screen.commands():
                run = partial(self._run_command, binding.action, screen)
                yield SystemCommand(binding.description, f"{keys}   {binding.tooltip}", run)
        yield SystemCommand("Choose a theme", "From every theme there is", self.action_change_theme)

    async def _run_command(self, action: str, screen: LedgerScreen) -> None:
        await self.run_action(action, screen)
        self.catch_up()

    async def action_quit(self) -> None:
        for screen in self.screen_stack:
            if isinstance(screen, LedgerScreen):
                screen.wind_up()
        self.exit()

    async def action_help(self) -> None:
        from ledger_tui.ui.screens.help import help_sheet

        views = [screen for screen in self.screen_stack if isinstance(screen, View)]
        await self.push_screen(help_sheet(views[-1].commands()))

    def action_flip_theme(self) -> None:
        self.theme = (themes.LIGHT if self.current_theme.dark else themes.DARK).name

    def _remember_theme(self, _: object) -> None:
        if self.theme != (library.preference("theme") or themes.DARK.name):
            library.set_preference("theme", self.theme)

    def _poll(self) -> None:
        """Take in what other windows and commands have changed."""
        if not self.session.is_open:
            return
        group = self.session.group
        try:
            with searches_giving_way(linger=0):
                group.refresh()
                if group.standing is not self._polled:
                    self._polled = group.standing
                    self.catch_up()
                    change = group.records.latest_change()
                    if change and group.could_surprise(change):
                        self.tell(f"Elsewhere: {change.summary}")
            self._poll_error = ""
        except LedgerError as error:
            if str(error) != self._poll_error:
                self._poll_error = str(error)
                self.complain(error)

    def _verify(self, _: Run) -> None:
        with self.session.group.reopen() as twin:
            twin.verify()

    def _found_damaged(self, error: LedgerError) -> None:
        if error.field == "damaged":
            self.session.group.stop_writing()
            self.complain(error)

    def _handle_exception(self, error: Exception) -> None:
        # Textual's own report prints every local variable, and with them the ledger.
        report = f"Error: {error}" if isinstance(error, LedgerError) else crash_report(error)
        super()._handle_exception(error)
        self._exit_renderables[:] = [Text(report)]
