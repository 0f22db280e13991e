"""When to stop. The clock only ever ends a search; it never steers one."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic

Cancelled = Callable[[], bool]


class Stopped(Exception):
    """Unwinds a search to the caller that holds its best result so far."""


class Budget:
    """A deadline and a cancel switch. Once spent it stays spent."""

    def __init__(self, seconds: float, cancelled: Cancelled | None = None) -> None:
        if not seconds >= 0:
            raise ValueError(f"the time limit must be zero or more, not {seconds!r}")
        self._deadline = monotonic() + seconds
        self._cancelled = cancelled
        self._spent = False

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - monotonic())

    def spent(self) -> bool:
        if not self._spent:
            self._spent = monotonic() >= self._deadline or bool(
                self._cancelled and self._cancelled()
            )
        return self._spent

    def check(self) -> None:
        if self.spent():
            raise Stopped
