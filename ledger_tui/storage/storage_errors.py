"""What went wrong with a file, in words that say what to do about it."""

import errno
import re
import sqlite3
from pathlib import Path

from ledger_tui.model.errors import BusyError, DamagedError, NotSavedError, StorageError
from ledger_tui.model.text import printable

# SQLite gives these only its general error code.
_SIGNS_OF_DAMAGE = re.compile("no such (table|column|index)|malformed|unsupported file format")
_WINDOWS_SHARING_VIOLATION = 32


def damaged(path: Path) -> StorageError:
    return DamagedError(
        f"{printable(str(path))} is damaged, and was left untouched. "
        "Restore it from a copy, or import an export into a new group."
    )


def read_only(path: Path) -> StorageError:
    return NotSavedError(
        f"{printable(str(path))} or its folder is read-only. Allow writing, or work on a copy."
    )


def not_upgraded(path: Path) -> StorageError:
    return StorageError(
        f"{printable(str(path))} could not be upgraded, and was left untouched. "
        "If the release that wrote it still opens it, please report this as a bug."
    )


def is_held(error: OSError) -> bool:
    """Whether Windows refused because another program has the file open."""
    return getattr(error, "winerror", None) == _WINDOWS_SHARING_VIOLATION


def explained(error: sqlite3.Error | OSError, path: Path) -> StorageError:
    where = printable(str(path))
    full = NotSavedError(f"the disk that holds {where} is full. Free some space.")
    if isinstance(error, OSError):
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            return full
        if is_held(error):
            return StorageError(f"Cannot use {where}: another program has it open.")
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
