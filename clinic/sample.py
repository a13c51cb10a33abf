"""A made-up caseload, for trying the pages and timing them. No figure in it comes from a person."""

import math
import random
import sqlite3
import uuid
from dataclasses import dataclass
from datetime import datetime, timedelta

from clinic.log.records import Patient
from clinic.log.writing.entries import Entry, apply
from clinic.log.writing.writers import RoundLog, SessionLog
from clinic.plans.plan import GLOVE_FINGERS, GlovePlan, Plan
from clinic.progress.glove import FATIGUE_LEVELS
from clinic.store import Store
from myosphere_core.actions import Action

_NAMES = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Juniper", "Larch", "Maple", "Oak", "Rowan", "Willow", "Yew")
_ACTIONS: dict[str, Action] = {"fist": "accelerate", "open": "grow", "extension": "jump", "flexion": "reverse"}
_LEVELS = ("First Roll", "Hop Hop", "Big Small", "The Hill", "Open Gates", "Bridges")
_OBSTACLES_A_ROUND = 25


@dataclass(frozen=True)
class _Story:
    keenness: float = 0.8
    """The chance of playing on a day."""
    gain: float = 0.45
    """In ability, from 0 to 1, over the whole time."""
    away_days: int = 0
    setback_days: int = 0
    glove: GlovePlan | None = None


_STORIES = (
    _Story(glove=GlovePlan(kind="soft", mode="assist", limits=dict.fromkeys(GLOVE_FINGERS["soft"], (0.1, 0.85)))),
    _Story(away_days=9),
    _Story(0.9, 0.55),
    _Story(0.35, 0.15),
    _Story(setback_days=10),
    _Story(
        0.75,
        0.3,
        glove=GlovePlan(kind="linear", mode="assist", limits=dict.fromkeys(GLOVE_FINGERS["linear"], (0.1, 0.85))),
    ),
)


def fill_sample(store: Store, patients: int = 12, days: int = 120, *, daily: bool = False) -> None:
    """With `daily`, everyone plays their whole dose on every day."""
    today = store.clock().replace(hour=0, minute=0, second=0, microsecond=0)
    clock = _Clock(today)
    with Store(store.folder, clock=clock) as past, past.database.writing() as connection:
        for index in range(patients):
            chance = random.Random(index)
            story = _Story(1.0) if daily else _STORIES[index % len(_STORIES)]
            span = days if daily else round(days * chance.uniform(0.5, 1))
            gestures = dict(list(_ACTIONS.items())[: 4 if daily else chance.randint(2, 4)])
            start, suffix = chance.uniform(0.1, 0.35), f" {index // len(_NAMES) + 1}" * (index >= len(_NAMES))
            clock.now = today - timedelta(span)
            patient = past.add_patient(
                f"Sample {_NAMES[index % len(_NAMES)]}{suffix}", chance.choice(("left", "right"))
            )
            first = Plan(gestures=gestures, dose=150 if daily else 100, glove=story.glove)
            past.plans.accept(past.plans.add(patient, first))
            for ago in range(span, story.away_days, -1):
                clock.now = today - timedelta(ago, hours=-chance.uniform(9, 19))
                if ago == span // 2:
                    second = Plan(gestures=gestures, message="A few more moves now.", glove=story.glove)
                    past.plans.accept(past.plans.add(patient, second))
                ability = start + story.gain * math.sqrt(1 - ago / span) - 0.3 * (ago <= story.setback_days)
                if chance.random() < story.keenness:
                    _play_session(
                        past,
                        _Straight(connection),
                        patient,
                        max(ability, 0.02),
                        ago <= story.setback_days,
                        daily,
                        chance,
                    )


class _Clock:
    def __init__(self, now: datetime) -> None:
        self.now = now

    def __call__(self) -> datetime:
        return self.now


@dataclass(frozen=True)
class _Straight:
    """Made-up play needs no journal, and is logged several times faster without."""

    connection: sqlite3.Connection
    trouble: None = None

    def write(self, entry: Entry) -> None:
        apply(self.connection, entry)

    def require_room(self) -> None:
        pass


def _play_session(
    store: Store, log: _Straight, patient: Patient, ability: float, poorly: bool, whole: bool, chance: random.Random
) -> None:
    version, clock = store.plans.in_force(patient), store.clock
    assert version and isinstance(clock, _Clock)
    session = SessionLog(log, clock, str(uuid.uuid4()), patient, "armband", False, version.id)
    session.set_signal_quality(
        0.55 - 0.4 * ability + chance.gauss(0, 0.03), 0.3 + 0.45 * ability + chance.gauss(0, 0.03)
    )
    rounds = version.plan.dose // _OBSTACLES_A_ROUND - (0 if whole else chance.choice((0, 0, 0, 0, 2)))
    if (glove := version.plan.glove) and chance.random() < 0.5:
        ranges = _ranges(glove, 0.4 - 0.3 * ability, 0.45 + 0.4 * ability, chance)
        session.add_event("glove_range", glove=glove.kind, simulated=False, ranges=ranges, proposed=ranges)
    for number in range(rounds):
        seconds = _play_round(session, version.plan, ability, 0.55 if poorly else 0.79, 0.2 * number, chance)
        clock.now += timedelta(seconds=seconds + 10)
        if number % 3 == 2 and number + 1 < rounds:
            clock.now += timedelta(seconds=30)
            session.add_event("rest", seconds=30)
    session.end()


def _play_round(
    session: SessionLog, plan: Plan, ability: float, success: float, strain: float, chance: random.Random
) -> float:
    title = chance.choice(_LEVELS)
    log = session.start_round(title.lower(), title)
    time_s, falls, stars, difficulty = 2.0, 0, 0, min(max(ability + chance.gauss(0, 0.04), 0), 1)
    for _ in range(_OBSTACLES_A_ROUND):
        gesture, passed = chance.choice(list(plan.gestures)), chance.random() < success
        reaction_s, hold_s = (
            (1.2 - 0.7 * ability) * chance.lognormvariate(0, 0.2),
            (1 + ability) * chance.uniform(0.6, 1.4),
        )
        relax_s = (1.3 - 0.9 * ability) * chance.lognormvariate(0, 0.2)
        log.add_repetition(gesture, time_s + reaction_s, hold_s, chance.gauss(0.95, 0.15), relax_s)
        time_s += reaction_s + hold_s + 2
        detail = {"gesture": gesture, "passed": passed, "difficulty": round(difficulty, 2)}
        log.add_event("obstacle", time_s, obstacle="hurdle", reaction_s=round(reaction_s, 2), **detail)
        if plan.glove:
            _move_glove(log, plan.glove, gesture, time_s - 2, hold_s, ability, chance)
        stars += passed
        if not passed and chance.random() < 0.1:
            falls += 1
            log.add_event("fall", time_s)
        elif chance.random() < 0.003:
            log.add_event("signal_lost", time_s)
            log.add_event("signal_back", time_s)
    for at in range(10, int(time_s), 10) if plan.glove else ():
        score = min(max(strain + at / 400 - 0.7 * ability + chance.gauss(0, 0.05), 0), 1)
        log.add_event("fatigue", at, level=FATIGUE_LEVELS[min(int(3 * score), 2)], score=round(score, 2))
    log.finish("finished", time_s + 3, falls, 1 + 2 * stars // _OBSTACLES_A_ROUND, stars, difficulty)
    return time_s + 3


def _move_glove(
    log: RoundLog, glove: GlovePlan, gesture: str, time_s: float, seconds: float, ability: float, chance: random.Random
) -> None:
    if gesture not in ("fist", "open"):
        return
    alone, ranges = min(max(ability + chance.gauss(0, 0.12), 0), 1), _ranges(glove, 0.15, 0.8, chance)
    # The whole sample is marked as made up. Within it the glove is real, so that it has trends.
    made = {"glove": glove.kind, "mode": glove.mode, "simulated": False, "gesture": gesture}
    log.add_event("glove", time_s, seconds=round(seconds, 2), alone=round(alone, 2), ranges=ranges, **made)
    if chance.random() < 0.004:
        reason = chance.choice(("The stop button was pressed.", "The armband’s signal was lost."))
        log.add_event("glove_stop", time_s, reason=reason, simulated=False)


def _ranges(glove: GlovePlan, least: float, most: float, chance: random.Random) -> dict[str, list[float]]:
    return {finger: [round(end + chance.uniform(-0.04, 0.04), 2) for end in (least, most)] for finger in glove.limits}
