"""The commands accept awkward names, and refuse signals that are not the Myo's."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from clinic import Plan, Store
from clinic.handover.shared_folder import SharedFolder
from myosphere_core.glove import FINGERS
from recognizer.calibration.cues import perform, timetable
from recognizer.recordings import write_recording
from recognizer.sources import SimulatedArm

NAMES = ["no", "007", "0", "12:30", "O'Brien", "../x", "CON", "李明", "$x^$", "end."]


@pytest.fixture(scope="module")
def recording():
    return perform(SimulatedArm(), timetable(["fist"], 3, 1.5, 1.5, 2))


def saved(path, recording):
    write_recording(recording, path)
    return path


@pytest.mark.parametrize("name", NAMES)
def test_any_name_serves_for_a_patient_and_a_gesture(cli, home, tmp_path, recording, name):
    file = saved(tmp_path / "a.csv", replace(recording, cues=np.where(recording.cues == "fist", name, "rest")))
    assert cli("calibrate", "--patient", name, "--from", file).out == f"Calibrated {name} on {name}.\n"
    rows = csv.DictReader(cli("recognize", "--patient", name, file).out.splitlines())
    assert {row["gesture"] for row in rows} == {name, "rest"}
    assert cli("export", "--patient", name, "--out", tmp_path / "log.csv").status == 0

    (shared := tmp_path / "shared" / "李明 O'Brien").mkdir(parents=True)
    with Store(home) as store, Store(tmp_path / "clinic") as clinic:
        here, there = SharedFolder(store), SharedFolder(clinic)
        here.choose(shared)
        there.choose(shared.parent)
        here.send_log(store.find_patient(name))
        [log] = there.collect_logs()
        clinic.plans.add(log.patient, Plan(gestures={name: "jump"}))
        there.send_plan(log.patient)
        [plan] = here.collect_plans()
    assert (log.patient.name, list(plan.version.plan.gestures)) == (name, [name])
    assert [set(path.stem) & set('./\\:*?"<>|') for path in shared.iterdir()] == [set(), set()]


def test_a_warm_up_knows_a_gesture_in_another_letter_case(cli, tmp_path, recording):
    for name, flags in (("Wave", ()), ("WAVE", ("--refit",))):
        file = saved(tmp_path / "a.csv", replace(recording, cues=np.where(recording.cues == "fist", name, "rest")))
        assert cli("calibrate", "--patient", "Ann", "--from", file, *flags).out.endswith("Ann on Wave.\n")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda samples: (np.abs(samples), 200), "envelope mode"),
        (lambda samples: (samples, 50), "50 Hz, as the Myo's envelope mode"),
        (lambda samples: (samples, 1000), "1000 Hz"),
        (lambda samples: (samples[:, :6], 200), "6 EMG channels"),
    ],
)
def test_another_signal_is_named_by_every_command(cli, tmp_path, recording, change, cause):
    cli("calibrate", "--patient", "Ann", "--from", saved(tmp_path / "good.csv", recording))
    samples, rate = change(recording.samples)
    file = saved(tmp_path / "other.csv", replace(recording, samples=samples, rate=rate))
    header, *rows = file.read_text().splitlines()
    file.write_text("\n".join([",".join([header, *FINGERS]), *(row + ",1,2,3,4,5" for row in rows)]))
    for command in (
        ("calibrate", "--patient", "Bob", "--from"),
        ("calibrate", "--patient", "Ann", "--refit", "--from"),
        ("recognize", "--patient", "Ann"),
        ("evaluate",),
        ("angles", "evaluate"),
        ("demo", "--headless", "--replay"),
    ):
        result = cli(*command, file)
        assert (result.status, result.out) == (1, "")
        assert cause in result.err and "other.csv" in result.err


def test_a_rate_is_compared_with_the_calibrations_own(cli, tmp_path, recording):
    file = saved(tmp_path / "a.csv", recording)
    assert cli("calibrate", "--patient", "Ann", "--from", file, "--rate", 160).status == 0
    for command in (("recognize",), ("calibrate", "--refit", "--from")):
        assert "needs about 160 Hz" in cli(*command, file, "--patient", "Ann", "--rate", 245).err
