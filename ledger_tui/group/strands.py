"""Deciding which strand a file's next change belongs to. See model/books/clock.py.

A copied or restored file must not continue the original's strand, or two changes would get the same
step. A note outside the file records the strand's last step, and the file continues the strand only
if it matches the note. If the note is lost, a new strand simply starts.
"""

import contextlib
from collections.abc import Mapping
from pathlib import Path

from ledger_tui.group.home import note_on, put_note_on
from ledger_tui.model.member import new_id


def strand_for(path: Path, reaches: Mapping[str, int]) -> str:
    with contextlib.suppress(OSError, ValueError):
        strand, step, inode = note_on(path, "strands")
        if reaches.get(strand) == int(step) and path.stat().st_ino == int(inode):
            return strand
    return new_id()


def note_reach(path: Path, strand: str, step: int) -> None:
    with contextlib.suppress(OSError):
        put_note_on(path, "strands", strand, step, path.stat().st_ino)
