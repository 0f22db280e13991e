"""When a search must stop. The clock can end a search, but never decides what it tries."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic

Cancelled = Callable[[], bool]


class Stopped(Exception):
    """Unwinds a search to the caller that holds its best result so far."""


class Budget:
    """A deadline, a cancel switch and a count of the work done.

    Work is counted in steps of roughly a microsecond, worked out from sizes and never measured,
    so a search that shares its effort out by work takes the same course on every run.
    """

    def __init__(self, seconds: float, cancelled: Cancelled | None = None) -> None:
        if not seconds >= 0:
            raise ValueError(f"the time limit must be zero or more, not {seconds!r}")
        self._deadline = monotonic() + seconds
        self._cancelled = cancelled
        self.work = 0

    def half(self) -> Budget:
        """A budget with half of the time that is left."""
        return Budget(max(0, self._deadline - monotonic()) / 2, self._cancelled)

    def spend(self, work: int = 0) -> None:
        """Count some work, and raise Stopped if time is up or the caller has cancelled."""
        self.work += work
        if monotonic() >= self._deadline or (self._cancelled and self._cancelled()):
            raise Stopped
