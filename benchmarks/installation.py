"""Installs the last commit in each way, into a fresh environment, and uses it from elsewhere with no display.

python -m benchmarks.installation [wheel] [git] [oldest] [checkout] [--python PYTHON]

`wheel` and `git` take the newest versions that pyproject.toml allows, `oldest` takes its lower bounds, and `checkout`
is run.py with its pins. It needs the network, and takes some minutes for each way.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Sequence
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parents[1]
WAYS = ("wheel", "git", "oldest", "checkout")
_UNSET_VARIABLES = ("PYTHONPATH", "DISPLAY", "WAYLAND_DISPLAY", "VIRTUAL_ENV", "MYOSPHERE_NO_SOUND")
# The installed Python runs this, to try the parts that no command reaches without a device or a display.
_PACKAGE_CHECKS = """
import exo.firmware.codec, pathlib
from game.sound.effects import SOUND_EFFECTS, render_effect
from game.ui.text import marked_up, plain, left_to_right
from recognizer.sources.myo.guarded_pyomyo import GuardedDongle
assert all(abs(render_effect(cue)).max() > 0 for cue in SOUND_EFFECTS)
assert pathlib.Path(exo.firmware.__file__).with_name("board.py").exists()
assert "\\u674e" in marked_up("\\u674e", True) and marked_up("\\u092a", True) == "p"
assert left_to_right(plain("\\u0645\\u062f")) == "\\ufeaa\\ufee3"
"""


class InstallationTrial:
    """One installation from a fresh clone, with a working folder and a data folder of its own, all in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.clone, self.work = folder, folder / "clone", folder / "elsewhere"
        self.work.mkdir()
        for name in ("levels", "assets", "game"):  # A user's own files of these names must do no harm.
            (self.work / f"{name}.py").write_text(f"raise SystemExit('{name}.py was imported')", "utf-8")
        self.variables = {name: value for name, value in os.environ.items() if name not in _UNSET_VARIABLES}
        self.variables |= {"MYOSPHERE_HOME": str(folder / "data"), "PYTHONUTF8": "0"}
        self.run("git", "clone", "--quiet", ROOT, self.clone)

    def run(self, *command: object, cwd: Path | None = None) -> str:
        words = [str(word) for word in command]
        done = subprocess.run(words, cwd=cwd or self.work, env=self.variables, capture_output=True, encoding="utf-8")
        require(done.returncode == 0, f"{' '.join(words)}\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        return done.stdout

    def install(self, way: str, python: str) -> tuple[Path, Sequence[object]]:
        """Install in one way, and return the folder of the environment's programs and the command for Myosphere."""
        environment = self.clone / ".venv" if way == "checkout" else self.folder / "environment"
        programs = environment / ("Scripts" if os.name == "nt" else "bin")
        if way == "checkout":
            self.run(python, self.clone / "run.py", "setup")
            return programs, [python, self.clone / "run.py"]
        self.run(python, "-m", "venv", environment)
        pip = [programs / "python", "-m", "pip", "--quiet"]
        if way == "git":
            self.run(*pip, "install", f"git+{ROOT.as_uri()}")
        else:
            self.run(*pip, "wheel", "--no-deps", "--wheel-dir", self.folder, self.clone)
            needs = tomllib.loads((self.clone / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
            oldest = [need.replace(">=", "==") for need in needs] if way == "oldest" else []
            self.run(*pip, "install", *self.folder.glob("*.whl"), *oldest)
        return programs, [programs / "myosphere"]

    def use(self, programs: Path, myosphere: Sequence[object], way: str) -> None:
        """Run the main commands, and raise a `RuntimeError` at the first that fails."""

        def result(*arguments: object) -> dict[str, object]:
            return dict(json.loads(self.run(*myosphere, *arguments, "--json").splitlines()[-1]))

        played = result("demo", "--headless", "--patient", "李明", "--screenshots", "pictures", "--glove", "sim:soft")
        require(played["finished"] == 1 and any(self.work.glob("pictures/*.png")), f"the demo: {played}")
        self.run(*myosphere, "demo", "--headless", "--model", "nasri")  # This needs the guest network's weights.
        levels = self.run(*myosphere, "levels")
        require(all(file.stem in levels for file in self.clone.glob("levels/*.yaml")), f"the levels: {levels}")
        self.run(*myosphere, "report", "--patient", "李明", "--out", "report.html")
        require("李明" in (self.work / "report.html").read_text("utf-8"), "the report")
        self.run(*myosphere, "stim", "demo", "--out", ".")
        require("<img" in (self.work / "stimulation.html").read_text("utf-8"), "the stimulation page")
        require("sma_mean_error_mm" in result("glove", "bench"), "the glove's bench")
        found = result("doctor", "--source", "sim")
        for part in ("data", "recognizer", "armband"):
            require(isinstance(check := found[part], dict) and check["ok"], f"doctor: {found}")
        self.run(programs / "python", "-c", _PACKAGE_CHECKS, cwd=self.clone if way == "checkout" else self.folder)
        self.open_pages(myosphere)
        if sys.platform == "linux":  # Elsewhere it would touch the real desktop.
            self.start_shortcut(programs, myosphere)

    def start_shortcut(self, programs: Path, myosphere: Sequence[object]) -> None:
        self.variables |= dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(self.folder))
        self.run(*myosphere, "shortcut")
        played = self.run(programs / "python", "-P", self.folder / "Myosphere-shortcuts/myosphere.py")
        require("reached the basket" in played, f"the shortcut, which with no display plays the demo: {played}")

    def open_pages(self, myosphere: Sequence[object]) -> None:
        command = [*map(str, myosphere), "clinic", "--sample", "--no-browser"]
        with subprocess.Popen(
            command, cwd=self.work, env=self.variables, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as server:
            try:
                assert server.stdout
                address = server.stdout.readline().decode().strip()
                browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
                links = set(re.findall(r'(?:href|src)="(/[^"]*)"', browser.open(address).read().decode()))
                require(any(link.endswith(".css") for link in links) and len(links) > 5, f"the caseload: {links}")
                for link in links:
                    browser.open(address.partition("/?")[0] + link).close()
            finally:
                server.terminate()


def require(holds: object, what: str) -> None:
    if not holds:
        raise RuntimeError(what)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ways", nargs="*", default=WAYS)
    parser.add_argument("--python", default=sys.executable)
    arguments = parser.parse_args()
    if unknown := set(arguments.ways) - set(WAYS):
        parser.error(f"{unknown.pop()} is not one of {', '.join(WAYS)}")
    failures = 0
    for way in arguments.ways:
        with tempfile.TemporaryDirectory(prefix="Zoë's trial ", ignore_cleanup_errors=True) as folder:
            try:
                trial, began = InstallationTrial(Path(folder)), time.monotonic()
                programs, myosphere = trial.install(way, arguments.python)
                seconds = time.monotonic() - began
                size = sum(file.lstat().st_size for file in programs.parent.rglob("*")) / 1e6
                trial.use(programs, myosphere, way)
                version = trial.run(programs / "python", "--version").strip()
                print(f"{way}: works on {version}; {size:.0f} MB, installed in {seconds:.0f} s", flush=True)
            except (RuntimeError, OSError, ValueError) as error:
                failures += 1
                print(f"{way}: FAILED: {error}", flush=True)
    return failures


if __name__ == "__main__":
    sys.exit(main())
