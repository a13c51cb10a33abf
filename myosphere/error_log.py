"""The error log: a file of unforeseen errors and crashes, which a user can send to the developers.

An entry says where in the program an error happened, and what type it had. It never holds the error's message, a value
or a full path, since any of those could name a patient.
"""

import errno
import faulthandler
import logging
import platform
import re
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from myosphere.data_folder import data_folder

_FILE_NAME = "errors.log"
_MAX_BYTES = 256 * 2**10  # Beyond this size, the file is renamed to errors.log.1 and a new one begins.
_MAX_REPEATS = 3  # The same error is written at most this often in one run.

# These find the cause and the stack frames in what `faulthandler` writes.
_CRASH_CAUSE = re.compile(r"^(?:Fatal Python error|Windows fatal exception): ([\w ]+)$", re.MULTILINE)
_CRASH_FRAME = re.compile(r'^  File ".*?([^"/\\]*)", (line \d+) (in .*)$', re.MULTILINE)

_log = logging.getLogger(__name__)


def error_log_path() -> Path:
    return data_folder() / _FILE_NAME


@contextmanager
def logging_errors() -> Iterator[None]:
    """Within this block, send every logged error and every exception that ends a thread to the error log.

    Each is also shown as one line in the terminal.
    """
    handler, hook = _ErrorLogHandler(logging.ERROR), threading.excepthook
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


class _ErrorLogHandler(logging.Handler):
    def __init__(self, level: int) -> None:
        super().__init__(level)
        self._seen: dict[str, int] = {}

    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        where = f"Logged by {record.name}, line {record.lineno}\n{_describe(error)}"
        self._seen[where] = self._seen.get(where, 0) + 1
        if self._seen[where] > _MAX_REPEATS:
            return
        path = _write_entry(datetime.now(UTC), f"thread {record.threadName}", where)
        cause = f" ({type(error).__name__}: {error})" if error else ""
        noted = f"It is noted in {path}; please send us that file." if path else "It could not be noted in a file."
        sys.stderr.write(" ".join(f"{record.getMessage()}{cause} {noted}".split()) + "\n")


def _write_entry(when: datetime, what: str, where: str) -> Path | None:
    """Append an entry to the error log, and return the file's path, or None if nothing could be written.

    The data folder may be the very thing that is broken, so a temporary folder is the fallback.
    """
    entry = f"{when:%Y-%m-%d %H:%M:%S} UTC, {_versions()}, {what}\n{where}\n"
    for place in (error_log_path, lambda: Path(tempfile.mkdtemp(prefix="myosphere-"), _FILE_NAME)):
        try:
            path = place()
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > _MAX_BYTES:
                path.replace(f"{path}.1")
            with path.open("a", encoding="utf-8") as file:
                file.write(entry)
        except OSError:
            continue
        return path
    return None


def _describe(error: BaseException | None, depth: int = 5) -> str:
    """List the stack frames and the type of `error`, and of the errors that led to it, up to `depth` in all."""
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
    from importlib import metadata  # This import is slow, and most runs have no error to log.

    try:
        version = metadata.version("myosphere")
    except metadata.PackageNotFoundError:
        version = "from a checkout"
    return f"Myosphere {version}, Python {platform.python_version()}, {platform.system()} {platform.machine()}"


@contextmanager
def logging_crashes(trace: Path) -> Iterator[None]:
    """Log the previous run's crash, if it had one, and have Python write to `trace` if this block crashes.

    A crash in a native library, such as a graphics driver, ends the program before it can log anything, so the entry is
    made at the next start. Only one program at a time may use `trace`. If the file cannot be written, the program runs
    all the same.
    """
    with ExitStack() as stack:
        with suppress(OSError):
            _log_earlier_crash(trace)
            stack.callback(_remove, trace)
            file = stack.enter_context(trace.open("wb"))
            if not faulthandler.is_enabled():  # If it is enabled already, a developer wants its output.
                faulthandler.enable(file, all_threads=False)
                stack.callback(faulthandler.disable)
        yield


def _log_earlier_crash(trace: Path) -> None:
    if not trace.exists():
        return
    # Windows also writes exceptions that were handled, so only the last one can be the crash.
    parts = _CRASH_CAUSE.split(trace.read_text("ascii", "replace"))
    if len(parts) > 1:
        places = [f"  {', '.join(place)}\n" for place in reversed(_CRASH_FRAME.findall(parts[-1])[:40])]
        when = datetime.fromtimestamp(trace.stat().st_mtime, UTC)
        _write_entry(when, "a crash", f"{''.join(places)}{parts[-2]}\n")


def _remove(trace: Path) -> None:
    with suppress(OSError):
        trace.unlink()
