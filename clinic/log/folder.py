"""The data folder's layout, who is using it, and what a killed process leaves in it."""

import shutil
import stat
import time
import uuid
from contextlib import suppress
from pathlib import Path

from clinic.log.faults import StorageError, explaining_faults
from clinic.log.inspection import BUSY_TIMEOUT_S, has_stale_side_file, inspect
from myosphere_core.locks import HeldLock, LockBusyError, acquire_lock

LOG_FILE = "log.sqlite"
STALE_FILES = "stale-wal-*"
PATIENTS, LEVELS, JOURNALS, BACKUPS = "patients", "levels", "journals", "backups"
DEMO = "demo"
IN_USE = "in-use.lock"
"""Every open store shares this lock."""

_SCRAPS = (".draft-*", "passing-*", f"{LEVELS}/.draft-*", f"{PATIENTS}/**/.draft-*")
_ABANDONED_S = 3600


def lock(path: Path, *, alone: bool, timeout_s: float = BUSY_TIMEOUT_S) -> HeldLock:
    """Acquire a lock in the data folder. Any failure, a busy lock included, is raised as a `StorageError`."""
    with explaining_faults(path.parent):
        try:
            return acquire_lock(path, shared=not alone, timeout_s=timeout_s)
        except LockBusyError:
            raise StorageError(path.parent, "busy") from None


def require_log(folder: Path) -> None:
    """A log that has vanished or been emptied is not taken for a first start."""
    log = folder / LOG_FILE
    with explaining_faults(log):
        # Looked for first: all three appear only after the log is whole, whoever else is starting.
        was_used = any(folder.glob(f"{PATIENTS}/*")) or any(folder.glob(f"{BACKUPS}/[0-9]*"))
        if (was_used or _size(folder / f"{LOG_FILE}-wal")) and not _size(log):
            raise StorageError(log, "damaged")
        if was_used and not inspect(log, every_page=False):
            raise StorageError(log, "damaged")
        make_private_file(log)  # SQLite would let everyone read it. Its side files inherit the mode.


def set_aside_stale_side_file(folder: Path) -> None:
    """Only while nobody has the log open. A sync program, or copying by hand, can bring back an old one."""
    log, side_file = folder / LOG_FILE, folder / f"{LOG_FILE}-wal"
    with explaining_faults(log):
        if _size(side_file) and _size(log) and has_stale_side_file(log):
            side_file.rename(folder / STALE_FILES.replace("*", uuid.uuid4().hex[:8]))
            (folder / f"{LOG_FILE}-shm").unlink(missing_ok=True)


def sweep(folder: Path, *, alone: bool) -> None:
    """Remove half-written files. While another copy runs, young ones may be its own."""
    for pattern in _SCRAPS:
        with suppress(OSError):
            for path in list(folder.glob(pattern)):
                if alone or abs(time.time() - path.stat().st_mtime) > _ABANDONED_S:
                    shutil.rmtree(path) if path.is_dir() else path.unlink()


def make_private(folder: Path) -> None:
    with explaining_faults(folder):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        mode = stat.S_IMODE(folder.stat().st_mode)
    # A sticky folder, such as /tmp, is everyone's. Some drives have no modes at all.
    if mode & 0o077 and not mode & stat.S_ISVTX:
        with suppress(OSError):
            folder.chmod(mode & 0o700)


def make_private_file(path: Path) -> None:
    """One that exists is not even opened: closing it would drop this process's locks on it."""
    with suppress(FileExistsError):
        path.touch(mode=0o600, exist_ok=False)


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0
