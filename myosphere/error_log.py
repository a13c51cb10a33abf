"""The file in which unforeseen errors of every thread are noted, for sending to the developers.

It holds where in the program an error happened, and of what kind. It never holds an error's own words, a value or a
full path, since any of those could name a patient.
"""

import errno
import logging
import platform
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path

from myosphere.data_folder import data_folder

_NAME = "errors.log"
_LARGEST = 256 * 2**10  # Past it, the file becomes errors.log.1, so there are two at most.
_REPEATS = 3  # An error in a loop is noted this often in a run.

_log = logging.getLogger(__name__)


def error_log_path() -> Path:
    return data_folder() / _NAME


@contextmanager
def noting_errors() -> Iterator[None]:
    """Meanwhile, whatever is logged as an error or ends a thread goes to the file, and as one line to the terminal."""
    handler, hook = _ErrorLog(logging.ERROR), threading.excepthook
    logging.getLogger().addHandler(handler)
    threading.excepthook = _log_end_of_thread
    try:
        yield
    finally:
        threading.excepthook = hook
        logging.getLogger().removeHandler(handler)


def _log_end_of_thread(ending: threading.ExceptHookArgs) -> None:
    if ending.exc_value and not isinstance(ending.exc_value, SystemExit):
        _log.error("A part of the program has stopped.", exc_info=ending.exc_value)


class _ErrorLog(logging.Handler):
    def __init__(self, level: int) -> None:
        super().__init__(level)
        self._seen: dict[str, int] = {}

    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        where = f"Logged by {record.name}, line {record.lineno}\n{_describe(error)}"
        self._seen[where] = self._seen.get(where, 0) + 1
        if self._seen[where] > _REPEATS:
            return
        path = note(datetime.now(UTC), f"thread {record.threadName}", where)
        cause = f" ({type(error).__name__}: {error})" if error else ""
        noted = f"It is noted in {path}; please send us that file." if path else "It could not be noted in a file."
        sys.stderr.write(" ".join(f"{record.getMessage()}{cause} {noted}".split()) + "\n")


def note(when: datetime, what: str, where: str) -> Path | None:
    """The data folder may be the very thing that is broken, so the temporary folder stands in."""
    entry = f"{when:%Y-%m-%d %H:%M:%S} UTC, {_versions()}, {what}\n{where}\n"
    for place in (error_log_path, lambda: Path(tempfile.mkdtemp(prefix="myosphere-"), _NAME)):
        try:
            path = place()
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > _LARGEST:
                path.replace(f"{path}.1")
            with path.open("a", encoding="utf-8") as file:
                file.write(entry)
        except OSError:
            continue
        return path
    return None


def _describe(error: BaseException | None, depth: int = 5) -> str:
    if error is None or not depth:
        return ""
    lines = [
        f"  {frame.f_globals.get('__name__')}, line {line}, in {frame.f_code.co_qualname}"
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    code = errno.errorcode.get(error.errno or 0) if isinstance(error, OSError) else None
    kind = f"{type(error).__module__}.{type(error).__qualname__} {code or getattr(error, 'sqlite_errorname', '')}"
    earlier = _describe(error.__cause__ or error.__context__, depth - 1)
    return "\n".join([*lines[-40:], kind.strip(), f"which came of:\n{earlier}" if earlier else ""])


def _versions() -> str:
    try:
        version = metadata.version("myosphere")
    except metadata.PackageNotFoundError:
        version = "from a checkout"
    return f"Myosphere {version}, Python {platform.python_version()}, {platform.system()} {platform.machine()}"
