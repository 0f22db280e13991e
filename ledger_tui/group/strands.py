"""Which strand a file's next change continues. model/books/clock.py says what a strand is.

A file that was copied, or restored from a backup, must not go on with the strand of the original,
or two changes would get one step. So a note outside the file says where the strand had got to, and
the file continues it only if it agrees. Losing the note only starts a new strand.
"""

import contextlib
import os
import zlib
from collections.abc import Mapping
from pathlib import Path

from ledger_tui.group.home import home
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import new_id
from ledger_tui.storage import make_private_folder


def strand_for(path: Path, reaches: Mapping[str, int]) -> str:
    with contextlib.suppress(OSError, ValueError):
        strand, step, inode = _note_for(path).read_text().split()
        if reaches.get(strand) == int(step) and path.stat().st_ino == int(inode):
            return strand
    return new_id()


def note_reach(path: Path, strand: str, step: int) -> None:
    with contextlib.suppress(OSError, LedgerError):
        for folder in (home(), _note_for(path).parent):
            make_private_folder(folder)
        _note_for(path).write_text(f"{strand} {step} {path.stat().st_ino}")


def _note_for(path: Path) -> Path:
    return home() / ".strands" / f"{zlib.crc32(os.fsencode(path.resolve())):08x}"
