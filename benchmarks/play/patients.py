"""Simulated patients who play without a window: through the simulated arm, the recognizer, a session and its log."""

import argparse
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import NamedTuple

from clinic import Store
from game.levels import Level, shipped_levels
from game.rules.difficulty import Difficulty
from game.screens.rounds.play import CELEBRATION_S
from game.scripted.factory import new_player
from game.scripted.player import Body, PlayerTraits
from game.session.play import Play
from game.session.session import Session
from myosphere_core.gestures import DEFAULT_GESTURES, REST
from myosphere_core.level_kinds import LEVEL_KINDS, LevelKind
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.live import GestureStream
from recognizer.sources import ArmSource, ArmTraits, SimulatedArm
from recognizer.sources.paced import ManualClock

_FRAME_S = 0.04  # This is a slow computer's frame. It halves the cost, and only makes the patient a little later.
_START_S = 60.0  # The home screen, the armband check and the warm-up take this long.
_READING_S = 8.0  # The patient spends this long on the results before going on.
_LONGEST_ROUND_S = 900.0  # A round that takes longer counts as not finished.

PATIENTS = {
    "mild": (0.25, PlayerTraits(0.4, most_effort=1.3, endurance_s=600)),
    "moderate": (0.6, PlayerTraits(0.8, most_effort=1.1, endurance_s=300)),
    "severe": (0.95, PlayerTraits(1.5, most_effort=1.0, endurance_s=100)),
}
"""The severity of each patient's simulated arm, and the player's traits. They are assumptions, not measurements."""


class Case(NamedTuple):
    kind: LevelKind
    patient: str
    gestures: int

    def __str__(self) -> str:
        return f"{self.kind:6} {self.patient:8} {self.gestures} gesture(s)"

    @property
    def levels(self) -> list[Level]:
        return [level for level in shipped_levels() if level.kind == self.kind]


@dataclass(frozen=True, slots=True)
class Attempt:
    """One obstacle, at this many seconds into the session."""

    time_s: float
    passed: bool
    difficulty: float


class PatientSession:
    """One patient at play. Its clock also runs through the warm-up, the results and the plan's rest breaks."""

    def __init__(self, session: Session, arm: ArmSource, clock: ManualClock, body: Body) -> None:
        self.clock = clock
        self.attempts: list[Attempt] = []
        self.repetition_times_s: list[float] = []
        self._session, self._arm, self._body = session, arm, body
        self._rest(_START_S)

    def play(self, level: Level, difficulty: Difficulty | None = None) -> bool:
        """Play a round and read its results, and return whether it was finished. By default the difficulty adapts."""
        session = self._session
        if session.rest_is_due:
            self._rest(session.plan.rest_seconds)
            session.record_rest(session.plan.rest_seconds)
        play, player = session.play(level, difficulty), new_player(level.kind, self._body)
        while not play.round.finished and play.time < _LONGEST_ROUND_S:
            self._arm.intend(*player.intent(play.round))
            self._frame(play)
        self._arm.intend(REST)
        for _ in range(round(CELEBRATION_S / _FRAME_S)):
            self._frame(play)
        play.end()
        self._rest(_READING_S)
        return play.round.finished

    def _frame(self, play: Play) -> None:
        self.clock.advance(_FRAME_S)
        self._session.stream.pump()
        before = play.repetitions
        for event in play.advance(_FRAME_S):
            if event.kind == "obstacle":
                self.attempts.append(Attempt(self.clock.now, bool(event.detail["passed"]), play.round.difficulty.level))
        self.repetition_times_s += [self.clock.now] * (play.repetitions - before)

    def _rest(self, seconds: float) -> None:
        for _ in range(round(seconds)):
            self._body.exert(0.0, 1.0)
            self.clock.advance(1.0)
            self._session.stream.pump()


@contextmanager
def patient_session(case: Case, seed: int) -> Iterator[PatientSession]:
    """Calibrate a new patient in one sitting, and start a session in the next."""
    (severity, player), gestures = PATIENTS[case.patient], DEFAULT_GESTURES[: case.gestures]
    traits, clock = ArmTraits.impaired(severity), ManualClock()
    arm = ArmSource(SimulatedArm(traits, seed, sitting=1), clock)
    with (
        tempfile.TemporaryDirectory() as home,
        Store(Path(home)) as store,
        GestureStream(arm, threaded=False, clock=clock) as stream,
    ):
        session = Session(store, store.add_patient("Bench"), stream)
        session.calibrations.save(perform(SimulatedArm(traits, seed), wizard_cues(gestures)), gestures)
        session.load()
        yield PatientSession(session, arm, clock, Body(seed, player))
        session.end()


def add_case_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--kinds", nargs="+", choices=LEVEL_KINDS, default=LEVEL_KINDS)
    parser.add_argument("--patients", nargs="+", choices=PATIENTS, default=list(PATIENTS))
    parser.add_argument("--gestures", nargs="+", type=int, choices=range(1, 6), default=(1, 2, 5))


def chosen_cases(options: argparse.Namespace) -> list[Case]:
    return [Case(*case) for case in product(options.kinds, options.patients, options.gestures)]


def describe_success(attempts: list[Attempt]) -> str:
    if not attempts:
        return "no obstacle was reached"
    passed = sum(attempt.passed for attempt in attempts) / len(attempts)
    level = sum(attempt.difficulty for attempt in attempts) / len(attempts)
    verdict = "inside" if 0.70 <= passed <= 0.85 else "OUTSIDE"
    return f"{passed:.0%} of {len(attempts)} passed at difficulty {level:.2f} ({verdict} 70-85 %)"
