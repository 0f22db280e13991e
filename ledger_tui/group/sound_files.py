"""Remembering which large group files have been checked, so that they open quickly.

A check holds as long as only this program writes to the file. Any other write changes the file's
stamp. A disk can also decay without a write, so a check expires after a week.
"""

import contextlib
import os
import time
import zlib
from pathlib import Path

from ledger_tui.group.home import home
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage import Stamp, make_private_folder, stamp_of

# A file up to this size is read whole in a few milliseconds, so it always is.
SMALL_BYTES = 2_000_000
_LAPSE_SECONDS = 7 * 24 * 3600


def checked_at(path: Path) -> float | None:
    """When the file was last checked in full, if that still holds."""
    with contextlib.suppress(OSError, ValueError, LedgerError):
        stamp = stamp_of(path)
        if stamp.size > SMALL_BYTES:
            when, *then = map(int, _note_for(path).read_text().split())
            if tuple(then) == stamp and 0 <= time.time() - when < _LAPSE_SECONDS:
                return when
    return None


def note_sound(path: Path, when: float, stamp: Stamp | None = None) -> None:
    """Record a check. This is not written safely, since losing it only costs another check."""
    with contextlib.suppress(OSError, LedgerError):
        stamp = stamp or stamp_of(path)
        if stamp.size > SMALL_BYTES:
            for folder in (home(), _note_for(path).parent):
                make_private_folder(folder)
            _note_for(path).write_text(" ".join(map(str, (int(when), *stamp))))


def forget(path: Path) -> None:
    with contextlib.suppress(OSError):
        _note_for(path).unlink()


def _note_for(path: Path) -> Path:
    """Where a file's note is kept. If two files share a note, that only costs another check."""
    return home() / ".checked" / f"{zlib.crc32(os.fsencode(path.resolve())):08x}"
