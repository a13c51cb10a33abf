"""Describes the two shortcuts, and what each operating system's module must offer to make them."""

from pathlib import Path
from typing import NamedTuple, Protocol

import platformdirs


class Shortcut(NamedTuple):
    """One shortcut. `id` names its files, and `arguments` are passed to the command line."""

    id: str
    name: str
    comment: str
    arguments: tuple[str, ...]

    @property
    def takes_plans(self) -> bool:
        """Whether a plan file may be dropped on it, which is true only of the game's shortcut."""
        return not self.arguments

    def support_file(self, ending: str) -> Path:
        return support_folder() / f"{self.id}.{ending}"

    @property
    def script(self) -> Path:
        return self.support_file("py")


GAME = Shortcut("myosphere", "Myosphere", "Exercise your hand", ())
CLINIC = Shortcut("myosphere-clinic", "Myosphere clinic", "The therapist's pages", ("clinic", "--window"))


class ShortcutBackend(Protocol):
    """The functions that `linux.py`, `macos.py` and `windows.py` each have."""

    def places(self, shortcut: Shortcut) -> list[Path]:
        """Return the shortcut's path in the menu, followed by its path on the desktop if there is a desktop."""

    def make(self, shortcut: Shortcut) -> None: ...

    def unregister(self) -> None:
        """Undo whatever `make` did outside `places` and `support_folder`."""


def support_folder() -> Path:
    """Return the folder for the shortcuts' scripts and icons.

    It is not in the data folder, because that may be on a drive that is not always connected.
    """
    return platformdirs.user_data_path("Myosphere-shortcuts", appauthor=False)


def on_desktop(name: str) -> list[Path]:
    """Return a list with the path of `name` on the desktop, or an empty list if there is no desktop."""
    desktop = platformdirs.user_desktop_path()
    return [desktop / name] if desktop.is_dir() and desktop != Path.home() else []
