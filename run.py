#!/usr/bin/env python3
"""Runs Myosphere from a checkout, with nothing installed but Python.

python3 run.py [ARGUMENTS]     what `myosphere [ARGUMENTS]` does
python3 run.py test [ARGS]     the tests
python3 run.py setup [EXTRAS]  only make the environment, with extras from pyproject.toml
"""

import hashlib
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = ROOT / "constraints.txt"
# Its driver needs only pyserial, yet it declares xgboost and pygame: 680 MB with what they pull in.
WITHOUT_DEPENDENCIES = "pyomyo"
# The game has a slower recognizer for computers that this is not built for.
DISPENSABLE = "ai-edge-litert"


def stamp(group: str) -> Path:
    """A file that exists once `group` is installed for these pins and this Python."""
    recipe = PINS.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + repr(sys.version_info[:2]).encode()
    return ENVIRONMENT / f"installed-{group}-{hashlib.sha256(recipe).hexdigest()[:16]}"


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def complaint(*command: object) -> str:
    """What the command printed if it failed, and otherwise nothing."""
    import subprocess

    done = subprocess.run([str(part) for part in command], capture_output=True, encoding="utf-8", errors="replace")
    return (done.stderr.strip() or f"pip ended with status {done.returncode}.") if done.returncode else ""


def fetch(pip: "list[object]", needs: "list[str]") -> None:
    """Nothing is compiled. Where a pinned version is not built for this Python or system, another will do."""
    bare = [need for need in needs if need.startswith(WITHOUT_DEPENDENCIES)]
    others = [need for need in needs if need not in bare]
    essential = [need for need in others if not need.startswith(DISPENSABLE)]
    ready_made = [*pip, "--only-binary", ":all:"]
    failure = complaint(*ready_made, "-c", PINS, *others)
    for wanted, lack in (others, "some tested versions"), (essential, "the fast recognizer"):
        unavailable = "No matching distribution" in failure or "ResolutionImpossible" in failure
        if unavailable and not (failure := complaint(*ready_made, *wanted)):
            say(f"This Python or computer cannot have {lack}. What it can have was installed instead.")
    if failure := failure or (complaint(*pip, "--no-deps", *bare) if bare else ""):
        say(failure)
        sys.exit(
            "The installation failed; the cause is above. Check the internet connection and the free disk space, "
            "use a 64-bit Python from 3.11 to 3.14, and try again."
        )


def create_environment() -> "list[object]":
    """Returns the command that runs pip for it."""
    import importlib.util
    import venv

    # Debian's Python comes without ensurepip; a pip outside the environment does as well.
    has_own_pip = importlib.util.find_spec("ensurepip") is not None
    if not has_own_pip and importlib.util.find_spec("pip") is None:
        sys.exit("This Python has no pip. Install it (on Debian or Ubuntu: the package python3-venv) and try again.")
    made = ENVIRONMENT / "made-by-{}.{}".format(*sys.version_info)
    if not (made.exists() and PYTHON.exists()):
        venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt", with_pip=has_own_pip)
        made.touch()
    return [PYTHON, "-m", "pip"] if has_own_pip else [sys.executable, "-m", "pip", "--python", PYTHON]


def install(groups: "list[str]") -> None:
    import sqlite3
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = {"play": project["dependencies"], **project["optional-dependencies"]}
    if unknown := set(groups) - set(needs):
        sys.exit(f"There is no extra called {unknown.pop()}. Choose from: {', '.join(needs)}.")
    # A lock that every platform has, and that a crash releases.
    lock_file = ROOT / ".venv-lock"
    lock_file.open("ab").close()  # In a folder that cannot be written, SQLite's own error would not say why.
    lock = sqlite3.connect(lock_file, timeout=3600, isolation_level=None)
    lock.execute("BEGIN EXCLUSIVE")
    pip = [*create_environment(), "install", "--quiet", "--disable-pip-version-check", "--no-warn-conflicts"]
    for group in (group for group in groups if not stamp(group).exists()):
        say(f"Installing what '{group}' needs into {ENVIRONMENT}. This happens once, and takes a minute or two.")
        fetch(pip, needs[group])
        for old in ENVIRONMENT.glob(f"installed-{group}-*"):
            old.unlink()
        stamp(group).touch()
    lock.close()


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Myosphere needs Python 3.11 or newer. Install it from python.org and try again.")
    command = arguments[0] if arguments else ""
    trains = "train" in arguments[:2] or bool({"--paper", "convlstm", "lstm"} & set(arguments))
    extras = arguments[1:] if command == "setup" else ["test"] if command == "test" else ["train"] * trains
    groups = list(dict.fromkeys(["play", *extras]))
    if not (PYTHON.exists() and all(stamp(group).exists() for group in groups)):
        try:
            install(groups)
        except OSError as error:
            sys.exit(f"Cannot set up {ENVIRONMENT} ({error.strerror}). Move Myosphere to a folder of your own.")
    if command == "setup":
        return 0
    os.environ["PYTHONPATH"] = str(ROOT)
    if command == "test":
        os.chdir(ROOT)
    module = ["pytest", "-n", "auto", *arguments[1:]] if command == "test" else ["myosphere", *arguments]
    line = [str(PYTHON), "-P", "-m", *module]
    if os.name != "nt":
        os.execv(PYTHON, line)
    import signal
    import subprocess

    # Ctrl-C reaches the program too. Raised here, it would kill the program before that has released its devices.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(line)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
