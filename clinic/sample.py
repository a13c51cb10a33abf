"""A made-up caseload, for trying the pages and timing them. No figure in it comes from a person."""

import math
import random
from dataclasses import dataclass
from datetime import datetime, timedelta

from clinic.log.records import Patient
from clinic.log.store import Store
from clinic.log.writers import SessionLog
from clinic.plans.plan import Action, Plan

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


_STORIES = (
    _Story(),
    _Story(away_days=9),
    _Story(0.9, 0.55),
    _Story(0.35, 0.15),
    _Story(setback_days=10),
    _Story(0.75, 0.3),
)


def fill_sample(store: Store, patients: int = 12, days: int = 120, *, daily: bool = False) -> None:
    """With `daily`, everyone plays their whole dose on every day."""
    today = store.clock().replace(hour=0, minute=0, second=0, microsecond=0)
    clock = _Clock(today)
    with Store(store.folder, clock=clock) as past, past.database.writing():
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
            past.plans.accept(past.plans.add(patient, Plan(gestures=gestures, dose=150 if daily else 100)))
            for ago in range(span, story.away_days, -1):
                clock.now = today - timedelta(ago, hours=-chance.uniform(9, 19))
                if ago == span // 2:
                    past.plans.accept(past.plans.add(patient, Plan(gestures=gestures, message="A few more moves now.")))
                ability = start + story.gain * math.sqrt(1 - ago / span) - 0.3 * (ago <= story.setback_days)
                if chance.random() < story.keenness:
                    _play_session(past, patient, max(ability, 0.02), ago <= story.setback_days, daily, chance)


class _Clock:
    def __init__(self, now: datetime) -> None:
        self.now = now

    def __call__(self) -> datetime:
        return self.now


def _play_session(
    store: Store, patient: Patient, ability: float, poorly: bool, whole: bool, chance: random.Random
) -> None:
    version, clock = store.plans.in_force(patient), store.clock
    assert version and isinstance(clock, _Clock)
    session = store.start_session(patient, "armband", plan=version)
    session.set_signal_quality(
        0.55 - 0.4 * ability + chance.gauss(0, 0.03), 0.3 + 0.45 * ability + chance.gauss(0, 0.03)
    )
    rounds = version.plan.dose // _OBSTACLES_A_ROUND - (0 if whole else chance.choice((0, 0, 0, 0, 2)))
    for number in range(rounds):
        seconds = _play_round(session, list(version.plan.gestures), ability, 0.55 if poorly else 0.79, chance)
        clock.now += timedelta(seconds=seconds + 10)
        if number % 3 == 2 and number + 1 < rounds:
            clock.now += timedelta(seconds=30)
            session.add_event("rest", seconds=30)
    session.end()


def _play_round(
    session: SessionLog, gestures: list[str], ability: float, success: float, chance: random.Random
) -> float:
    title = chance.choice(_LEVELS)
    log = session.start_round(title.lower(), title)
    time_s, falls, stars, difficulty = 2.0, 0, 0, min(max(ability + chance.gauss(0, 0.04), 0), 1)
    for _ in range(_OBSTACLES_A_ROUND):
        gesture, passed = chance.choice(gestures), chance.random() < success
        reaction_s, hold_s = (
            (1.2 - 0.7 * ability) * chance.lognormvariate(0, 0.2),
            (1 + ability) * chance.uniform(0.6, 1.4),
        )
        relax_s = (1.3 - 0.9 * ability) * chance.lognormvariate(0, 0.2)
        log.add_repetition(gesture, time_s + reaction_s, hold_s, chance.gauss(0.95, 0.15), relax_s)
        time_s += reaction_s + hold_s + 2
        detail = {"gesture": gesture, "passed": passed, "difficulty": round(difficulty, 2)}
        log.add_event("obstacle", time_s, obstacle="hurdle", reaction_s=round(reaction_s, 2), **detail)
        stars += passed
        if not passed and chance.random() < 0.1:
            falls += 1
            log.add_event("fall", time_s)
        elif chance.random() < 0.003:
            log.add_event("signal_lost", time_s)
            log.add_event("signal_back", time_s)
    log.finish("finished", time_s + 3, falls, 1 + 2 * stars // _OBSTACLES_A_ROUND, stars, difficulty)
    return time_s + 3
