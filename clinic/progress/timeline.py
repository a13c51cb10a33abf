"""A session as lanes on one axis. Rounds and rests lie end to end, so a game left open does not squeeze them."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal

from clinic.log.records import Event, Patient, RoundRecord
from clinic.log.store import Store
from clinic.progress.sums import Session
from recognizer.gestures import gesture_title

_GAP_S = 2.0
_DAY_S = 86400


@dataclass(frozen=True, slots=True)
class Mark:
    start_s: float
    length_s: float
    description: str


@dataclass(frozen=True, slots=True)
class Lane:
    """Anything else that happens over a session's time becomes one more of these."""

    title: str
    shape: Literal["round", "bar", "rest", "fall", "loss"]
    marks: list[Mark] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Timeline:
    session: Session
    rounds: list[RoundRecord]
    lanes: list[Lane]
    length_s: float


def timeline_of(store: Store, patient: Patient, session: Session) -> Timeline:
    played = [each for each in store.rounds(patient) if each.session_id == session.id]
    events = store.events(session.id)
    rounds, rests = Lane("Rounds", "round"), Lane("Rests", "rest")
    moments = {"fall": Lane("Sphere fell", "fall"), "signal_lost": Lane("Signal lost", "loss")}
    gestures: defaultdict[str, list[Mark]] = defaultdict(list)
    # A rest is logged at its end, so it comes before a round that starts at that same moment.
    parts: list[tuple[float, Event | RoundRecord]] = [
        *((event.time_s, event) for event in events if event.kind == "rest" and event.round_id is None),
        *(((each.started - session.started).total_seconds(), each) for each in played),
    ]
    at = 0.0
    for _, part in sorted(parts, key=lambda timed: round(timed[0], 2)):
        if isinstance(part, Event):
            seconds = part.detail.get("seconds")
            length = min(max(seconds, 0), _DAY_S) if isinstance(seconds, int | float) else 0
            rests.marks.append(Mark(at, length, f"Rest of {length:.0f} s"))
        else:
            repetitions = store.repetitions(part.id)
            length = max([part.duration_s, *(each.start_s + each.duration_s for each in repetitions)])
            rounds.marks.append(Mark(at, length, f"{part.started:%H:%M}, {part.level_title}"))
            for each in repetitions:
                words = f"Held {each.duration_s:.1f} s, at {100 * each.strength:.0f} % of this session’s warm-up effort"
                gestures[each.gesture].append(Mark(at + each.start_s, each.duration_s, words))
            for event in events:
                if event.round_id == part.id and event.kind in moments:
                    words = f"{event.time_s:.0f} s into {part.level_title}"
                    moments[event.kind].marks.append(Mark(at + min(event.time_s, length), 0, words))
        at += length + _GAP_S
    gesture_lanes = [Lane(gesture_title(name), "bar", marks) for name, marks in sorted(gestures.items())]
    return Timeline(session, played, [rounds, *gesture_lanes, *moments.values(), rests], max(at - _GAP_S, 1.0))
