"""What screens and forms may ask of the app, so that none of them has to import it."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Protocol

from textual.screen import Screen

from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.session import Session


class Host(Protocol):
    session: Session
    has_started: bool
    """Whether the first frame is drawn. Slow work waits for that."""

    def tell(self, news: str, *, quietly: bool = False) -> None:
        """Say what was just done, in the title bar. `quietly` is for a trouble that will pass."""

    def tell_undoable(self, news: str) -> None:
        """The same, with the key that takes it back."""

    def warn(self, notices: Sequence[str]) -> None:
        """Say what must not be missed. It stays on screen when other news follows."""

    def show_error(self, error: LedgerError) -> None:
        """Say why something was refused."""

    def showing_errors(self) -> AbstractContextManager[None]:
        """Show a LedgerError raised in the block, and go on. Keys and jobs have this already."""

    async def ask(self, title: str, page: Page, verb: str, then: Callable[[], object]) -> None:
        """Show a page. Enter, labelled `verb`, calls `then`, and Esc does not."""

    def redraw(self) -> None:
        """Bring every visible screen up to date."""

    def keep_closed_form(self, form: Screen[None]) -> None:
        """Keep a form that is about to close, as it is, for ctrl+z to bring back."""

    async def open_group(self, path: Path) -> None:
        """Switch to a group, and show its main screen."""

    def close_group(self) -> bool:
        """Let go of the group's file, and say whether its last change reached the shared folder."""

    async def show_questions(self) -> None:
        """Open the screen on which the open questions are answered."""

    async def show_structure(self) -> None:
        """Open the screen of the zero-sum sets and the drawing."""

    async def show_session(self) -> None:
        """Start again from the main screen of whichever group the session now has."""
