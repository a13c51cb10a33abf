"""Locks between processes and threads. The system releases a lock when its process dies, so none is ever taken over."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Protocol

LOCK_SUFFIX = ".lock"
"""Never copy or read a file with this suffix: on Unix, closing it drops the locks that this process holds on it."""


class LockBusyError(Exception):
    """Another process or thread held the lock for longer than the caller would wait."""


class HeldLock(Protocol):
    def close(self) -> None:
        """Release the lock. Any thread may call this."""


def acquire_lock(path: Path, *, shared: bool = False, timeout_s: float) -> HeldLock:
    """Wait for the lock at `path`. Any number of holders can share it, or one can hold it alone.

    A folder that cannot be written raises `OSError` or `sqlite3.Error`, because filelock's `ReadWriteLock` is an empty
    SQLite file. Earlier releases lock these files through SQLite too, so old and new programs exclude each other.
    """
    import filelock  # This takes 0.1 s, which commands such as `--help` should not spend.

    with suppress(FileExistsError):
        path.touch(mode=0o600, exist_ok=False)
    if path.stat().st_size:  # A lock file with anything in it is damaged, and SQLite would refuse it.
        os.truncate(path, 0)
    try:
        lock = filelock.ReadWriteLock(path, is_singleton=False)
        try:
            (lock.acquire_read if shared else lock.acquire_write)(timeout_s)
        except BaseException:
            lock.close()
            raise
    except filelock.Timeout:
        raise LockBusyError(path) from None
    return lock
