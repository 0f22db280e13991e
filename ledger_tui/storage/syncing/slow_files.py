"""Time limits for a folder that may hang, such as a network share or a cloud folder."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")
_MOST_STALLED = 64
_under_way: dict[Hashable, Future[Any]] = {}


class Patience:
    """A budget of seconds to wait. With `renews`, it refills whenever some work finishes."""

    def __init__(self, seconds: float, *, renews: bool = False) -> None:
        self._seconds, self._renews, self._left = seconds, renews, seconds

    def wait_for(self, key: Hashable, work: Callable[[], T], most: float = float("inf")) -> T:
        """Run `work` in a thread, and raise TimeoutError if it is not done in time.

        The thread keeps running, and a later call with the same `key` waits for it again.
        """
        if key not in _under_way:
            if len(_under_way) >= _MOST_STALLED:
                _forget_finished()
            if len(_under_way) >= _MOST_STALLED:
                raise TimeoutError
            _under_way[key] = Future()
            threading.Thread(target=_do, args=(work, _under_way[key]), daemon=True).start()
        future, began = _under_way[key], time.monotonic()
        try:
            result: T = future.result(max(min(self._left, most), 0))
            return result
        finally:
            self._left -= time.monotonic() - began
            if future.done():
                _under_way.pop(key, None)
                self._left = self._seconds if self._renews else self._left


def _forget_finished() -> None:
    for key, future in list(_under_way.items()):
        if future.done():
            _under_way.pop(key, None)


def _do(work: Callable[[], T], future: Future[T]) -> None:
    try:
        future.set_result(work())
    except Exception as error:
        future.set_exception(error)
