"""Reading a statement or a chat, with what a group's copy remembers about the bank."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path

from ledger_tui.formats.picks.pick_reading import read_picks
from ledger_tui.model.books.pick_rows import BankHabits, PickFile
from ledger_tui.model.books.read_options import ReadOptions


def habits_text(habits: BankHabits) -> str:
    """A bank's layout as stored: column numbers and answers, but no text from the file."""
    return json.dumps(habits) if any(habits) else ""


def read_for_picking(
    path: Path,
    options: ReadOptions,
    banks: Mapping[str, str],
    progress: Callable[[float], None] | None = None,
) -> PickFile:
    """It does not touch the group, so any thread may call it."""

    def recall(bank: str) -> BankHabits:
        if bank not in banks:
            return BankHabits()
        columns, *answers = json.loads(banks[bank])
        return BankHabits(tuple(map(tuple, columns)), *answers)

    return read_picks(path, options, recall, progress)
