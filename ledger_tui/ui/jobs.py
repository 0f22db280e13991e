"""Slow work in a thread, whose results reach the app only while they are still wanted.

Textual's thread workers would delay quitting until they end; these threads do not.
"""

import threading
from collections.abc import Callable
from functools import partial

from textual.app import App

from ledger_tui.model.errors import LedgerError

_THREAD_NAME = "ledger-tui job"


class Run:
    """One go of a job, as its thread sees it."""

    def __init__(self, app: App[None]) -> None:
        self._app = app
        self._stop = threading.Event()

    def cancel(self) -> None:
        self._stop.set()

    def cancelled(self) -> bool:
        return self._stop.is_set()

    def report(self, callback: Callable[..., object], *results: object) -> None:
        """Have the app call back between two key presses, unless this run is stale by then."""
        self._app.call_later(lambda: None if self.cancelled() else callback(*results))


class Job:
    """Starting again cancels the run before. Runs never overlap, so they may share a Solver."""

    def __init__(self, app: App[None], failed: Callable[[LedgerError], object]) -> None:
        self._app = app
        self._failed = failed
        self._run: Run | None = None
        self._thread: threading.Thread | None = None

    def start(self, work: Callable[[Run], None]) -> None:
        self.cancel()
        self._run = Run(self._app)
        target = partial(self._work, work, self._run, self._thread)
        self._thread = threading.Thread(target=target, name=_THREAD_NAME, daemon=True)
        self._thread.start()

    def cancel(self) -> None:
        if self._run:
            self._run.cancel()

    def _work(self, work: Callable[[Run], None], run: Run, before: threading.Thread | None) -> None:
        if before:
            before.join()
        try:
            if not run.cancelled():
                work(run)
        except LedgerError as error:
            run.report(self._failed, error)
        except Exception as error:
            run.report(_raise, error)


def any_running() -> bool:
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())


def _raise(error: Exception) -> None:
    raise error
