"""What each system is asked to make."""

from pathlib import Path
from typing import NamedTuple, Protocol

import platformdirs


class Shortcut(NamedTuple):
    id: str
    name: str
    comment: str
    arguments: tuple[str, ...]

    @property
    def takes_plans(self) -> bool:
        return not self.arguments

    def own_file(self, ending: str) -> Path:
        return own_folder() / f"{self.id}.{ending}"

    @property
    def script(self) -> Path:
        return self.own_file("py")


GAME = Shortcut("myosphere", "Myosphere", "Exercise your hand", ())
CLINIC = Shortcut("myosphere-clinic", "Myosphere clinic", "The therapist's pages", ("clinic", "--window"))


class System(Protocol):
    def places(self, shortcut: Shortcut) -> list[Path]:
        """In the menu, and then on the desktop if there is one."""

    def make(self, shortcut: Shortcut) -> None: ...

    def forget(self) -> None:
        """Undo what `make` did outside its places and `own_folder`."""


def own_folder() -> Path:
    """For scripts and icons. It is not in the data folder, which may be on a drive that comes and goes."""
    return platformdirs.user_data_path("Myosphere-shortcuts", appauthor=False)


def on_desktop(name: str) -> list[Path]:
    desktop = platformdirs.user_desktop_path()
    return [desktop / name] if desktop.is_dir() and desktop != Path.home() else []
