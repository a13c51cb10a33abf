"""Errors and crashes reach the error log, without anything that could name a patient."""

import logging
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from myosphere.commands import reports
from myosphere.error_log import error_log_path, logging_crashes, logging_errors

NAME = "李明 O'Brien"


def fail(*_):
    try:
        Path(f"/home/{NAME}/absent").read_bytes()
    except OSError as error:
        raise KeyError(NAME) from error


def test_an_error_that_ends_a_thread_is_noted_without_its_words_or_paths(home, capsys):
    with logging_errors():
        thread = threading.Thread(target=fail, name="glove")
        thread.start()
        thread.join()
        logging.getLogger("clinic.web").error(f"Exception on /patients/{NAME}")
        logging.getLogger("game").warning("%s cannot be read", NAME)
    noted = error_log_path().read_text("utf-8")
    assert all(fact in noted for fact in ("thread glove", "in fail", "KeyError", "ENOENT", "clinic.web"))
    assert not any(secret in noted for secret in ("李明", "Brien", "/", "\\"))
    assert str(error_log_path()) in capsys.readouterr().err


def test_an_unforeseen_error_in_a_command_gets_one_line(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(reports, "known_patient", fail)
    result = cli("report", "--patient", "Ann", "--out", tmp_path / "r.html")
    assert (result.status, result.err.count("\n")) == (1, 1)
    assert "errors.log" in result.err
    assert "KeyError" in error_log_path().read_text("utf-8")


def test_ctrl_c_that_a_library_turns_into_an_error_is_no_error(cli, monkeypatch, tmp_path):
    def importing(*_):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("initialization failed") from None

    monkeypatch.setattr(reports, "known_patient", importing)
    result = cli("report", "--patient", "Ann", "--out", tmp_path / "r.html")
    assert (result.status, result.err, error_log_path().exists()) == (130, "", False)


def test_the_file_stays_small_and_an_error_in_a_loop_is_not_repeated(home):
    home.mkdir()
    error_log_path().write_bytes(b"old\n" * 100_000)
    with logging_errors():
        for _ in range(50):
            logging.getLogger("game").error("Again.")
    assert error_log_path().read_text("utf-8").count("Logged by") == 3
    assert (home / "errors.log.1").stat().st_size == 400_000


def test_it_goes_elsewhere_when_the_data_folder_cannot_be_written(home, tmp_path, monkeypatch, capsys):
    home.write_text("a file in the folder's place", "utf-8")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with logging_errors():
        logging.getLogger("game").error("Oh.")
    [noted] = tmp_path.glob("myosphere-*/errors.log")
    assert str(noted) in capsys.readouterr().err


CRASHING = """
import ctypes, pathlib, sys
from myosphere.error_log import logging_crashes
def draw():
    ctypes.memset(0, 0, 1)
with logging_crashes(pathlib.Path(sys.argv[1])):
    draw()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="There, ctypes turns the crash into an exception.")
def test_a_native_crash_is_noted_once_at_the_next_start_and_without_paths(home, tmp_path):
    script, trace = tmp_path / NAME / "driver.py", tmp_path / "crash.trace"
    script.parent.mkdir()
    script.write_text(CRASHING, "utf-8")
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    assert subprocess.run([sys.executable, script, trace], env=environment, cwd=tmp_path).returncode < 0
    for _ in range(2):
        with logging_crashes(trace):
            pass
    noted = error_log_path().read_text("utf-8")
    assert noted.count("a crash") == 1 and "driver.py, line 5, in draw\nSegmentation fault" in noted
    assert not any(secret in noted for secret in ("Brien", "/", "\\"))
    assert not trace.exists()


def test_a_kill_is_no_crash_and_an_unwritable_trace_stops_nothing(home, tmp_path):
    (tmp_path / "left-by-a-kill").touch()
    for trace in tmp_path / "left-by-a-kill", tmp_path / "absent" / "crash.trace":
        with logging_crashes(trace):
            pass
    assert not error_log_path().exists()


@pytest.mark.parametrize("arguments", [["levels"], ["report", "--patient", "nobody", "--out", "r.html"]])
def test_commands_run_without_a_console(cli, monkeypatch, arguments):
    with_console = cli(*arguments).status
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        assert cli(*arguments).status == with_console
        sys.stdout.close()
        sys.stderr.close()
    assert not error_log_path().exists()
