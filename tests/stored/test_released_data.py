"""What a released Myosphere stored opens whole. Each new format version adds an archive; none is ever remade."""

import shutil
from pathlib import Path

import pytest

from clinic import Store, write_report
from clinic.backups.manager import Backups
from clinic.backups.restoring import restore, start_anew
from clinic.handover import import_log_file, import_plan_file
from game.levels import load_level
from game.session.preferences import Preferences
from recognizer.calibration import CalibrationStore


@pytest.fixture(params=sorted(Path(__file__).parent.glob("*.zip")), ids=lambda path: path.stem)
def stored(request, tmp_path):
    shutil.unpack_archive(request.param, tmp_path / "stored")
    return tmp_path / "stored"


def assert_log_is_whole(store):
    [patient] = store.patients()
    [record] = store.rounds(patient)
    plan = store.plans.in_force(patient).plan
    assert patient.name == "Simulated 李明"
    assert (record.outcome, record.falls, record.stars, record.score, record.difficulty) == ("finished", 1, 2, 5, 0.35)
    assert [(each.duration_s, each.relax_s) for each in store.repetitions(record.id)] == [(1.5, 0.4), (2.0, None)]
    assert (plan.dose, plan.message, plan.glove.limits["index"]) == (80, "Well done", (0.1, 0.7))
    assert [piece.kind for piece in load_level(store.folder / "levels" / "own.yaml").track] == ["hurdle", "bridge"]
    write_report(store, patient, store.folder.parent / "report.html")
    return patient


@pytest.mark.parametrize("from_backup", [False, True])
def test_the_data_folder_and_its_backup(stored, from_backup):
    if from_backup:
        start_anew(backups := Backups(stored / "home"))
        restore(backups, backups.numbered(1))
    with Store(stored / "home") as store:
        folder = store.patient_folder(patient := assert_log_is_whole(store))
        assert [note.text for note in store.notes.of(patient)] == ["A note"]
    assert CalibrationStore(folder).load().gestures == ("fist",)
    assert (Preferences.load(folder).text_size, Preferences.load(folder).side) == (1.3, "left")


def test_the_hand_over_files(stored, home):
    with Store(home) as store:
        import_log_file(store, stored / "patient.myolog")
        import_plan_file(store, stored / "patient.myoplan")
        assert_log_is_whole(store)
