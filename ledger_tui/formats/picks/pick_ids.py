"""The id of a row, which is also that of its expense. A change here makes taken rows look new."""

from hashlib import blake2b

from ledger_tui.formats.building.ids import RowIds
from ledger_tui.model.books.pick_rows import ORIGIN_LENGTH


class PickIds:
    def __init__(self, origin: str) -> None:
        self._ids = RowIds()
        self._origin = blake2b(origin.encode()).hexdigest()[:ORIGIN_LENGTH]

    def next(self, *meaning: object) -> str:
        """Equal rows are counted, so the second has another id than the first."""
        return self._ids.next("picked", *meaning)[:-ORIGIN_LENGTH] + self._origin
