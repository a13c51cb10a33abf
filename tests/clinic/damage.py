"""Helpers that damage a log in different ways."""

import sqlite3
from contextlib import closing


def scramble(folder):
    (log := folder / "log.sqlite").write_bytes(log.read_bytes()[:8192] + b"\xff" * (log.stat().st_size - 8192))


def empty(folder):
    (folder / "log.sqlite").write_bytes(b"")


def remove(folder):
    (folder / "log.sqlite").unlink()


def make_newer(folder):
    with closing(sqlite3.connect(folder / "log.sqlite")) as connection:
        connection.execute("PRAGMA user_version = 99")


def contents(folder):
    """Return every file's bytes, except the empty and shared-memory side files that reading a log makes."""
    files = (path for path in folder.rglob("*") if path.is_file() and not path.name.endswith("-shm"))
    return {path.relative_to(folder): path.read_bytes() for path in files if path.stat().st_size}
