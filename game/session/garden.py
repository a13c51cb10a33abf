"""A patient's garden: one thing for each full day in the log, in the colours that they chose.

Only the colours are stored, so a lost or damaged file takes nothing out of the garden.
"""

import logging
import random
from pathlib import Path

from pydantic import Field, ValidationError

from clinic.log.records import SessionKind
from game.session.progress import Progress
from myosphere_core.errors import UserError
from myosphere_core.files import read_bytes, write_atomically
from myosphere_core.versions import Versioned

VERSION = 1
COLOURS = ("red", "yellow", "blue", "pink", "orange", "purple")

_LARGEST_FILE = 2**18

_log = logging.getLogger(__name__)


class _GardenFile(Versioned):
    version: int = VERSION
    colours: dict[int, str] = Field(default_factory=dict)
    """The chosen colour of a thing, by the number of the full day that brought it, counted from 1."""


class Garden:
    """`size` things have grown, and `bud` is today's share of the next, or None once today's has opened."""

    def __init__(self, patient_folder: Path, kind: SessionKind, progress: Progress) -> None:
        self.size = len(progress.full_days)
        self.bud = None if progress.today_is_full else progress.share_on(progress.today)
        self._path = patient_folder / "garden" / f"{kind}.json"
        # The folder is named after the patient's id, so no two gardens start with the same colours.
        self._unchosen = random.Random(patient_folder.name).sample(COLOURS, len(COLOURS))
        self._chosen: dict[int, str] = {}
        self._is_newer = False
        try:
            content = read_bytes(self._path, _LARGEST_FILE)
            self._is_newer = Versioned.model_validate_json(content).version > VERSION
            if not self._is_newer:
                self._chosen = _GardenFile.model_validate_json(content).colours
        except (UserError, ValidationError):
            pass

    def colour(self, day: int) -> str:
        """Return the colour of the thing that full day number `day` brought."""
        chosen = self._chosen.get(day, "")
        return chosen if chosen in COLOURS else self._unchosen[day % len(COLOURS)]

    def next_colour(self, day: int) -> str:
        """Give that thing the next colour, and return it. A newer Myosphere's file is not replaced."""
        self._chosen[day] = COLOURS[(COLOURS.index(self.colour(day)) + 1) % len(COLOURS)]
        try:
            if not self._is_newer:
                write_atomically(self._path, _GardenFile(colours=self._chosen).model_dump_json().encode())
        except UserError as error:
            _log.warning("%s", error)
        return self._chosen[day]
