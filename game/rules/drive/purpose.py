"""Decides which holds of a Drive round had a purpose, and so may count as repetitions."""

from dataclasses import dataclass

from game.rules.controls import STEP, Hold
from game.rules.drive.hand import Control
from game.rules.drive.parts import Aim, DriveSphere

_LEAST_HELPING_S = 0.3
_LEAST_ATTEMPT_S = 1.2  # Without a star to show for it, a hold must have helped for this long.
_MOST_A_STAR = 3  # At most this many holds count for one star, so that dithering does not fill the dose.
_REMEMBERED_S = 8.0  # A hold that ended longer ago than this did not win the star.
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
    """A hold had a purpose if it moved a shining sphere the right way, and won a star or made a real attempt at one."""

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

    def credit_star(self, time: float) -> list[tuple[str, float]]:
        """Return the gesture and a time of the last holds that led to a star. No hold is ever returned twice."""
        return _credit(
            [record for record in self._recent(time) if record.helping_s >= _LEAST_HELPING_S][-_MOST_A_STAR:]
        )

    def credit_attempt(self, time: float, control: Control) -> list[tuple[str, float]]:
        """Return the same for the last two real attempts at an obstacle whose star was lost. It asked for `control`."""
        tries = [record for record in self._recent(time) if control in ("go", record.control)]
        least_s = _LEAST_HELPING_S if control == "jump" else _LEAST_ATTEMPT_S
        return _credit([record for record in tries if record.helping_s >= least_s][-2:])

    def _recent(self, time: float) -> list[_Record]:
        return [record for record in self._records if time - record.at < _REMEMBERED_S]

    def next_obstacle(self) -> None:
        """Forget all holds but one that is still going on."""
        self._records = [record for record in self._records[-1:] if not record.hold.unseen_s]
        for record in self._records:
            record.helping_s = 0.0


def _credit(records: list[_Record]) -> list[tuple[str, float]]:
    fresh = [record for record in records if not record.credited]
    for record in fresh:
        record.credited = True
    return [(record.hold.gesture, record.at) for record in fresh]


def _helps(control: Control, sphere: DriveSphere, aim: Aim) -> bool:
    if aim.control != "go":
        return control == aim.control
    off = 0.0 if aim.lane is None else aim.lane - sphere.side
    return control == "go" or (control == "left" and off < _IN_LINE) or (control == "right" and off > -_IN_LINE)
