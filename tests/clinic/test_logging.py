"""Tests of logging sessions and reading them back."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from clinic import Repetition

ROOT = Path(__file__).parents[2]

PLAY_UNTIL_KILLED = """
import pathlib, sys, clinic
store = clinic.Store(pathlib.Path(sys.argv[1]))
session = store.start_session(store.add_patient("Killed"), "armband")
session.start_round("a", "A").finish("finished", 30, 0)
log = session.start_round("b", "B")
log.add_repetition("fist", 1, 2, 0.5)
log.add_event("fall", 4)
log.add_repetition("open", 5, 1.5, 0.5)
print("ready", flush=True)
sys.stdin.read()
"""


def test_a_round_reads_back(store, patient, play):
    play(patient, ["fist", "open", "fist"])
    play(store.add_patient("Other"), ["tap"])
    [played] = store.rounds(patient)
    assert (played.level_id, played.level_title, played.outcome) == ("first-roll", "First roll", "finished")
    assert (played.duration_s, played.falls, played.stars, played.score, played.repetitions) == (60, 1, 2, 350, 3)
    assert (played.gestures["fist"].repetitions, played.gestures["fist"].held_s) == (2, 1.0)
    assert store.repetitions(played.id)[1] == Repetition("open", 1, 0.5, 0.8)


def test_a_kill_keeps_everything_so_far(store):
    command = [sys.executable, "-c", PLAY_UNTIL_KILLED, str(store.folder)]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as game:
        assert game.stdout.readline() == "ready\n"
        game.kill()
    first, second = store.rounds(store.find_patient("Killed"))
    assert first.outcome == "finished"
    assert (second.outcome, second.repetitions, second.falls, second.duration_s) == ("interrupted", 2, 1, 6.5)


def test_only_the_patients_own_armband_play_is_therapy(store, patient, play):
    for source in ("armband", "replay", "simulated"):
        for guest in (False, True):
            play(patient, [], source, guest)
    assert [played.is_therapy for played in store.rounds(patient)] == [True] + [False] * 5


def test_a_finished_round_keeps_its_result(store, patient):
    log = store.start_session(patient, "armband").start_round("a", "A")
    log.finish("finished", 20, 0, stars=3)
    log.add_repetition("fist", 19, 4, 1)
    log.finish("quit", 25, 1)
    [played] = store.rounds(patient)
    assert (played.outcome, played.duration_s, played.stars, played.repetitions) == ("finished", 20, 3, 1)


def test_events_keep_their_order_round_and_detail(store, patient, clock):
    session = store.start_session(patient, "armband")
    log = session.start_round("a", "A")
    log.add_event("obstacle", 3.5, obstacle="gap", passed=True)
    clock.set("2026-03-10T10:02+01:00")
    session.add_event("rest", duration_s=30)
    assert [(event.kind, event.round_id, event.time_s, event.detail) for event in store.events(session.id)] == [
        ("obstacle", log.id, 3.5, {"obstacle": "gap", "passed": True}),
        ("rest", None, 120, {"duration_s": 30}),
    ]


def test_numpy_numbers_are_stored_as_numbers(store, patient):
    session = store.start_session(patient, "armband")
    log = session.start_round("a", "A")
    log.add_repetition("fist", np.float32(1), np.float32(0.5), np.float32(0.25))
    log.add_event("obstacle", np.float32(2), passed=np.True_)
    log.finish("quit", np.float32(3), np.int64(1), np.int32(2), np.int64(9))
    [played] = store.rounds(patient)
    assert (played.duration_s, played.falls, played.stars, played.score) == (3, 1, 2, 9)
    assert store.repetitions(log.id) == [Repetition("fist", 1, 0.5, 0.25)]
    assert store.events(session.id)[0].detail == {"passed": True}


def test_a_refused_entry_leaves_the_log_usable(store, patient):
    log = store.start_session(patient, "armband").start_round("a", "A")
    with pytest.raises(ValueError, match="nan"):
        log.finish("quit", float("nan"), 0)
    log.finish("quit", 5, 0)
    assert store.rounds(patient)[0].duration_s == 5


def test_days_are_those_the_patient_lived(store, patient, play, clock):
    moments = ["2026-03-10T23:30:00-08:00", "2026-03-12T00:30:00+13:00"]  # Both fall on 11 March in UTC.
    for moment in reversed(moments):
        clock.set(moment)
        play(patient, [])
    assert [played.started.isoformat() for played in store.rounds(patient)] == moments
    assert [played.day for played in store.rounds(patient)] == [date(2026, 3, 10), date(2026, 3, 12)]


def test_threads_may_share_a_round(store, patient):
    log = store.start_session(patient, "armband").start_round("a", "A")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda second: log.add_repetition("fist", second, 1, 1), range(200)))
    assert store.rounds(patient)[0].repetitions == len(store.repetitions(log.id)) == 200


def test_importing_the_clinic_loads_no_drawing_library():
    check = "import sys; from clinic import *; print(sorted({'jinja2', 'matplotlib'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", check], cwd=ROOT, text=True).strip() == "[]"


def test_finding_a_patient_loads_neither_reports_nor_backups_nor_hand_over(home):
    check = """
import pathlib, sys
from clinic import Store
with Store(pathlib.Path(sys.argv[1])) as store:
    store.patient_folder(store.find_patient(store.add_patient("Ann").name))
print(*sys.modules)
"""
    loaded = set(subprocess.check_output([sys.executable, "-c", check, home], cwd=ROOT, text=True).split())
    assert not loaded & {"clinic.backups", "clinic.handover", "clinic.progress", "clinic.reports", "clinic.web"}
    assert not loaded & {"flask", "jinja2", "matplotlib", "numpy", "pydantic"}
