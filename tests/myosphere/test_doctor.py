"""Each of the doctor's checks finds its faults and names a remedy."""

import json
import os
import shutil
import sqlite3
import sys
import time
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest

from clinic import Store
from clinic.backups.manager import Backups
from myosphere.doctor import computer, data, devices
from myosphere.doctor.checking import DoctorFault, run_check
from myosphere.error_log import error_log_path
from myosphere_core.errors import UserError
from recognizer.calibration import CalibrationStore
from recognizer.sources.base import SourceStatus
from recognizer.sources.myo import faults as link_faults

DAY_S = 86400


def remedies(check):
    return " ".join(fault.remedy for fault in run_check(check).faults)


@pytest.fixture
def ann(home):
    with Store(home) as store:
        (folder := store.patient_folder(store.add_patient("Ann"))).mkdir(parents=True, exist_ok=True)
    return folder


@pytest.mark.parametrize("parts", [("It is broken.", ""), ("It is broken.", " "), ("", "Mend it.")])
def test_a_fault_cannot_be_stated_without_cause_and_remedy(parts):
    with pytest.raises(ValueError, match="remedy"):
        DoctorFault(*parts)


def test_with_everything_wrong_every_check_still_runs_and_each_fault_prints_a_remedy(cli, home, monkeypatch):
    home.write_bytes(b"a file where the folder should be")
    monkeypatch.setitem(sys.modules, "ai_edge_litert.interpreter", None)
    monkeypatch.setattr(computer, "sound", lambda: 1 / 0)
    monkeypatch.setattr("myosphere.error_log.error_log_path", lambda: home.with_name("errors.log"))
    monkeypatch.setattr(devices, "LISTEN_S", 0.1)
    done = cli("doctor", "--port", home / "none", "--glove", home / "none", "--wait", 0.2, "--json")
    *lines, last = done.out.splitlines()
    wrong = {name: check for name, check in json.loads(last).items() if not check["ok"]}
    assert done.status == 0 and {"data", "sound", "recognizer", "armband", "glove"} <= set(wrong)
    assert all(f"           Remedy: {check['remedies'][0]}" in lines for check in wrong.values())
    assert "KNN" in wrong["recognizer"]["detail"]


def test_a_new_data_folder_has_no_fault():
    for check in (data.log, data.disk, data.backups, data.calibrations, data.levels, data.errors):
        assert run_check(check).ok


def test_a_newer_or_damaged_log_is_named_and_left_alone(ann, home):
    log = home / "log.sqlite"
    with closing(sqlite3.connect(log)) as connection:
        connection.execute("PRAGMA user_version = 99")
    assert "Update Myosphere" in remedies(data.log)
    log.write_bytes(b"torn" * 2000)
    assert "backup" in remedies(data.log) and run_check(data.calibrations).ok
    assert log.read_bytes() == b"torn" * 2000


def test_a_nearly_full_disk(monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=50e6))
    assert "50 MB" in run_check(data.disk).detail and "Delete" in remedies(data.disk)


def test_backups_that_are_missing_stale_or_damaged(ann, home):
    assert "backups make" in remedies(data.backups)
    backup = Backups(home).make()
    assert run_check(data.backups).ok
    os.utime(home / "log.sqlite", (time.time() + 8 * DAY_S,) * 2)
    assert "long after" in run_check(data.backups).detail
    (backup.folder / "log.sqlite").write_bytes(b"torn" * 2000)
    assert "None of the backups" in run_check(data.backups).detail


def test_a_failed_backup_is_a_fault_though_a_fresh_one_exists(ann, home, monkeypatch):
    Backups(home).make()
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    with pytest.raises(UserError):
        Backups(home).make("automatic")
    assert "last backup failed" in run_check(data.backups).detail and "Free some space" in remedies(data.backups)


def test_looking_does_not_make_an_idle_log_seem_changed(ann, home):
    os.utime(home / "log.sqlite", (DAY_S, DAY_S))
    assert run_check(data.log).ok and (home / "log.sqlite").stat().st_mtime == DAY_S


def test_a_damaged_calibration_names_its_patient(ann, wizard_recording):
    CalibrationStore(ann).save(wizard_recording, wizard_recording.gestures)
    assert run_check(data.calibrations).detail.startswith("1 calibration ")
    next(ann.rglob("*.csv.gz")).write_bytes(b"torn")
    [fault] = run_check(data.calibrations).faults
    assert fault.cause.startswith("Ann: ") and "calibrate" in fault.remedy


def test_an_own_level_that_does_not_open(home):
    (home / "levels").mkdir(parents=True)
    (home / "levels/mine.yaml").write_text("title: Mine\ntrack: [trampoline]", "utf-8")
    [fault] = run_check(data.levels).faults
    assert "mine.yaml" in fault.cause


def test_only_a_recent_error_is_a_fault(home):
    home.mkdir()
    error_log_path().touch()
    assert str(error_log_path()) in remedies(data.errors)
    os.utime(error_log_path(), (time.time() - 8 * DAY_S,) * 2)
    assert run_check(data.errors).ok and str(error_log_path()) in run_check(data.errors).detail


def test_software_drawing_is_named(monkeypatch):
    from game.ui.window import Window

    monkeypatch.setattr("game.ui.window.Window", lambda size: Window(offscreen=True, size=size))
    assert "OpenGL is missing" in run_check(computer.display).detail


@pytest.mark.parametrize(
    ("system", "machine", "words"),
    [("Windows", "AMD64", "Visual C++"), ("Darwin", "x86_64", "Intel"), ("Linux", "aarch64", "64-bit")],
)
def test_the_remedy_for_litert_fits_the_system(monkeypatch, system, machine, words):
    monkeypatch.setitem(sys.modules, "ai_edge_litert.interpreter", None)
    monkeypatch.setattr(computer, "platform", SimpleNamespace(system=lambda: system, machine=lambda: machine))
    assert words in remedies(computer.recognizer)


def band(samples, **status):
    def read(timeout):
        time.sleep(0.002)
        return samples

    return SimpleNamespace(kind="armband", status=SourceStatus(**status), start=bool, stop=bool, read=read)


@pytest.mark.parametrize("fault", link_faults.LinkFault)
def test_each_fault_of_the_link_has_its_own_remedy(fault):
    expected = "usermod -aG dialout" if fault == link_faults.LinkFault.DONGLE_FORBIDDEN else fault
    assert expected in remedies(lambda: devices.armband(band(np.zeros((0, 8), np.int8), problem=fault), 0))


def test_a_dead_sensor_lost_samples_and_a_low_battery(monkeypatch):
    samples = np.random.default_rng(0).normal(0, 4, (200, 8)).astype(np.int8)
    samples[:, 2] = 0
    monkeypatch.setattr(devices, "LISTEN_S", 0.02)
    found = run_check(lambda: devices.armband(band(samples, state="streaming", rate_hz=120, battery_percent=5), 10))
    assert [fault.cause[:11] for fault in found.faults] == ["Sensor 3 is", "Samples are", "The battery"]
