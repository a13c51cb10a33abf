"""A session as lanes on one axis. Its parts lie end to end, so a game left open does not squeeze them."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Literal

from clinic.log.records import Event, Patient, RoundRecord
from clinic.progress import glove as hand
from clinic.progress.totals import SessionTotals
from clinic.store import Store
from myosphere_core.gestures import gesture_title

_GAP_S = 2.0


@dataclass(frozen=True, slots=True)
class Mark:
    start_s: float
    length_s: float
    description: str
    share: float | None = None
    """How much of the lane's height is filled."""


@dataclass(frozen=True, slots=True)
class Lane:
    """Anything else that happens over a session's time becomes one more of these."""

    title: str
    shape: Literal["round", "bar", "rest", "fall", "loss", "helped", "fatigue", "stop"]
    marks: list[Mark] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Timeline:
    session: SessionTotals
    rounds: list[RoundRecord]
    lanes: list[Lane]
    length_s: float
    hand: hand.HandUse


def timeline_of(store: Store, patient: Patient, session: SessionTotals) -> Timeline:
    played = [each for each in store.rounds(patient) if each.session_id == session.id]
    events = store.events(session.id)
    rounds, rests = Lane("Rounds", "round"), Lane("Rests", "rest")
    moments = {"fall": Lane("Sphere fell", "fall"), "signal_lost": Lane("Signal lost", "loss")}
    of_hand = {
        "glove": Lane("Glove", "helped"),
        "glove_stop": Lane("Glove stopped", "stop"),
        "fatigue": Lane("Fatigue (estimate)", "fatigue"),
    }
    between_rounds = [event for event in events if event.round_id is None and event.kind in ("rest", *of_hand)]
    gestures: defaultdict[str, list[Mark]] = defaultdict(list)
    # Rounds stay in the order of play, also if the clock was put back between them.
    starts = accumulate(((each.started - session.started).total_seconds() for each in played), max)
    # A rest is logged at its end, so it comes before a round that starts at that same moment.
    parts: list[tuple[float, Event | RoundRecord]] = [
        *((event.time_s, event) for event in between_rounds),
        *zip(starts, played, strict=True),
    ]
    at = 0.0
    for _, part in sorted(parts, key=lambda timed: round(timed[0], 2)):
        if isinstance(part, Event):
            length = hand.seconds_of(part)
            if part.kind == "rest":
                cause = ", for fatigue" if part.detail.get("reason") == "fatigue" else ""
                rests.marks.append(Mark(at, length, f"Rest of {length:.0f} s{cause}"))
            elif mark := _hand_mark(part, at, length):
                of_hand[part.kind].marks.append(mark)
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
                elif event.round_id == part.id and (mark := _hand_mark(event, at, min(max(event.time_s, 0), length))):
                    of_hand[event.kind].marks.append(mark)
        at += length + _GAP_S
    gesture_lanes = [Lane(gesture_title(name), "bar", marks) for name, marks in sorted(gestures.items())]
    lanes = [rounds, *gesture_lanes, *(lane for lane in of_hand.values() if lane.marks), *moments.values(), rests]
    return Timeline(session, played, lanes, max(at - _GAP_S, 1.0), hand.hand_use(events))


def _hand_mark(event: Event, part_s: float, into_s: float) -> Mark | None:
    """These are logged at their end, `into_s` into a part of the timeline that starts at `part_s`."""
    end_s, simulated = part_s + into_s, " (simulated glove)" * hand.is_simulated(event.detail)
    if event.kind == "glove_stop":
        return Mark(end_s, 0, hand.reason_of(event.detail) + simulated)
    if event.kind == "glove":
        length, alone = min(hand.seconds_of(event), into_s), hand.share(event.detail.get("alone"))
        done = "" if alone is None else f": {100 * alone:.0f} % done alone"
        return Mark(end_s - length, length, f"{hand.mode_of(event).capitalize()} mode{done}{simulated}", alone)
    if level := hand.fatigue_of(event):
        length = min(hand.FATIGUE_EVERY_S, into_s)
        return Mark(end_s - length, length, f"Seemed {level}", hand.FATIGUE_LEVELS.index(level) / 2)
    return None
