"""A group's SQLite file, the folder through which copies meet, and safe writing of any file."""

from ledger_tui.storage.file.database import Database, FileDatabase
from ledger_tui.storage.file.header import Stamp, is_sqlite, path_text, stamp_of
from ledger_tui.storage.file.whole_files import make_private_folder, move, sweep, write_whole
from ledger_tui.storage.records import Records

__all__ = [
    "Database",
    "FileDatabase",
    "Records",
    "Stamp",
    "is_sqlite",
    "make_private_folder",
    "move",
    "path_text",
    "stamp_of",
    "sweep",
    "write_whole",
]
