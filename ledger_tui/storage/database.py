"""The connection to a group file: opening it safely, transactions and upgrades.

The file uses a rollback journal rather than WAL, so that between writes it is whole by itself
and can be copied or mailed.
"""

import itertools
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ledger_tui.model.text import printable
from ledger_tui.storage import schema
from ledger_tui.storage.errors import StorageError, damaged, explained
from ledger_tui.storage.files import refuse_if_read_only, write_whole

_MAGIC = b"SQLite format 3\0"


class Database:
    def __init__(self, connection: sqlite3.Connection, path: Path) -> None:
        self.path = path
        self._connection = connection
        self.is_damaged = False

    @classmethod
    def blank(cls, path: Path) -> "Database":
        """An empty group in memory. `path` is only its name in messages."""
        connection = sqlite3.connect(":memory:", isolation_level=None)
        connection.executescript(
            f"PRAGMA application_id = {schema.APPLICATION_ID};"
            f"PRAGMA user_version = {schema.FORMAT_VERSION};{schema.SCHEMA}"
        )
        return _Scratch(connection, path)

    @classmethod
    def open(cls, path: Path, patience: float) -> "Database":
        """Open an existing group, waiting up to `patience` seconds for any lock."""
        _check_header(path)
        database = cls.connect(path, patience)
        try:
            database._upgrade()
        except BaseException:
            database.close()
            raise
        return database

    @classmethod
    def connect(cls, path: Path, patience: float) -> "Database":
        """Another connection to a file that is known to be a group."""
        try:
            address = f"{path.absolute().as_uri()}?mode=rw"
            connection = sqlite3.connect(address, timeout=patience, isolation_level=None, uri=True)
        except sqlite3.Error as error:
            raise explained(error, path) from error
        database = cls(connection, path)
        try:
            with database._explaining():
                # Without cache_spill, a long import locks readers out only while it commits.
                connection.executescript(
                    "PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON;"
                    "PRAGMA cache_spill = OFF; PRAGMA trusted_schema = OFF;"
                )
        except BaseException:
            database.close()
            raise
        return database

    def close(self) -> None:
        self._connection.close()

    def check_pages(self) -> None:
        with self.reading() as sql:
            if sql.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise damaged(self.path)

    def save_as(self, path: Path) -> None:
        with self.reading() as sql:
            write_whole(path, [sql.serialize()])

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """One consistent view of the file."""
        try:
            with self._transaction("BEGIN"):
                yield self._connection
        except (ValueError, TypeError, KeyError, ArithmeticError) as error:
            # SQLite keeps no checksums, so damage can also show as a row that makes no sense.
            raise damaged(self.path) from error

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction: on disk when the block ends, or not there at all."""
        self._check_writable()
        with self._transaction("BEGIN IMMEDIATE"):
            # A newer program may have upgraded the file since it was opened here.
            _check_version(self.path, self._version())
            yield self._connection

    @contextmanager
    def impatient(self) -> Iterator[None]:
        """Fail with BusyError at once, rather than wait for a lock."""
        (milliseconds,) = self._connection.execute("PRAGMA busy_timeout").fetchone()
        self._connection.execute("PRAGMA busy_timeout = 0")
        try:
            yield
        finally:
            self._connection.execute(f"PRAGMA busy_timeout = {milliseconds:d}")

    def _check_writable(self) -> None:
        if self.is_damaged:
            raise damaged(self.path)
        refuse_if_read_only(self.path)

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[None]:
        if self._connection.in_transaction:
            yield
            return
        with self._explaining():
            self._connection.execute(begin)
            try:
                yield
                self._connection.commit()
            except BaseException:
                self._connection.rollback()
                raise

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise explained(error, self.path) from error
        except UnicodeDecodeError as error:  # SQLite's own message quoted damaged bytes.
            raise damaged(self.path) from error

    def _version(self) -> int:
        return int(self._connection.execute("PRAGMA user_version").fetchone()[0])

    def _upgrade(self) -> None:
        with self.reading():
            if self._version() == schema.FORMAT_VERSION:
                return
        with self.writing() as sql:
            # Read again under the lock: another process may have upgraded it just now.
            found = self._version()
            if found < schema.FORMAT_VERSION:
                self.check_pages()
                self.save_as(self._backup_path(found))
            for version in range(found, schema.FORMAT_VERSION):
                for statement in schema.MIGRATIONS[version]:
                    sql.execute(statement)
                sql.execute(f"PRAGMA user_version = {version + 1}")

    def _backup_path(self, version: int) -> Path:
        suffixes = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
        paths = (Path(f"{self.path}.v{version}{suffix}.bak") for suffix in suffixes)
        return next(path for path in paths if not path.exists())


class _Scratch(Database):
    def _check_writable(self) -> None:
        """Memory can always be written."""


def is_sqlite(path: Path) -> bool:
    try:
        return path.is_file() and _header(path).startswith(_MAGIC)
    except (OSError, ValueError):
        return False


def _header(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(100)


def _check_header(path: Path) -> None:
    """Judge the file by its first bytes: even connecting can alter another program's database."""
    where = printable(str(path))
    try:
        if not path.is_file():
            raise StorageError(f"There is no group file at {where}.")
        header = _header(path)
    except OSError as error:
        raise explained(error, path) from error
    if len(header) < 100 or not header.startswith(_MAGIC):
        raise StorageError(f"{where} is damaged or is not a group file. It was left untouched.")
    if int.from_bytes(header[68:72]) != schema.APPLICATION_ID:
        raise StorageError(
            f"{where} is another program's database, not a ledger-tui group. It was left untouched."
        )
    _check_version(path, int.from_bytes(header[60:64]))


def _check_version(path: Path, version: int) -> None:
    if version < 1:
        raise damaged(path)
    if version > schema.FORMAT_VERSION:
        raise StorageError(
            f"{printable(str(path))} is from a newer version of ledger-tui (format {version}; "
            f"this one reads up to {schema.FORMAT_VERSION}). Upgrade to open it."
        )
