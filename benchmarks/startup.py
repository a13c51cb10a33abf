"""Times `--help` and `recognize` from start to exit, for the working tree beside an earlier commit.

usage: python -m benchmarks.startup [COMMIT] [--runs 9]

The two versions take turns, so that a drift in the machine's speed affects both alike. It needs git.
"""

import argparse
import compileall
import io
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from myosphere_core.gestures import DEFAULT_GESTURES
from recognizer.calibration.cues import perform, warm_up_cues, wizard_cues
from recognizer.recordings import write_recording
from recognizer.sources import SimulatedArm

ROOT = Path(__file__).resolve().parents[1]
_PATIENT = ("--patient", "Bench")
_WARM_UPS = 3


@dataclass(frozen=True)
class CodeVersion:
    """One version of Myosphere's code, with a data folder of its own."""

    code: Path
    data: Path

    def compile(self) -> None:
        """Write the bytecode of every package, so that no timed run has to compile anything."""
        for package in self.code.glob("*/__init__.py"):
            if not compileall.compile_dir(package.parent, quiet=1):
                sys.exit(f"{package.parent} could not be compiled.")

    def run(self, *arguments: str | Path) -> float:
        """Run a command, and return its wall time in seconds."""
        variables = os.environ | {"PYTHONPATH": str(self.code), "MYOSPHERE_HOME": str(self.data)}
        command = [sys.executable, "-P", "-m", "myosphere", *map(str, arguments)]
        start = time.perf_counter()
        done = subprocess.run(command, env=variables, capture_output=True, encoding="utf-8", check=False)
        seconds = time.perf_counter() - start
        if done.returncode:
            sys.exit(f"{arguments[0]} failed in {self.code}: {done.stderr}")
        return seconds


def unpack(commit: str, folder: Path) -> None:
    archive = subprocess.run(["git", "archive", "--format=zip", commit], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if archive.returncode:
        sys.exit(f"git could not unpack {commit}.")
    with zipfile.ZipFile(io.BytesIO(archive.stdout)) as files:
        files.extractall(folder)


def make_patient(versions: list[CodeVersion], folder: Path) -> Path:
    """Have each version store the same calibration and warm-ups. Return a file with one second of signal."""
    file = folder / "recording.csv"
    write_recording(wizard := perform(SimulatedArm(), wizard_cues(DEFAULT_GESTURES)), file)
    for version in versions:
        version.run("calibrate", *_PATIENT, "--from", file)
    for sitting in range(1, _WARM_UPS + 1):
        write_recording(perform(SimulatedArm(sitting=sitting), warm_up_cues(DEFAULT_GESTURES)), file)
        for version in versions:
            version.run("calibrate", *_PATIENT, "--refit", "--from", file)
    write_recording(wizard[: round(wizard.rate)], file)
    return file


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("commit", nargs="?", default="a44f9d4")
    parser.add_argument("--runs", type=int, default=9, help="timed runs of each command in each version")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be 1 or more")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        unpack(options.commit, folder / "code")
        versions = [CodeVersion(folder / "code", folder / "earlier data"), CodeVersion(ROOT, folder / "present data")]
        for version in versions:
            version.compile()
        signal = make_patient(versions, folder)
        print(f"| Command | {options.commit} | Now | Ratio |\n|---|---|---|---|")
        for command in (["--help"], ["recognize", *_PATIENT, str(signal)]):
            # The first run of each version fills the disk cache, and is not counted.
            times = [[version.run(*command) for version in versions] for _ in range(1 + options.runs)][1:]
            earlier, present = (median(column) for column in zip(*times, strict=True))
            print(f"| `{command[0]}` | {earlier:.2f} s | {present:.2f} s | {present / earlier:.2f} |", flush=True)


if __name__ == "__main__":
    main()
