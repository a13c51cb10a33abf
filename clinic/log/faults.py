"""The faults that the data folder can have. They are told apart so that each message can give its own remedy."""

import errno
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

from myosphere_core.errors import UserError

StorageCause = Literal["damaged", "newer", "read_only", "full", "busy", "unreachable"]

_NEARLY_FULL_BYTES = 2**20
"""With less free space than this, a failed write is blamed on a full disk."""
_WORDS: dict[StorageCause, str] = {
    "damaged": "is damaged or is not a Myosphere log. Open the game or the therapist's pages anew to restore a backup.",
    "newer": "was written by a newer Myosphere. Update Myosphere to open it.",
    "read_only": "cannot be opened for writing. Allow yourself to write to it and to its folder.",
    "full": "cannot grow because the disk is full. Free some space and try again.",
    "busy": "is busy in another window or program. Wait a moment, or close that one, and try again.",
    "unreachable": "cannot be read or written. Check that its disk is connected, or set MYOSPHERE_HOME to a folder.",
}
_SQLITE_CAUSES: dict[int, StorageCause] = {
    sqlite3.SQLITE_CORRUPT: "damaged",
    sqlite3.SQLITE_NOTADB: "damaged",
    sqlite3.SQLITE_CANTOPEN: "read_only",
    sqlite3.SQLITE_PERM: "read_only",
    sqlite3.SQLITE_READONLY: "read_only",
    sqlite3.SQLITE_BUSY: "busy",
    sqlite3.SQLITE_FULL: "full",
    sqlite3.SQLITE_IOERR: "unreachable",
}
_WRITE_ERROR_CODES = (
    sqlite3.SQLITE_IOERR_WRITE,
    sqlite3.SQLITE_IOERR_TRUNCATE,
    sqlite3.SQLITE_IOERR_SHMSIZE,
    sqlite3.SQLITE_IOERR_SHMOPEN,
)
_SYSTEM_CAUSES: dict[int | None, StorageCause] = {
    **dict.fromkeys((errno.ENOSPC, errno.EDQUOT), "full"),
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), "read_only"),
}


class StorageError(UserError):
    """The file or folder at `path` cannot be used. Unless a `message` is given, `cause` chooses it."""

    def __init__(self, path: Path, cause: StorageCause, message: str = "") -> None:
        super().__init__(message or f"{path} {_WORDS[cause]}")
        self.path, self.cause = path, cause


class UnknownPatientError(UserError):
    """The patient is not in the log, for example because another window has deleted them."""

    def __init__(self) -> None:
        super().__init__("This patient is not in the log. Choose the patient again.")


@contextmanager
def explaining_faults(path: Path) -> Iterator[None]:
    """Turn the system's and SQLite's errors in this block into a `StorageError` about `path`."""
    try:
        yield
    except UnicodeDecodeError as error:  # Stored text is damaged, or SQLite's error message quotes such text.
        raise StorageError(path, "damaged") from error
    except OSError as error:
        if error.errno == errno.EFBIG:
            raise _too_large(path) from error
        raise StorageError(path, _SYSTEM_CAUSES.get(error.errno, "unreachable")) from error
    except sqlite3.Error as error:
        if not (cause := _SQLITE_CAUSES.get(primary_code(error))):
            raise
        if cause in ("unreachable", "read_only"):  # SQLite also reports these when a side file finds no room.
            with suppress(OSError):
                cause = "full" if shutil.disk_usage(path.parent).free < _NEARLY_FULL_BYTES else cause
        if cause == "unreachable" and error.sqlite_errorcode in _WRITE_ERROR_CODES and _files_are_limited():
            raise _too_large(path) from error
        raise StorageError(path, cause) from error


def primary_code(error: sqlite3.Error) -> int:
    """Return SQLite's primary result code, which is the low byte of its extended code."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _too_large(path: Path) -> StorageError:
    message = f"{path} cannot be written or copied, since the system limits the size of files. Have that limit raised."
    return StorageError(path, "full", message)


def _files_are_limited() -> bool:
    """Return whether the system limits the size of files. SQLite does not say that this is why a write failed."""
    if sys.platform == "win32":
        return False
    import resource

    return resource.getrlimit(resource.RLIMIT_FSIZE)[0] != resource.RLIM_INFINITY
