"""What the log holds, as plain values."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

Arm = Literal["left", "right"]
Source = Literal["armband", "replay", "simulated"]
Outcome = Literal["finished", "quit", "interrupted"]
SessionKind = Literal["therapy", "guest", "replay", "simulated"]

# Long enough that no first name ("Ada", "Deedee") can be taken for the start of an id.
SHORT_ID_LENGTH = 8


@dataclass(frozen=True, slots=True)
class Patient:
    id: str
    name: str
    arm: Arm
    archived: bool = False

    @property
    def short_id(self) -> str:
        return self.id[:SHORT_ID_LENGTH]


def kind_of(source: Source, guest: bool) -> SessionKind:
    """Either "therapy", or the reason why such play is not."""
    return source if source != "armband" else "guest" if guest else "therapy"


def id_hash(patient_id: str) -> str:
    """All that is kept of a deleted patient: enough to know their files again."""
    return hashlib.sha256(patient_id.encode()).hexdigest()


@dataclass(frozen=True, slots=True)
class Note:
    id: str
    written: datetime
    text: str


@dataclass(frozen=True, slots=True)
class Repetition:
    """One gesture, made and released. A `strength` of 1 is the effort at that sitting's calibration."""

    gesture: str
    start_s: float
    duration_s: float
    strength: float
    relax_s: float | None = None
    """From the game's "enough" until the muscle had let go; None if it was not asked to."""


@dataclass(frozen=True, slots=True)
class Event:
    """Something that happened, `time_s` into its round or, with no `round_id`, into its session."""

    kind: str
    round_id: str | None
    time_s: float
    detail: Mapping[str, object]


@dataclass(frozen=True, slots=True)
class GestureTotal:
    """Sums over the repetitions of one gesture."""

    repetitions: int
    held_s: float


@dataclass(frozen=True, slots=True)
class RoundRecord:
    """One go at a level. `started` is in the time zone that the player's computer had at that moment."""

    id: str
    session_id: str
    started: datetime
    source: Source
    guest: bool
    arm: Arm
    level_id: str
    level_title: str
    outcome: Outcome
    duration_s: float
    falls: int
    stars: int
    score: int
    gestures: Mapping[str, GestureTotal]
    difficulty: float | None = None
    """From 0 to 1, at the round's end."""
    plan_number: int | None = None
    """The version of the plan that the session ran under."""
    co_contraction: float | None = None
    distinctness: float | None = None
    arrival: int = field(default=0, compare=False)
    """Rises in the order in which this log got its rounds, whatever the clock said."""

    @property
    def day(self) -> date:
        return self.started.date()

    @property
    def repetitions(self) -> int:
        return sum(total.repetitions for total in self.gestures.values())

    @property
    def kind(self) -> SessionKind:
        return kind_of(self.source, self.guest)

    @property
    def is_therapy(self) -> bool:
        return self.kind == "therapy"
