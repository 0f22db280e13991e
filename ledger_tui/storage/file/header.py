"""Telling what a file is without changing it: even connecting can alter another's database."""

import contextlib
import os
import sqlite3
import sys
from pathlib import Path, PurePath
from typing import NamedTuple
from urllib.parse import quote

from ledger_tui.model.errors import StorageError
from ledger_tui.model.text import printable
from ledger_tui.storage.storage_errors import damaged, explained

APPLICATION_ID = int.from_bytes(b"LTUI")
_MAGIC = b"SQLite format 3\0"
_HEADER_BYTES = 100
_never_closed: dict[tuple[int, int], int] = {}
"""File descriptors, by device and inode."""


class Stamp(NamedTuple):
    """What the file system says of a file. It differs after any write, copy or rename over it."""

    device: int
    inode: int
    size: int
    modified: int
    changed: int


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except FileNotFoundError:
        raise StorageError(
            f"There is no group file at {printable(str(path))}. Was it moved or deleted?"
        ) from None
    except OSError as error:
        raise explained(error, path) from error
    return Stamp(
        status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    )


def path_text(path: Path) -> str:
    """Where a file is, as text that can be stored whatever bytes its name holds."""
    return quote(os.fsencode(path.resolve()))


def address_of(path: PurePath, options: str) -> str:
    """An absolute path as an SQLite URI. A network share's host must be part of the path."""
    text = path.as_posix()
    return f"file://{'' if text.startswith('/') else '/'}{quote(os.fsencode(text), '/:')}?{options}"


def is_sqlite(path: Path) -> bool:
    try:
        return path.is_file() and _header(path) is not None
    except (OSError, ValueError, sqlite3.Error):
        return False


def check_header(path: Path, newest_version: int) -> None:
    """Refuse all but a group file that this program can read."""
    where = printable(str(path))
    try:
        if not path.is_file():
            raise StorageError(f"There is no group file at {where}.")
        header = _header(path)
    except (OSError, sqlite3.Error) as error:
        raise explained(error, path) from error
    if header is None:
        raise StorageError(f"{where} is damaged or is not a group file. It was left untouched.")
    if header[0] != APPLICATION_ID:
        raise StorageError(
            f"{where} is another program's database, not a ledger-tui group. It was left untouched."
        )
    check_version(path, header[1], newest_version)


def check_version(path: Path, version: int, newest: int) -> None:
    if version < 1:
        raise damaged(path)
    if version > newest:
        raise StorageError(
            f"{printable(str(path))} is from a newer version of ledger-tui (format {version}; "
            f"this one reads up to {newest}). Upgrade to open it."
        )


def _header(path: Path) -> tuple[int, int] | None:
    """A database's application id and format version; None for any other file.

    SQLite does the reading, because closing a file drops all of this process's POSIX locks on it,
    and only SQLite knows to put that off while another connection holds one.
    """
    if path.stat().st_size < _HEADER_BYTES:
        return None
    address = address_of(path.absolute(), "mode=ro&immutable=1")
    try:
        with contextlib.closing(sqlite3.connect(address, uri=True)) as sql:
            sql.execute("PRAGMA writable_schema = ON")  # Accepts a file that is in mid-commit.
            (application,) = sql.execute("PRAGMA application_id").fetchone()
            (version,) = sql.execute("PRAGMA user_version").fetchone()
            return application, version
    except sqlite3.DatabaseError as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_NOTADB:
            return None
    # The file is damaged, or it is in mid-commit and SQLite ignored the pragma, as Apple's does.
    first = _first_bytes(path)
    if not first.startswith(_MAGIC):
        return None
    return int.from_bytes(first[68:72]), int.from_bytes(first[60:64])


def _first_bytes(path: Path) -> bytes:
    """Where closing would drop locks, the file stays open until the program ends."""
    if sys.platform == "win32":
        with path.open("rb") as file:
            return file.read(_HEADER_BYTES)
    status = path.stat()
    if (identity := (status.st_dev, status.st_ino)) not in _never_closed:
        _never_closed[identity] = os.open(path, os.O_RDONLY)
    return os.pread(_never_closed[identity], _HEADER_BYTES, 0)
