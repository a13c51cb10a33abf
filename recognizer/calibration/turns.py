"""Lets one program at a time change a folder."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from recognizer.errors import UserError

_PATIENCE_S, _POLL_S = 5.0, 0.02


@contextmanager
def turn_in(folder: Path) -> Iterator[None]:
    """For work of under a second. A turn that outlasts our patience was a killed program's, and is taken over."""
    mark = folder / ".draft-turn"  # As a draft, it is kept out of backups and swept away after a kill.
    give_up = time.monotonic() + _PATIENCE_S
    try:
        folder.mkdir(parents=True, exist_ok=True)
        while not _made(mark) and time.monotonic() < give_up:
            time.sleep(_POLL_S)
    except OSError as error:
        raise UserError(f"{folder} cannot be written ({error.strerror}). Free some space, or allow it.") from None
    try:
        yield
    finally:
        with suppress(OSError):
            mark.unlink()


def _made(mark: Path) -> bool:
    try:
        mark.touch(exist_ok=False)
    except FileExistsError:
        return False
    return True
