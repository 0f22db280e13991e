"""Ending in good order when the process is told to end, or its terminal is closed."""

import asyncio
import os
import signal
import threading
from collections.abc import Callable

_GRACE_SECONDS = 2.0


def end_on_signals(stop: Callable[[int], None], clean_up: Callable[[], None]) -> None:
    """On SIGTERM or SIGHUP, call `stop(exit code)` between two events of the running app.

    Restoring a terminal that is gone can hang. The process then ends after `clean_up` alone.
    """

    def give_up(code: int) -> None:
        try:
            clean_up()
        finally:
            os._exit(code)

    def handle(number: int, _: object) -> None:
        code = 128 + number
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:  # The app has not taken the terminal yet, or has given it back.
            raise SystemExit(code) from None
        loop.call_soon_threadsafe(stop, code)
        threading.Timer(_GRACE_SECONDS, give_up, [code]).start()

    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):  # Windows has no SIGHUP.
            signal.signal(getattr(signal, name), handle)
