"""What went wrong with a file, in words that say what to do about it."""

import errno
import re
import sqlite3
from pathlib import Path

from ledger_tui.model.errors import BusyError, DamagedError, NotSavedError, StorageError
from ledger_tui.model.text import printable

# SQLite gives these only its general error code.
_SIGNS_OF_DAMAGE = re.compile("no such (table|column|index)|malformed|unsupported file format")


def damaged(path: Path) -> StorageError:
    return DamagedError(
        f"{printable(str(path))} is damaged, and was left untouched. "
        "Restore it from a copy, or import an export into a new group."
    )


def read_only(path: Path) -> StorageError:
    return NotSavedError(
        f"{printable(str(path))} or its folder is read-only. Allow writing, or work on a copy."
    )


def explained(error: sqlite3.Error | OSError, path: Path) -> StorageError:
    where = printable(str(path))
    full = NotSavedError(f"the disk that holds {where} is full. Free some space.")
    if isinstance(error, OSError):
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            return full
        return StorageError(f"Cannot use {where}: {error.strerror or error}.")
    # Python gives no code for text that is not UTF-8.
    code = getattr(error, "sqlite_errorcode", None)
    if code is None and isinstance(error, sqlite3.OperationalError):
        return damaged(path)
    if code == sqlite3.SQLITE_READONLY_DBMOVED:
        return NotSavedError(f"{where} was moved or replaced. Open it again.")
    match (code or 0) & 0xFF:
        case sqlite3.SQLITE_FULL:
            return full
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
            return BusyError(f"{where} is busy with another program's change. Try again.")
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM:
            return read_only(path)
        case sqlite3.SQLITE_CANTOPEN:
            return StorageError(f"Cannot use {where}: it, or a journal beside it, will not open.")
        case sqlite3.SQLITE_IOERR:
            return NotSavedError(f"the disk that holds {where} is full or failing.")
        case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB | sqlite3.SQLITE_CONSTRAINT:
            return damaged(path)
    if _SIGNS_OF_DAMAGE.match(str(error)):
        return damaged(path)
    return StorageError(f"Cannot use {where}. SQLite says: {printable(str(error))}.")
