"""Decides which holds of a Drive round had a purpose, and so may count as repetitions."""

from dataclasses import dataclass

from game.rules.controls import STEP, Hold
from game.rules.drive.hand import Control
from game.rules.drive.parts import Aim, DriveSphere

_LEAST_HELPING_S = 0.3
_REMEMBERED_S = 7.0  # A hold that ended longer ago than this did not win the star.
_IN_LINE = 0.7  # A sphere within this many metres of the lane is in line.


@dataclass(slots=True)
class _Record:
    hold: Hold
    control: Control
    at: float
    """The last time at which it helped."""
    helping_s: float = 0.0
    credited: bool = False


class PurposeTracker:
    """A hold had a purpose if it moved the sphere the right way, and the obstacle was then mastered."""

    def __init__(self) -> None:
        self._records: list[_Record] = []

    def observe(self, time: float, hold: Hold, control: Control, sphere: DriveSphere, aim: Aim) -> None:
        """Note one step of a hold."""
        if not _helps(control, sphere, aim):
            return
        record = next((record for record in reversed(self._records) if record.hold is hold), None)
        if record is None:
            self._records.append(record := _Record(hold, control, time))
        record.at = time
        record.helping_s += STEP if control != "jump" else _LEAST_HELPING_S

    def credit(self, time: float, most: int, only: Control | None = None) -> list[tuple[str, float]]:
        """Return the gesture and a time of the last `most` holds that helped. No hold is returned twice."""
        fitting = [
            record
            for record in self._records
            if record.helping_s >= _LEAST_HELPING_S
            and time - record.at < _REMEMBERED_S
            and only in (None, record.control)
        ]
        fresh = [record for record in fitting[-most:] if not record.credited]
        for record in fresh:
            record.credited = True
        return [(record.hold.gesture, record.at) for record in fresh]

    def next_obstacle(self) -> None:
        """Forget all holds but one that is still going on."""
        self._records = [record for record in self._records[-1:] if not record.hold.unseen_s]
        for record in self._records:
            record.helping_s = 0.0


def _helps(control: Control, sphere: DriveSphere, aim: Aim) -> bool:
    if aim.control != "go":
        return control == aim.control
    off = 0.0 if aim.lane is None else aim.lane - sphere.side
    return control == "go" or (control == "left" and off < _IN_LINE) or (control == "right" and off > -_IN_LINE)
