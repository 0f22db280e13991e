"""The connection to a group file: transactions, upgrades, and noticing that it was replaced.

The file uses a rollback journal rather than WAL, so that between writes it is whole by itself
and can be copied or mailed.
"""

import contextlib
import itertools
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ledger_tui.model.errors import DamagedError, NotSavedError
from ledger_tui.model.text import printable
from ledger_tui.storage.file.header import (
    APPLICATION_ID,
    Stamp,
    address_of,
    check_header,
    check_version,
    path_text,
    stamp_of,
)
from ledger_tui.storage.file.whole_files import drafting, is_read_only, refuse_if_read_only
from ledger_tui.storage.storage_errors import damaged, explained, not_upgraded, read_only
from ledger_tui.storage.tables import audit, migrations, running_totals, schema, settings

# Once changed pages spill to the file, readers are locked out until the commit. Up to this many
# (256 MB) stay in memory, so that only the very largest imports do that.
_PAGES_BEFORE_SPILLING = 65_536
# SQLite keeps no checksums, so a damaged row can raise any of these. So can a bug.
_SURPRISES = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError)


class Database:
    """A new group, which has no file until `save_as`."""

    def __init__(self, path: Path) -> None:
        """`path` is only its name in messages."""
        self.path = path
        self.is_damaged = False
        self._connection = _temporary()

    @classmethod
    def blank(cls, path: Path) -> "Database":
        database = Database(path)
        with database.writing() as sql:
            sql.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            sql.execute(f"PRAGMA user_version = {schema.FORMAT_VERSION}")
            schema.create_tables(sql)
        return database

    def close(self) -> None:
        self._connection.close()

    def check_pages(self, *, with_indexes: bool = False) -> None:
        check = "integrity_check" if with_indexes else "quick_check"
        with self.reading() as sql:
            if sql.execute(f"PRAGMA {check}(1)").fetchone() != ("ok",):
                raise damaged(self.path)

    def verify(self, *, in_full: bool = False) -> None:
        """Refuse the file if its pages are damaged, or its totals differ from its entries."""
        with self.reading() as sql:
            self.check_pages(with_indexes=in_full)
            if not running_totals.agree_with_entries(sql) or (in_full and not audit.passes(sql)):
                raise damaged(self.path)

    def save_as(self, path: Path) -> None:
        with self._explaining():
            _copy_to_file(self._connection, path)

    @contextmanager
    def reading(self, *, wait: bool = True) -> Iterator[sqlite3.Connection]:
        """One consistent view. Without `wait`, BusyError at once if another program commits."""
        if not self._connection.in_transaction:
            self._prepare(wait=wait)
        with self._telling_damage_from_bugs(), self._transaction("BEGIN"):
            yield self._connection

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction: on disk when the block ends, or not there at all."""
        with self._transaction("BEGIN IMMEDIATE"):
            yield self._connection

    def _prepare(self, *, wait: bool) -> None:
        """Get ready for a new transaction."""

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

    @contextmanager
    def _telling_damage_from_bugs(self) -> Iterator[None]:
        """After an unexpected error, check the whole file. If it is sound, the fault is ours."""
        try:
            yield
        except _SURPRISES as error:
            # Only the outermost block checks, once any half-made change is rolled back.
            if self._connection.in_transaction or self._is_sound():
                raise
            raise damaged(self.path) from error

    def _is_sound(self) -> bool:
        """Only a file can be damaged."""
        return True


class FileDatabase(Database):
    """A group in its file.

    SQLite trusts its cached pages and its open handle even when the file has been replaced, so
    this connects anew whenever the file's stamp has moved, and before every write.
    """

    def __init__(self, path: Path, patience: float, *, only_read: bool = False) -> None:
        """Wait up to `patience` seconds for any lock. With `only_read`, never alter the file."""
        super().__init__(path)
        self._patience = patience
        self._only_read = only_read
        self._is_a_copy = False
        self._stamp: Stamp | None = None
        try:
            self._prepare(wait=True)
        except BaseException:
            self.close()
            raise

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        if self._connection.in_transaction:
            yield self._connection
            return
        if self.is_damaged:
            raise damaged(self.path)
        refuse_if_read_only(self.path)
        self._stamp = None
        opened = self._prepare_anew(wait=True)
        if self._only_read or self._is_a_copy:
            raise read_only(self.path)
        with self._explaining():
            _enlarge_cache(self._connection)
        with self._telling_damage_from_bugs(), self._transaction("BEGIN IMMEDIATE"):
            # A newer program may have upgraded the file while this one waited for the lock.
            check_version(self.path, self._version(), schema.FORMAT_VERSION)
            yield self._connection
            self._refuse_if_replaced(opened)
        self._refuse_if_replaced(opened)

    def _is_sound(self) -> bool:
        try:
            with self._transaction("BEGIN"):
                self.verify(in_full=True)
        except (DamagedError, *_SURPRISES):
            return False
        return True

    def _refuse_if_replaced(self, opened: Stamp) -> None:
        now = stamp_of(self.path)
        if (now.device, now.inode) != (opened.device, opened.inode):
            where = printable(str(self.path))
            raise NotSavedError(f"{where} was replaced just now. Try again.")

    def _prepare(self, *, wait: bool) -> None:
        if stamp_of(self.path) != self._stamp:
            self._prepare_anew(wait=wait)
        self._set_patience(wait)

    def _set_patience(self, wait: bool) -> None:
        self._connection.execute(f"PRAGMA busy_timeout = {int(1000 * self._patience * wait)}")

    def _prepare_anew(self, *, wait: bool) -> Stamp:
        stamp = stamp_of(self.path)
        check_header(self.path, schema.FORMAT_VERSION)
        with self._explaining():
            connection = self._connect()
            self._connection.close()
            self._connection, self._is_a_copy = connection, False
            self._set_patience(wait)
            connection.executescript(
                "PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA trusted_schema = OFF;"
                f"PRAGMA cache_spill = {_PAGES_BEFORE_SPILLING};"
            )
            if self._version() < schema.FORMAT_VERSION:
                try:
                    self._upgrade()
                except ValueError as error:  # A row or a total failed the migration's checks.
                    raise damaged(self.path) from error
                except _SURPRISES as error:
                    raise not_upgraded(self.path) from error
        self._stamp = stamp
        return stamp

    def _connect(self) -> sqlite3.Connection:
        # After a kill, the file can be read only once its journal is rolled back into it.
        untouched = self._only_read and not Path(f"{self.path}-journal").exists()
        address = address_of(self.path.absolute(), "mode=ro" if untouched else "mode=rw")
        return sqlite3.connect(address, timeout=self._patience, isolation_level=None, uri=True)

    def _version(self) -> int:
        return int(self._connection.execute("PRAGMA user_version").fetchone()[0])

    def _upgrade(self) -> None:
        """Migrate the file, and keep a backup. If it must stay as it is, migrate a copy."""
        if self._only_read or is_read_only(self.path):
            copy = _temporary()
            self._connection.backup(copy)
            self._connection.close()
            self._connection, self._is_a_copy = copy, True
        else:
            self._connection.execute("PRAGMA cache_spill = OFF")  # It would lock the backup out.
            _enlarge_cache(self._connection)
        with self._transaction("BEGIN IMMEDIATE"):
            # Read again under the lock: another process may have upgraded it just now.
            found = self._version()
            if found >= schema.FORMAT_VERSION:
                return
            self.check_pages()
            for version in range(found, schema.FORMAT_VERSION):
                migrations.MIGRATIONS[version](self._connection)
                self._connection.execute(f"PRAGMA user_version = {version + 1}")
            migrations.derive_again(self._connection)
            if not settings.get(self._connection, "path"):
                settings.put(self._connection, "path", path_text(self.path))
            if not self._is_a_copy:
                # Until the commit, another connection still sees the file as it was.
                with contextlib.closing(self._connect()) as reader:
                    _copy_to_file(reader, self._backup_path(found))

    def _backup_path(self, version: int) -> Path:
        suffixes = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
        paths = (Path(f"{self.path}.v{version}{suffix}.bak") for suffix in suffixes)
        return next(path for path in paths if not path.exists())


def _enlarge_cache(connection: sqlite3.Connection) -> None:
    """For writing, which touches pages all over the file. Reading does well with the usual 2 MB."""
    connection.execute("PRAGMA cache_size = -64000")


def _temporary() -> sqlite3.Connection:
    # SQLite keeps a database with no name in memory until it outgrows its cache.
    connection = sqlite3.connect("", isolation_level=None)
    _enlarge_cache(connection)
    connection.execute("PRAGMA trusted_schema = OFF")
    return connection


def _copy_to_file(source: sqlite3.Connection, path: Path) -> None:
    with drafting(path) as draft:
        with contextlib.closing(sqlite3.connect(address_of(draft, "nolock=1"), uri=True)) as target:
            target.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
            source.backup(target)
        if not os.path.lexists(path):
            # SQLite would roll the journal of a deleted namesake into the new file.
            Path(f"{path}-journal").unlink(missing_ok=True)
