"""Slow work in a thread, whose results reach the app only while they are still wanted.

Textual's thread workers delay quitting until they end, and a cancelled one overlaps the next.
"""

import inspect
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from textual.app import App

from ledger_tui.model.errors import LedgerError

# A run is never paused in its first moments, so that quick answers come at once.
_SHORT_SECONDS = 0.1
_LONGEST_PAUSE = 0.5
_paused_until = 0.0


@contextmanager
def searches_giving_way(linger: float = 0.05) -> Iterator[None]:
    """Pause long runs, and `linger` seconds more for the repaint.

    Python runs one thread at a time, so a busy search would slow every row that a key reads.
    """
    global _paused_until
    _paused_until = time.monotonic() + _LONGEST_PAUSE
    try:
        yield
    finally:
        _paused_until = time.monotonic() + linger


def _raise(error: Exception) -> None:
    raise error


class Run:
    """One go of a job, as its thread sees it."""

    def __init__(self, app: App[None], failed: Callable[[LedgerError], object]) -> None:
        self._app, self._failed = app, failed
        self._stop = threading.Event()
        self._is_long_from = time.monotonic() + _SHORT_SECONDS

    def cancel(self) -> None:
        self._stop.set()

    def cancelled(self) -> bool:
        """Whether to stop. Call it often from the run's thread: it also waits for a key's turn."""
        while self._is_long_from < time.monotonic() < _paused_until and not self._stop.wait(0.01):
            pass
        return self._stop.is_set()

    def sleep(self, seconds: float) -> None:
        """It ends early if the run is cancelled."""
        self._stop.wait(seconds)

    def report(self, callback: Callable[..., object], *results: object) -> None:
        """Have the app call back between two key presses, unless this run is stale by then."""
        self._app.call_later(self._call_back, partial(callback, *results))

    async def _call_back(self, callback: Callable[[], object]) -> None:
        try:
            if not self._stop.is_set() and inspect.isawaitable(result := callback()):
                await result
        except LedgerError as error:
            self._failed(error)


class Job:
    """Starting again cancels the run before. Runs never overlap, so they may share a Solver."""

    def __init__(self, app: App[None], failed: Callable[[LedgerError], object] = _raise) -> None:
        self._app = app
        self._failed = failed
        self._run: Run | None = None
        self._thread: threading.Thread | None = None

    def start(self, work: Callable[[Run], None]) -> None:
        self.cancel()
        self._run = Run(self._app, self._failed)
        target = partial(self._work, work, self._run, self._thread)
        self._thread = threading.Thread(target=target, name="job", daemon=True)
        self._thread.start()

    def cancel(self) -> None:
        if self._run:
            self._run.cancel()

    def wait(self, seconds: float) -> None:
        """Hold up the caller until the run ends, but no longer than this."""
        if self._thread:
            self._thread.join(seconds)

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
