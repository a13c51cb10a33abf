"""Keeps the trace of a patient's best round of each Drive level, which comes back as the ghost.

A ghost is a nicety, so nothing that is wrong with its file is an error. There is then simply no ghost.
"""

import hashlib
import json
import logging
from pathlib import Path
from typing import Annotated

from pydantic import Field, ValidationError

from clinic.log.records import SessionKind
from game.rules.round import Position, Round
from myosphere_core.errors import UserError
from myosphere_core.files import read_bytes, write_atomically
from myosphere_core.versions import Versioned

VERSION = 1

_MOST_POINTS = 9000  # This is 15 minutes. Nobody wants to race a longer round.
_LARGEST_FILE = 2**18
_Centimetres = Annotated[int, Field(ge=-(10**7), le=10**7)]

_log = logging.getLogger(__name__)


class _GhostFile(Versioned):
    version: int = Field(default=VERSION, ge=VERSION, le=VERSION)
    course: str
    """The hash of the level's content. A level that was edited, or another day's daily course, has another."""
    stars: int = Field(ge=0)
    seconds: float = Field(gt=0, allow_inf_nan=False)
    trace_cm: list[tuple[_Centimetres, _Centimetres, _Centimetres]] = Field(min_length=1, max_length=_MOST_POINTS)


class GhostStore:
    """One patient's ghosts in one kind of session, so that a round by keys never races the hand.

    Each set of gestures has its own ghost of a level, since the level asks only for what the hand has.
    """

    def __init__(self, patient_folder: Path, kind: SessionKind) -> None:
        self._folder = patient_folder / "ghosts" / kind

    def trace(self, round: Round) -> list[Position]:
        """Return the trace of the best round like this one, which is empty if there is none."""
        ghost = self._read(round)
        return [(x / 100, y / 100, z / 100) for x, y, z in ghost.trace_cm] if ghost else []

    def offer(self, finished: Round) -> None:
        """Keep the round's trace if it was finished with more stars than the ghost, or as many in less time."""
        if not (finished.finished and 0 < len(finished.trace) <= _MOST_POINTS) or self._is_newer(finished):
            return
        if (old := self._read(finished)) and (old.stars, -old.seconds) >= (finished.stars, -finished.time):
            return
        trace = [(round(100 * x), round(100 * y), round(100 * z)) for x, y, z in finished.trace]
        ghost = _GhostFile(course=_course(finished), stars=finished.stars, seconds=finished.time, trace_cm=trace)
        try:
            write_atomically(self._path(finished), ghost.model_dump_json().encode())
        except UserError as error:
            _log.warning("%s", error)

    def _path(self, round: Round) -> Path:
        # The name is a hash, because the names of levels and gestures may hold any letter.
        return self._folder / f"{_hash([round.level.id, sorted(round.mapping.items())])[:16]}.json"

    def _read(self, round: Round) -> _GhostFile | None:
        try:
            ghost = _GhostFile.model_validate_json(read_bytes(self._path(round), _LARGEST_FILE))
        except (UserError, ValidationError):
            return None
        return ghost if ghost.course == _course(round) else None

    def _is_newer(self, round: Round) -> bool:
        try:
            return Versioned.model_validate_json(read_bytes(self._path(round), _LARGEST_FILE)).version > VERSION
        except (UserError, ValidationError):
            return False


def _course(round: Round) -> str:
    return _hash([piece.model_dump(mode="json", exclude_defaults=True) for piece in round.level.track])


def _hash(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
