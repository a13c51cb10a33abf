import logging
import sys
import threading
from pathlib import Path

import pytest

from myosphere.commands import reports
from myosphere.error_log import error_log_path, noting_errors

NAME = "李明 O'Brien"


def fail(*_):
    try:
        Path(f"/home/{NAME}/absent").read_bytes()
    except OSError as error:
        raise KeyError(NAME) from error


def test_an_error_that_ends_a_thread_is_noted_without_its_words_or_paths(home, capsys):
    with noting_errors():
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


def test_the_file_stays_small_and_an_error_in_a_loop_is_not_repeated(home):
    home.mkdir()
    error_log_path().write_bytes(b"old\n" * 100_000)
    with noting_errors():
        for _ in range(50):
            logging.getLogger("game").error("Again.")
    assert error_log_path().read_text("utf-8").count("Logged by") == 3
    assert (home / "errors.log.1").stat().st_size == 400_000


def test_it_goes_elsewhere_when_the_data_folder_cannot_be_written(home, tmp_path, monkeypatch, capsys):
    home.write_text("a file in the folder's place", "utf-8")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with noting_errors():
        logging.getLogger("game").error("Oh.")
    [noted] = tmp_path.glob("myosphere-*/errors.log")
    assert str(noted) in capsys.readouterr().err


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
