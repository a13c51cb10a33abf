"""A crash in a native library, such as a graphics driver, ends the program before it can note anything.

Python leaves a last trace in a file. At the next start its places, without their paths, go to the error log.
"""

import faulthandler
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from myosphere.error_log import note

_CAUSE = re.compile(r"^(?:Fatal Python error|Windows fatal exception): ([\w ]+)$", re.MULTILINE)
_PLACE = re.compile(r'^  File ".*?([^"/\\]*)", (line \d+) (in .*)$', re.MULTILINE)


@contextmanager
def noting_crashes(trace: Path) -> Iterator[None]:
    """Only one program at a time may use `trace`. If it cannot be written, the program runs all the same."""
    with ExitStack() as stack:
        with suppress(OSError):
            _note_earlier_crash(trace)
            stack.callback(_remove, trace)
            file = stack.enter_context(trace.open("wb"))
            if not faulthandler.is_enabled():  # Otherwise a developer is listening.
                faulthandler.enable(file, all_threads=False)
                stack.callback(faulthandler.disable)
        yield


def _note_earlier_crash(trace: Path) -> None:
    if not trace.exists():
        return
    # Windows also writes exceptions that were handled, so only the last can be the crash.
    parts = _CAUSE.split(trace.read_text("ascii", "replace"))
    if len(parts) > 1:
        places = [f"  {', '.join(place)}\n" for place in reversed(_PLACE.findall(parts[-1])[:40])]
        when = datetime.fromtimestamp(trace.stat().st_mtime, UTC)
        note(when, "a crash", f"{''.join(places)}{parts[-2]}\n")


def _remove(trace: Path) -> None:
    with suppress(OSError):
        trace.unlink()
