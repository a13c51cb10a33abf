"""The jobs that `kills.py` interrupts. Each reports what it has done, and its data is later checked against that."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from clinic import Plan, Store
from clinic.backed_up_store import BackedUpStore
from clinic.handover import import_log_file, import_plan_file, write_log_file, write_plan_file
from clinic.sample import fill_sample
from game.levels import Level
from game.rules.pieces.guided import Piece
from game.scripted.factory import new_player
from game.scripted.player import Body
from game.session.play import Play
from game.session.session import Session
from myosphere_core.gestures import DEFAULT_GESTURES, REST
from recognizer.calibration import CalibrationStore
from recognizer.calibration.cues import perform, warm_up_cues, wizard_cues
from recognizer.live import GestureStream
from recognizer.sources import ArmSource, SimulatedArm
from recognizer.sources.paced import ManualClock

Reporter = Callable[..., None]
"""Takes the kind of a report, and its values. The kind "in" says that the named phase begins."""
Reports = list[list[Any]]

FRAME_S = 0.04


class KillJob(Protocol):
    """Work that can be killed at any moment, with the check of the data that it leaves."""

    phases: dict[str, int]
    """The weight of each phase says how often a kill is aimed at it."""

    def run(self, report: Reporter, seed: int) -> None: ...

    def check(self, reports: Reports) -> float:
        """Assert that all reported work was kept, and return the seconds of repetitions that were lost."""


def reports_of(reports: Reports, kind: str) -> Reports:
    """Return the values of every report of one kind."""
    return [rest for first, *rest in reports if first == kind]


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise AssertionError(otherwise)


class CalibrationJob:
    """Saves the wizard's recording and then a warm-up's. All runs share one data folder."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.phases = (
            folder,
            {"opening": 1, "saving the wizard": 3, "saving a warm-up": 3, "backing up": 1},
        )
        self._gestures = DEFAULT_GESTURES[:2]
        self._wizard = perform(SimulatedArm(sitting=1), wizard_cues(self._gestures))
        self._warm_up = perform(SimulatedArm(sitting=2), warm_up_cues(self._gestures))
        self._saved = 0

    def run(self, report: Reporter, seed: int) -> None:
        report("in", "opening")
        with BackedUpStore(self.folder) as store:
            patient = store.find_patient("Ann") or store.add_patient("Ann")
            store.set_arm(patient, "left" if patient.arm == "right" else "right")
            calibrations = CalibrationStore(store.patient_folder(patient))
            report("in", "saving the wizard")
            calibrations.save(self._wizard, self._gestures)
            report("saved")
            report("in", "saving a warm-up")
            calibrations.refit(self._warm_up)
            report("saved")
            report("in", "backing up")

    def check(self, reports: Reports) -> float:
        least = self._saved + len(reports_of(reports, "saved"))
        with Store(self.folder) as store:
            files = {path.name for path in self.folder.glob("patients/**/*.csv.gz")}
            require(len(files) >= least, "a saved recording is lost")
            self._saved = len(files)
            if files:
                calibrations = CalibrationStore(store.patient_folder(store.patients()[0]))
                require(calibrations.load().gestures == self._gestures, "the calibration is another")
                require(np.array_equal(calibrations.wizard_recording().samples, self._wizard.samples), "it has changed")
                [index] = self.folder.glob("patients/**/index.json")
                listed = {sitting["file"] for sitting in json.loads(index.read_text("utf-8"))["sittings"]}
                require(files <= listed, "a recording is orphaned")
        return 0.0


def _play_frame(play: Play, stream: GestureStream, clock: ManualClock) -> None:
    clock.advance(FRAME_S)
    stream.pump()
    play.advance(FRAME_S)


class PlayJob:
    """Plays two short rounds with long holds through the recognizer. All runs share one data folder."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.phases = folder, {"opening": 1, "a round": 10, "a round's end": 3, "closing": 2}
        self._finished: set[str] = set()
        self._rounds = 0
        with Store(folder) as store:
            self._patient = store.add_patient("Ann")
            calibrations = CalibrationStore(store.patient_folder(self._patient), "simulated")
            calibrations.save(perform(SimulatedArm(sitting=1), wizard_cues(DEFAULT_GESTURES)), DEFAULT_GESTURES)
            self._calibration = calibrations.load()
        track = Piece(kind="hurdle"), Piece(kind="tunnel", length=9)
        self._level = Level(id="holds", title="Holds", world="meadow", track=track)

    def run(self, report: Reporter, seed: int) -> None:
        report("in", "opening")
        clock = ManualClock()
        arm = ArmSource(SimulatedArm(sitting=1), clock)
        with BackedUpStore(self.folder) as store, GestureStream(arm, threaded=False, clock=clock) as stream:
            session = Session(store, self._patient, stream)
            session.use(self._calibration)
            for _ in range(2):
                play, player = session.play(self._level), new_player(self._level.kind, Body(seed))
                report("round")
                report("in", "a round")
                while not play.round.finished:
                    arm.intend(*player.intent(play.round))
                    _play_frame(play, stream, clock)
                    if play.command.gesture != REST and not play.round.finished:
                        report("held", play.time)
                report("in", "a round's end")
                arm.intend(REST)
                for _ in range(round(1 / FRAME_S)):
                    _play_frame(play, stream, clock)
                play.end()
                report("finished", play.repetitions, play.time)
            report("in", "closing")
            session.end()

    def check(self, reports: Reports) -> float:
        with Store(self.folder) as store:
            rounds = store.rounds(self._patient)
            require(self._finished <= {r.id for r in rounds if r.outcome == "finished"}, "an earlier round is lost")
            new, self._rounds = rounds[self._rounds :], len(rounds)
            self._finished = {record.id for record in rounds if record.outcome == "finished"}
            require(len(new) >= len(reports_of(reports, "round")), "a round is lost")
            for record, (repetitions, seconds) in zip(new, reports_of(reports, "finished"), strict=False):
                kept = record.outcome, record.repetitions, record.duration_s
                require(kept == ("finished", repetitions, seconds), "a finished round is lost")
            place, lost_s = -1, 0.0
            logged = [store.repetitions(record.id) for record in new]
            # A hold that the kill cut off was never let go, so it is kept as an uncounted contraction.
            holds = [
                [(one.start_s, one.duration_s) for one in each]
                + [(one.start_s, one.duration_s) for one in store.uncounted(record.id)]
                for record, each in zip(new, logged, strict=True)
            ]
            for kind, *values in reports:
                place += kind == "round"
                if kind == "held":
                    spans = ((start - FRAME_S, start + seconds + FRAME_S) for start, seconds in holds[place])
                    lost_s += FRAME_S * (not any(start <= values[0] <= end for start, end in spans))
            for record, each in zip(new, logged, strict=True):
                total = sum(gesture.held_s for gesture in record.gestures.values())
                require(abs(total - sum(one.duration_s for one in each)) < 1e-6, "the totals are wrong")
        require(lost_s <= 1, "more than a second of exercise is lost")
        return lost_s


class ImportJob:
    """Imports a month's log, and then a plan that carries a level. Each run gets a new data folder."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.phases = folder / "here", {"opening": 1, "a log": 6, "a plan": 4, "backing up": 1}
        self._level = "version: 1\ntitle: Own\ntrack:\n  - hurdle\n"
        with Store(folder / "there") as store:
            fill_sample(store, patients=1, days=30, daily=True)
            [self._patient] = store.patients()
            self._rounds = store.rounds(self._patient)
            self._log = write_log_file(store, self._patient, folder)
            (store.folder / "levels").mkdir()
            (store.folder / "levels" / "own.yaml").write_text(self._level, "utf-8")
            self._version = store.plans.add(self._patient, Plan(levels=("own",)))
            self._plan = write_plan_file(store, self._patient, folder)

    def run(self, report: Reporter, seed: int) -> None:
        report("in", "opening")
        with BackedUpStore(self.folder) as store:
            report("in", "a log")
            import_log_file(store, self._log)
            report("log")
            report("in", "a plan")
            import_plan_file(store, self._plan)
            report("plan")
            report("in", "backing up")

    def check(self, reports: Reports) -> float:
        try:
            with Store(self.folder) as store:
                require(not any(self.folder.glob("levels/.draft-*")), "a draft is left")
                if store.patients() or reports_of(reports, "log"):
                    require(store.rounds(self._patient) == self._rounds, "a log came in by half")
                if store.plans.waiting(self._patient) or reports_of(reports, "plan"):
                    self._require_plan(store)
                import_log_file(store, self._log)
                import_plan_file(store, self._plan)
                require(store.rounds(self._patient) == self._rounds, "a second try does not complete the log")
                self._require_plan(store)
        finally:
            shutil.rmtree(self.folder)
        return 0.0

    def _require_plan(self, store: Store) -> None:
        require(store.plans.waiting(self._patient) == self._version, "the plan is lost")
        require([path.read_text("utf-8") for path in self.folder.glob("levels/*")] == [self._level], "a level is lost")
