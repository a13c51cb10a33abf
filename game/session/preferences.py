"""A patient's own settings, kept in their folder."""

import logging
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from game.rules import Action
from recognizer import UserError
from recognizer.models.latch import DEFAULT_CAUTION
from recognizer.textfile import read_text, write_atomically

_FILE = "preferences.json"

_log = logging.getLogger(__name__)


class Preferences(BaseModel):
    model_config = ConfigDict(extra="allow", validate_assignment=True)

    version: int = Field(default=1, ge=1, le=1)
    caution: float = Field(default=DEFAULT_CAUTION, ge=0, le=1)
    text_size: float = Field(default=1.0, ge=1, le=1.3)
    volume: float = Field(default=0.7, ge=0, le=1)
    music: float = Field(default=0.7, ge=0, le=1)
    reduced_motion: bool = False
    side: Literal["left", "right"] = "right"
    """Where essentials are kept. Neglect of the left is the commoner kind."""
    edge_line: bool = False
    """A bright line on the other side, to draw the eyes there."""
    glove: str = ""
    """A serial port, "sim", or empty for none."""
    send_by_itself: bool = False
    """Whether the log goes to the shared folder after each session."""
    actions: dict[str, Action] = {}
    """The patient's own choice of action for a gesture."""

    @staticmethod
    def load(folder: Path) -> "Preferences":
        """Settings are no reason not to play: a file that cannot be read gives the defaults, and a warning."""
        try:
            return _read(folder)
        except UserError as error:
            _log.warning("%s", error)
            return Preferences()

    def save(self, folder: Path) -> None:
        _read(folder)  # What cannot be read is never overwritten.
        write_atomically(folder / _FILE, self.model_dump_json(indent=1).encode())


def _read(folder: Path) -> Preferences:
    path = folder / _FILE
    try:
        return Preferences.model_validate_json(read_text(path, 2**16)) if path.exists() else Preferences()
    except ValidationError:
        raise UserError(f"{path} is damaged, or from a newer Myosphere. Remove it, or update Myosphere.") from None
