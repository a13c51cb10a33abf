"""Judging a log file without changing a byte of it."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

from clinic.log import schema
from clinic.log.faults import StorageError, explaining_faults, primary_code

BUSY_TIMEOUT_S = 5.0
SMALL_LOG_BYTES = 32 * 2**20
"""Reading every page of a larger log would hold up each start."""


def connect(path: Path, mode: str, timeout_s: float = BUSY_TIMEOUT_S) -> sqlite3.Connection:
    # Not Path.as_uri: SQLite refuses the host that it makes of a Windows network path.
    place = quote(os.fsencode(path.absolute().as_posix()), safe="/:")
    uri = f"file://{'' if place.startswith('/') else '/'}{place}?mode={mode}"
    connection = sqlite3.connect(uri, timeout_s, isolation_level=None, check_same_thread=False, uri=True)
    connection.row_factory = sqlite3.Row
    connection.text_factory = bytes.decode  # so that damaged text raises an error that can be told apart
    return connection


def inspect(path: Path, *, every_page: bool) -> int:
    """Gives the version, or refuses the file. The connection is read-only: even closing a writable one can write."""
    with explaining_faults(path):
        try:
            with closing(connect(path, "ro")) as connection:
                connection.execute("BEGIN")
                version = version_of(connection, path)
                if not _expected_columns(version) <= _columns(connection):
                    raise StorageError(path, "damaged")
                if every_page or version < len(schema.MIGRATIONS):
                    check_pages(connection, path)
                return version
        except sqlite3.OperationalError as error:
            if primary_code(error) == sqlite3.SQLITE_ERROR:  # an unknown file format
                raise StorageError(path, "damaged") from error
            # A kill during the very first start leaves a journal that only a writer can roll back.
            if error.sqlite_errorcode != sqlite3.SQLITE_READONLY_ROLLBACK:
                raise
            return 0


def has_stale_side_file(path: Path) -> bool:
    """SQLite would lay a write-ahead log from an earlier day over the later pages, and undo them without a word."""
    try:
        with closing(connect(path, "ro&immutable=1")) as without_it, closing(connect(path, "ro")) as with_it:
            later = _writes(without_it, path)
            try:
                return later > _writes(with_it, path)
            except sqlite3.DatabaseError as error:  # The two may not even fit together.
                check_pages(without_it, path)
                return primary_code(error) == sqlite3.SQLITE_CORRUPT
    except (sqlite3.Error, UnicodeDecodeError, StorageError):  # which `inspect` explains
        return False


def check_pages(connection: sqlite3.Connection, path: Path) -> None:
    """Comparing indexes with their tables would take minutes in a large log."""
    check = "integrity_check" if path.stat().st_size <= SMALL_LOG_BYTES else "quick_check"
    if connection.execute(f"PRAGMA {check}(1)").fetchone()[0] != "ok":
        raise StorageError(path, "damaged")


def version_of(connection: sqlite3.Connection, path: Path) -> int:
    """0 for a blank file."""
    # Before the tables are read, since a newer log may define them in words that this SQLite does not know.
    [application], [version] = (
        connection.execute(f"PRAGMA {name}").fetchone() for name in ("application_id", "user_version")
    )
    if (application, version) == (0, 0) and not connection.execute("SELECT 1 FROM sqlite_master").fetchone():
        return 0
    if application != schema.APPLICATION_ID or version < 1:
        raise StorageError(path, "damaged")
    if version > len(schema.MIGRATIONS):
        raise StorageError(path, "newer")
    return int(version)


def migrate(connection: sqlite3.Connection, old_version: int, new_version: int) -> None:
    for migration in schema.MIGRATIONS[old_version:new_version]:
        for statement in migration:
            connection.execute(statement)


def _writes(connection: sqlite3.Connection, path: Path) -> float:
    version_of(connection, path)
    return float(connection.execute("SELECT total(writes) FROM this_log").fetchone()[0])


def _columns(connection: sqlite3.Connection) -> set[tuple[str, str | None]]:
    """Each table's columns, and the names of indexes and triggers."""
    query = "SELECT part.name, info.name FROM sqlite_master AS part LEFT JOIN pragma_table_info(part.name) AS info"
    return {(part, column) for part, column in connection.execute(query)}


def _expected_columns(version: int) -> set[tuple[str, str | None]]:
    with closing(sqlite3.connect(":memory:")) as blank:
        migrate(blank, 0, version)
        return _columns(blank)
