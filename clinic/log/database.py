"""The SQLite file: opening it safely, bringing it up to date, and explaining its faults."""

import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from urllib.parse import quote

from clinic.log.schema import APPLICATION_ID, MIGRATIONS
from recognizer import UserError

_BUSY_TIMEOUT_S = 5.0
# Checking every page of a clinic-sized log would hold up each start. There, damage is reported when it is met.
_FULL_CHECK_BYTES = 32 * 2**20

_DAMAGED = "is damaged or is not a Myosphere log. Put a backup in its place, or move it away to start a new log."
_NOT_WRITABLE = "cannot be opened for writing. Allow yourself to write to it and to its folder."
_FAULTS = {
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_CANTOPEN: _NOT_WRITABLE,
    sqlite3.SQLITE_PERM: _NOT_WRITABLE,
    sqlite3.SQLITE_READONLY: _NOT_WRITABLE,
    sqlite3.SQLITE_BUSY: "is held by another program. Close that program and try again.",
    sqlite3.SQLITE_FULL: "cannot grow because the disk is full. Free some space and try again.",
    sqlite3.SQLITE_IOERR: "cannot be read or written. Check that its disk is connected and has free space.",
}


class Database:
    """One connection, which threads may share. Other processes can use the same file at the same time."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.RLock()
        with self._explaining_faults():
            self._inspect()
            self._connection = self._connect("rw")
            try:
                self._prepare()
            except BaseException:
                self._connection.close()
                raise

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Queries that all see the same state of the log."""
        with self._transaction("BEGIN"):
            try:
                yield self._connection
            except (ValueError, OverflowError) as error:  # a stored time or detail that makes no sense
                raise UserError(f"{self.path} {_DAMAGED}") from error

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All or nothing. It survives a kill at once, and does not wait for the disk."""
        with self._transaction("BEGIN IMMEDIATE"):
            yield self._connection

    @contextmanager
    def writing_to_disk(self) -> Iterator[sqlite3.Connection]:
        """Like `writing`, but waits until this and every earlier change would survive a power cut."""
        with self._lock, self._explaining_faults():
            if self._connection.in_transaction:
                yield self._connection
                return
            self._connection.execute("PRAGMA synchronous = FULL")
            try:
                with self.writing() as connection:
                    yield connection
            finally:
                self._connection.execute("PRAGMA synchronous = NORMAL")
            # Empty the write-ahead log now, so that SQLite need not do it in the middle of a round.
            self._connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[None]:
        """Inside another transaction of this thread, it becomes part of that one."""
        with self._lock, self._explaining_faults(), ExitStack() as stack:
            if not self._connection.in_transaction:
                stack.enter_context(self._connection).execute(begin)
            yield

    def _connect(self, mode: str) -> sqlite3.Connection:
        # Not Path.as_uri: SQLite refuses the host that it makes of a Windows network path.
        place = quote(os.fsencode(self.path.absolute().as_posix()), safe="/:")
        uri = f"file://{'' if place.startswith('/') else '/'}{place}?mode={mode}"
        connection = sqlite3.connect(uri, _BUSY_TIMEOUT_S, isolation_level=None, check_same_thread=False, uri=True)
        connection.row_factory = sqlite3.Row
        connection.text_factory = bytes.decode  # so that damaged text raises an error that can be told apart
        return connection

    def _inspect(self) -> None:
        """Refuse a bad file through a read-only connection: even closing a writable one can change it."""
        try:
            with closing(self._connect("ro")) as connection:
                connection.execute("BEGIN")
                version = self._version(connection)
                if not _expected_columns(version) <= _columns(connection):
                    raise UserError(f"{self.path} {_DAMAGED}")
                check_pages = version < len(MIGRATIONS) or self.path.stat().st_size <= _FULL_CHECK_BYTES
                if check_pages and connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                    raise UserError(f"{self.path} {_DAMAGED}")
        except sqlite3.OperationalError as error:
            if _primary_code(error) == sqlite3.SQLITE_ERROR:  # an unknown file format
                raise UserError(f"{self.path} {_DAMAGED}") from error
            # A kill during the very first start leaves a journal that only a writer can roll back.
            if error.sqlite_errorcode != sqlite3.SQLITE_READONLY_ROLLBACK:
                raise

    def _version(self, connection: sqlite3.Connection) -> int:
        application, version, tables = connection.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if (application, version, tables) == (0, 0, 0):
            return 0
        if application != APPLICATION_ID or version < 1:
            raise UserError(f"{self.path} {_DAMAGED}")
        if version > len(MIGRATIONS):
            raise UserError(f"{self.path} was written by a newer Myosphere. Update Myosphere to open it.")
        return int(version)

    def _prepare(self) -> None:
        outdated = self._version(self._connection) < len(MIGRATIONS)
        self._use_write_ahead_log()
        self._connection.execute("PRAGMA synchronous = NORMAL")
        if outdated:
            with self.writing_to_disk() as connection:
                # Asked again under the lock: another process may have been quicker.
                _migrate(connection, self._version(connection), len(MIGRATIONS))
                connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
        # Only now, or a migration that rebuilds a table would take the rows that refer to it along.
        self._connection.execute("PRAGMA foreign_keys = ON")

    def _use_write_ahead_log(self) -> None:
        # SQLite's own timeout does not cover two processes that switch a new file at the same moment.
        deadline = time.monotonic() + _BUSY_TIMEOUT_S
        while True:
            try:
                self._connection.execute("PRAGMA journal_mode = WAL").fetchall()
                return
            except sqlite3.OperationalError as error:
                if _primary_code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.01)

    @contextmanager
    def _explaining_faults(self) -> Iterator[None]:
        try:
            yield
        except UnicodeDecodeError as error:  # stored text, or SQLite's complaint that quotes it
            raise UserError(f"{self.path} {_DAMAGED}") from error
        except sqlite3.Error as error:
            if fault := _FAULTS.get(_primary_code(error)):
                raise UserError(f"{self.path} {fault}") from error
            raise


def _migrate(connection: sqlite3.Connection, old_version: int, new_version: int) -> None:
    for migration in MIGRATIONS[old_version:new_version]:
        for statement in migration:
            connection.execute(statement)


def _columns(connection: sqlite3.Connection) -> set[tuple[str, str | None]]:
    """Each table's columns, and the names of indexes and triggers."""
    query = "SELECT part.name, info.name FROM sqlite_master AS part LEFT JOIN pragma_table_info(part.name) AS info"
    return {(part, column) for part, column in connection.execute(query)}


def _expected_columns(version: int) -> set[tuple[str, str | None]]:
    with closing(sqlite3.connect(":memory:")) as blank:
        _migrate(blank, 0, version)
        return _columns(blank)


def _primary_code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
