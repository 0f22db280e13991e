"""Warnings and errors, as Textual's notifications. `notify` alone would let errors pile up."""

from collections.abc import Sequence

from textual.app import App

from ledger_tui.model.errors import LedgerError

_BURST_SECONDS = 0.05
_MOST_NOTICES = 4


class Toasts:
    def __init__(self, app: App[None]) -> None:
        self._app = app
        self._unshown_error: LedgerError | None = None
        self._shows_only_an_error = False

    def warn(self, notices: Sequence[str]) -> None:
        if not notices:
            return
        more = len(notices) - _MOST_NOTICES
        lines = [*notices[:_MOST_NOTICES], *[f"And {more:,} more."] * (more > 0)]
        self._app.notify("\n".join(lines), severity="warning", timeout=15, markup=False)
        self._shows_only_an_error = False

    def show_error(self, error: LedgerError) -> None:
        # Of a burst of errors only the last is shown, so that they never bury the screen.
        self._unshown_error = error
        self._app.set_timer(_BURST_SECONDS, self._notify_of_error)

    def _notify_of_error(self) -> None:
        error, self._unshown_error = self._unshown_error, None
        if error:
            self._app.clear_notifications()
            self._app.notify(str(error), severity="error", timeout=10, markup=False)
            self._shows_only_an_error = True

    def drop_error(self) -> None:
        """A refusal is out of date once a key has done something. Warnings stay."""
        if self._shows_only_an_error:
            self._app.clear_notifications()
            self._shows_only_an_error = False
