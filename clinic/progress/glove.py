"""Summing up the glove's and the fatigue estimate's events.

Their details come from other computers, so each value is checked before it is used.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean

from clinic.log.records import LoggedEvent
from clinic.plans.plan import GLOVE_FINGERS
from myosphere_core.glove import Range

FINGERS = GLOVE_FINGERS["soft"]
MODES = ("assist", "follow", "passive", "measure")
FATIGUE_LEVELS = ("fresh", "tiring", "tired")
FATIGUE_EVERY_S = 10.0
"""The game logs a fatigue estimate at this interval, in seconds."""


_LONGEST_REASON = 200
_DAY_S = 86400


@dataclass(frozen=True, slots=True)
class ModeUse:
    """The glove's movements in one mode. `alone` is the mean share of a movement that was made without help."""

    mode: str
    movements: int
    alone: float | None


@dataclass(frozen=True, slots=True)
class GloveUse:
    """The use of the glove, and the fatigue, over a session or a round.

    `own` and `helped` are each finger's mean range with the motors off and on. `stops` counts by reason, and `fatigue`
    counts the estimates by level.
    """

    kinds: list[str]
    simulated: bool
    modes: list[ModeUse]
    alone: float | None
    own: dict[str, Range]
    helped: dict[str, Range]
    stops: Counter[str]
    fatigue: Counter[str]
    fatigue_rests: int

    @property
    def has_glove(self) -> bool:
        return bool(self.modes or self.own or self.stops)

    @property
    def tiring(self) -> float | None:
        """The share of the estimates that were not "fresh"."""
        return 1 - self.fatigue["fresh"] / self.fatigue.total() if self.fatigue else None


def glove_use(events: Iterable[LoggedEvent]) -> GloveUse:
    events = list(events)
    of_glove = [event for event in events if event.kind in ("glove", "glove_range", "glove_stop")]
    moves = [event for event in of_glove if event.kind == "glove"]
    by_mode = {mode: [move for move in moves if mode_of(move) == mode] for mode in (*MODES, "unknown")}
    return GloveUse(
        kinds=[kind for kind in GLOVE_FINGERS if any(event.detail.get("glove") == kind for event in of_glove)],
        simulated=any(is_simulated(event.detail) for event in of_glove),
        modes=[ModeUse(mode, len(made), _mean_alone(made)) for mode, made in by_mode.items() if made],
        alone=_mean_alone(moves),
        own=_mean_ranges([*by_mode["measure"], *(event for event in of_glove if event.kind == "glove_range")]),
        helped=_mean_ranges(move for move in moves if mode_of(move) != "measure"),
        stops=Counter(reason_of(event.detail) for event in of_glove if event.kind == "glove_stop"),
        fatigue=Counter(level for event in events if (level := fatigue_of(event))),
        fatigue_rests=sum(event.kind == "rest" and event.detail.get("reason") == "fatigue" for event in events),
    )


def share(value: object) -> float | None:
    """Return the value if it is a number from 0 to 1, and otherwise None."""
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value <= 1 else None


def ranges_in(value: object) -> dict[str, Range]:
    """Return the valid (least, most) closures in a logged detail, by finger."""
    found: dict[str, Range] = {}
    for finger in FINGERS:
        match value.get(finger) if isinstance(value, dict) else None:
            case [first, second, *_]:
                low, high = share(first), share(second)
                if low is not None and high is not None and low <= high:
                    found[finger] = low, high
    return found


def is_simulated(detail: Mapping[str, object]) -> bool:
    """A glove counts as simulated unless the event says that it is not."""
    return detail.get("simulated") is not False


def mode_of(event: LoggedEvent) -> str:
    return next((mode for mode in MODES if event.detail.get("mode") == mode), "unknown")


def fatigue_of(event: LoggedEvent) -> str | None:
    level = event.detail.get("level")
    return str(level) if event.kind == "fatigue" and level in FATIGUE_LEVELS else None


def reason_of(detail: Mapping[str, object]) -> str:
    reason = detail.get("reason")
    return (reason.strip()[:_LONGEST_REASON] if isinstance(reason, str) else "") or "No reason was logged."


def seconds_of(event: LoggedEvent) -> float:
    seconds = event.detail.get("seconds")
    return min(max(seconds, 0), _DAY_S) if isinstance(seconds, int | float) else 0


def _mean_alone(moves: Iterable[LoggedEvent]) -> float | None:
    shares = [alone for move in moves if (alone := share(move.detail.get("alone"))) is not None]
    return fmean(shares) if shares else None


def _mean_ranges(events: Iterable[LoggedEvent]) -> dict[str, Range]:
    logged = [ranges_in(event.detail.get("ranges")) for event in events]
    return {
        finger: (fmean(low for low, _ in reached), fmean(high for _, high in reached))
        for finger in FINGERS
        if (reached := [ranges[finger] for ranges in logged if finger in ranges])
    }
