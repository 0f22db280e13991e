"""What went wrong with a file, in words that say what to do about it."""

import errno
import sqlite3
from pathlib import Path

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import printable


class StorageError(LedgerError):
    """A file could not be read or written. It holds what it held before."""


class BusyError(StorageError):
    """Another program is writing to the file."""


def damaged(path: Path) -> StorageError:
    return StorageError(
        f"{printable(str(path))} is damaged, and was left untouched. "
        "Restore it from a copy, or import an export into a new group.",
        "damaged",
    )


def read_only(path: Path) -> StorageError:
    return StorageError(
        f"Nothing was saved: {printable(str(path))} or its folder is read-only. "
        "Allow writing, or work on a copy."
    )


def explained(error: sqlite3.Error | OSError, path: Path) -> StorageError:
    where = printable(str(path))
    full = StorageError(f"Nothing was saved: the disk that holds {where} is full. Free some space.")
    if isinstance(error, OSError):
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            return full
        return StorageError(f"Cannot use {where}: {error.strerror or error}.")
    code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT)
    if code == sqlite3.SQLITE_READONLY_DBMOVED:
        return StorageError(f"Nothing was saved: {where} was moved or replaced. Open it again.")
    match code & 0xFF:
        case sqlite3.SQLITE_FULL:
            return full
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
            return BusyError(f"{where} is busy with another program's change. Try again.")
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM | sqlite3.SQLITE_CANTOPEN:
            return read_only(path)
        case sqlite3.SQLITE_IOERR:
            return StorageError(
                f"Nothing was saved: the disk that holds {where} is full or failing."
            )
    return damaged(path)
