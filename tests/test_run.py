"""Installing: the pinned versions, the wheel and run.py."""

import importlib.util
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PACKAGES = ("recognizer", "game", "exo", "clinic", "myosphere", "myosphere_core", "levels", "assets")


def test_every_dependency_is_pinned_and_play_has_no_tensorflow():
    pins = {line.split("==")[0].lower() for line in (ROOT / "constraints.txt").read_text("utf-8").splitlines()}

    def names(needs):
        return {re.match(r"[\w-]+", need)[0].lower() for need in needs}

    extras = [need for needs in PROJECT["optional-dependencies"].values() for need in needs]
    assert names(PROJECT["dependencies"] + extras) <= pins
    assert "tensorflow" not in names(PROJECT["dependencies"])


def test_the_wheel_holds_every_file_of_every_package_and_nothing_else(tmp_path):
    for package in PACKAGES:
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    written = {file.relative_to(tmp_path).as_posix() for file in tmp_path.rglob("*") if file.is_file()}
    written = {re.sub("^(?=levels/|assets/)", "myosphere_core/", name) for name in written}
    for file in ("pyproject.toml", "README.md", "run.py", "setup.py"):
        shutil.copy(ROOT / file, tmp_path)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, check=True, capture_output=True)
    [wheel] = (tmp_path / "dist").iterdir()
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == written
        archive.extractall(installed := tmp_path / "installed")
    assert {"myosphere_core/assets/live.tflite", "exo/firmware/board.py"} < written
    listed = subprocess.run(
        [sys.executable, "-m", "myosphere", "levels"], cwd=installed, capture_output=True, text=True
    )
    assert "01-meadow" in listed.stdout, listed.stderr


@pytest.fixture
def fetch(monkeypatch):
    """Run run.py's installation against a fake pip that gives `answer`, and return its last two commands."""
    spec = importlib.util.spec_from_file_location("run", ROOT / "run.py")
    spec.loader.exec_module(run := importlib.util.module_from_spec(spec))

    def fetch(answer):
        asked = []
        monkeypatch.setattr(
            run, "run_for_error", lambda *words: asked.append(" ".join(map(str, words))) or answer(asked[-1])
        )
        run.pip_install(["pip"], PROJECT["dependencies"])
        return asked[-2:]

    return fetch


@pytest.mark.parametrize(
    ("unbuilt", "pinned", "with_litert"),
    [("nothing", True, True), ("constraints.txt", False, True), ("ai-edge-litert", False, False)],
)
def test_what_is_not_built_for_this_python_does_not_stop_the_installation(fetch, capsys, unbuilt, pinned, with_litert):
    most, driver = fetch(lambda command: "ERROR: No matching distribution found" if unbuilt in command else "")
    assert ("constraints.txt" in most, "ai-edge-litert" in most) == (pinned, with_litert)
    assert "panda3d" in most and "pyomyo" not in most and "--no-deps pyomyo" in driver
    assert bool(capsys.readouterr().err) != pinned


def test_another_failure_does_not_loosen_the_pins(fetch, capsys):
    with pytest.raises(SystemExit, match="free disk space"):
        fetch(lambda command: "No space left on device" if "constraints.txt" in command else "")
    assert "No space left" in capsys.readouterr().err


def test_a_checkout_that_cannot_be_written_gets_one_line(tmp_path):
    for name in ("run.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / ".venv-lock").mkdir()  # Unlike a file mode, this stops root too.
    done = subprocess.run([sys.executable, tmp_path / "run.py", "setup"], capture_output=True, text=True, check=False)
    assert done.returncode == 1 and "a folder of your own" in done.stderr and len(done.stderr.splitlines()) == 1
