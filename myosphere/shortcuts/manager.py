"""Makes and removes the shortcuts, on any operating system."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import resources
from pathlib import Path

from myosphere.data_folder import data_folder
from myosphere.shortcuts import linux, macos, windows
from myosphere.shortcuts.shortcut import CLINIC, GAME, Shortcut, ShortcutBackend, support_folder
from myosphere_core.errors import UserError
from myosphere_core.files import write_atomically

_BACKENDS: dict[str, ShortcutBackend] = {"win32": windows, "darwin": macos}


def make_shortcuts(*, clinic: bool = True) -> list[Path]:
    """Make shortcuts that start this copy of Myosphere on the present data folder, and return their paths.

    Earlier shortcuts are replaced.
    """
    made = []
    with _explaining_errors("made"):
        for shortcut in (GAME, CLINIC) if clinic else (GAME,):
            write_atomically(shortcut.script, _script(shortcut))
            _remove(shortcut)
            _backend().make(shortcut)
            made += _backend().places(shortcut)
    return made


def has_shortcut() -> bool:
    """Return whether the game has a shortcut, in the menu or on the desktop."""
    return os.path.exists(GAME.script) and any(map(os.path.exists, _backend().places(GAME)))  # noqa: PTH110 - never raises


def remove_shortcuts() -> list[Path]:
    with _explaining_errors("removed"):
        removed = _remove(GAME) + _remove(CLINIC)
        _backend().unregister()
        if support_folder().exists():
            shutil.rmtree(support_folder())
    return removed


def _backend() -> ShortcutBackend:
    return _BACKENDS.get(sys.platform, linux)


def _script(shortcut: Shortcut) -> bytes:
    """Return the script that a shortcut runs: `start.py`, and a last line that passes it the settings.

    A Windows shortcut cannot set an environment variable, so on every system the script carries the settings.
    """
    variables = {"MYOSPHERE_HOME": str(data_folder())} if os.environ.get("MYOSPHERE_HOME") else {}
    root = Path(__file__).parents[2]
    checkout = [str(root)] if (root / "run.py").exists() and (root / "pyproject.toml").exists() else []
    call = f"\n\nsys.exit(start({[*shortcut.arguments]!a}, {variables!a}, {checkout!a}))\n"
    return (resources.files(__package__) / "start.py").read_bytes() + call.encode()


def _remove(shortcut: Shortcut) -> list[Path]:
    found = [place for place in _backend().places(shortcut) if os.path.lexists(place)]
    for place in found:
        shutil.rmtree(place) if place.is_dir() and not place.is_symlink() else place.unlink()
    return found


@contextmanager
def _explaining_errors(done: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error
        raise UserError(
            f"The shortcut cannot be {done} ({cause}). Check that the disk has room and that you may write there."
        ) from None
