"""A group's SQLite file, and safe writing of any other."""

from ledger_tui.storage.database import is_sqlite
from ledger_tui.storage.files import make_private_folder, write_whole
from ledger_tui.storage.store import Store

__all__ = ["Store", "is_sqlite", "make_private_folder", "write_whole"]
