from pathlib import Path

from ledger_tui.formats.picks.pick_reading import read_picks
from ledger_tui.model.books.pick_rows import BankHabits
from ledger_tui.model.books.read_options import ReadOptions


def picks(content, **options):
    path = Path("export")
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_picks(path, ReadOptions(**options), lambda _: BankHabits())


def amounts(file):
    return [f"{row.figures[0].readings[0]:.2f}" for row in file.rows]
