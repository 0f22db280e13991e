"""Deciding which strand a file's next change belongs to. See model/books/clock.py.

A copied or restored file must not continue the original's strand, or two changes would get the same
step. A note outside the file records the strand's last step, and the file continues the strand only
if it matches the note. If the note is lost, a new strand simply starts.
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
