"""A group's SQLite file, the folder through which copies meet, and safe writing of any file."""

from ledger_tui.storage.errors import BusyError, StorageError
from ledger_tui.storage.file.header import Stamp, is_sqlite, stamp_of
from ledger_tui.storage.file.writing import make_private_folder, move, sweep, write_whole
from ledger_tui.storage.records import Records
from ledger_tui.storage.store import Store

__all__ = [
    "BusyError",
    "Records",
    "Stamp",
    "StorageError",
    "Store",
    "is_sqlite",
    "make_private_folder",
    "move",
    "stamp_of",
    "sweep",
    "write_whole",
]
