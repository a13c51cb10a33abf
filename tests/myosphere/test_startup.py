"""What the command line imports as it starts: no more than it needs, and never a file of the user's own."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import get_type_hints

import pytest
import typer

from clinic.reports.export import ExportLevel
from myosphere.cli import app
from myosphere.commands.reports import export
from recognizer.published.catalogue import MODEL_NAMES, PERSONAL
from recognizer.recordings import write_recording

ROOT = Path(__file__).parents[2]
LIST_MODULES = "import sys, myosphere; status = myosphere.main(); print(*sys.modules); sys.exit(status)"


def run_python(*arguments, cwd=ROOT, path=ROOT):
    variables = os.environ | {"PYTHONPATH": str(path)}
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def modules_loaded_by(*arguments):
    return set(run_python("-c", LIST_MODULES, *arguments).splitlines()[-1].split())


def test_help_loads_no_slow_package():
    loaded = modules_loaded_by("--help")
    assert "myosphere.cli" in loaded
    assert not loaded & {"numpy", "pydantic", "panda3d", "yaml", "clinic", "exo", "recognizer"}


def test_recognize_loads_nothing_that_it_does_not_use(cli, tmp_path, wizard_recording):
    write_recording(wizard_recording, tmp_path / "wizard.csv")
    write_recording(wizard_recording[:200], tmp_path / "second.csv")
    assert cli("calibrate", "--patient", "Ann", "--from", tmp_path / "wizard.csv").status == 0
    loaded = modules_loaded_by("recognize", "--patient", "Ann", tmp_path / "second.csv")
    assert "recognizer.calibration" in loaded
    assert not loaded & {"panda3d", "yaml", "flask", "matplotlib", "tensorflow", "exo", "game.levels", "game.rules"}


def test_the_choices_that_are_spelled_out_for_speed_match_their_sources():
    [model] = (each for each in typer.main.get_command(app).commands["evaluate"].params if each.name == "model")
    assert model.help.startswith(f"{', '.join(MODEL_NAMES)}, or ") and model.default == PERSONAL
    assert get_type_hints(export)["level"] == ExportLevel


@pytest.fixture(params=["{}.py", "{}/__init__.py", "{}/notes.txt"])
def working_folder(request, tmp_path):
    """A folder with a user's own modules, packages or plain folders, which are named like ours."""
    folder = tmp_path / "work"
    for name in ("levels", "assets", "game", "clinic", "exo", "recognizer"):
        file = folder / request.param.format(name)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"raise SystemExit('the wrong {name} was imported')", "utf-8")
    return folder


def test_own_files_do_not_break_python_m(working_folder):
    assert "01-meadow" in run_python("-m", "myosphere", "levels", cwd=working_folder)
    assert run_python("-m", "myosphere", "glove", "ports", cwd=working_folder)


def test_own_files_do_not_break_the_installed_command(working_folder, tmp_path):
    """The script is what pip writes for the entry point."""
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["scripts"]
    module, function = scripts["myosphere"].split(":")
    (script := tmp_path / "command").write_text(f"from {module} import {function}\nraise SystemExit({function}())")
    assert "01-meadow" in run_python(script, "levels", cwd=working_folder)


def test_own_files_do_not_break_run_py(working_folder, tmp_path):
    """The tests' own Python stands in for the environment, so that nothing is installed."""
    (script := tmp_path / "start.py").write_text(
        "import pathlib, sys, run\n"
        "run.PYTHON = pathlib.Path(sys.executable)\n"
        "run.install = lambda groups: None\n"
        "sys.exit(run.main(['levels']))\n"
    )
    assert "01-meadow" in run_python(script, cwd=working_folder)


@pytest.mark.skipif(sys.platform != "linux", reason="only on Linux can the user's folders be moved")
def test_own_files_do_not_break_a_shortcut(working_folder, tmp_path, monkeypatch):
    from myosphere.shortcuts import manager

    for name in ("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_DESKTOP_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setattr(manager, "GAME", shortcut := manager.GAME._replace(arguments=("levels",)))
    manager.make_shortcuts(clinic=False)
    assert "01-meadow" in run_python("-P", shortcut.script, cwd=working_folder, path="")


def test_python_m_still_finds_a_checkout_that_is_the_working_folder():
    assert "01-meadow" in run_python("-m", "myosphere", "levels", path="")
