"""Remembering which large group files have been checked, so that they open quickly.

A check holds as long as only this program writes to the file. Any other write changes the file's
stamp. A disk can also decay without a write, so a check expires after a week.
"""

import contextlib
import time
from pathlib import Path

from ledger_tui.group.home import note_on, put_note_on
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import Stamp, stamp_of

# A file up to this size is read whole in a few milliseconds, so it always is.
SMALL_BYTES = 2_000_000
_LAPSE_SECONDS = 7 * 24 * 3600


def checked_at(path: Path) -> float | None:
    """When the file was last checked in full, if that still holds."""
    with contextlib.suppress(ValueError, LedgerError):
        stamp = stamp_of(path)
        if stamp.size > SMALL_BYTES:
            when, *then = map(int, note_on(path, "checked"))
            if tuple(then) == stamp and 0 <= time.time() - when < _LAPSE_SECONDS:
                return when
    return None


def note_sound(path: Path, when: float, stamp: Stamp | None = None) -> None:
    """Record a check. This is not written safely, since losing it only costs another check."""
    with contextlib.suppress(LedgerError):
        stamp = stamp or stamp_of(path)
        if stamp.size > SMALL_BYTES:
            put_note_on(path, "checked", int(when), *stamp)


def forget(path: Path) -> None:
    if note_on(path, "checked"):
        put_note_on(path, "checked")
