"""Measures the frame rate and memory of the working tree beside those of a44f9d4. It needs Linux, git and Xvfb.

usage: python -m benchmarks.play.speed [--quality full] [--levels ID...] [--seconds 5] [--turns 4]

The two versions take turns, so that a drift in the machine's speed affects both alike. A level that a44f9d4 lacks is
compared with a Guided level of the same world. Without --levels, these are played: a Guided level in each world, and
in each world the Drive and the Carry level that have the most pieces.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from PIL import ImageGrab

from benchmarks.startup import ROOT, unpack
from game.levels import Level, shipped_levels
from game.system.quality import QUALITIES

_RELEASE = "a44f9d4"
_FIRST_SCREEN_PATCH = (800, 260, 1000, 460)  # The first screen has buttons in this part of the display.
Turn = dict[str, Any]


@contextmanager
def virtual_display() -> Iterator[str]:
    """Start a display and yield its name. Each window has its own, so that neither covers the other."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


class GameProcess:
    """One version of the game, which `timed_window` runs."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self._process = process
        self.renderer = self._answer()["renderer"]

    def take_turn(self, level: Level, seconds: float) -> Turn:
        print(level.id, seconds, file=self._process.stdin, flush=True)
        return self._answer()

    def _answer(self) -> Turn:
        assert self._process.stdout
        if not (line := self._process.stdout.readline()):
            sys.exit("The game ended before it was done.")
        return dict(json.loads(line))


@contextmanager
def running_game(code: Path, quality: str) -> Iterator[GameProcess]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("timed_window.py")), quality]
    with virtual_display() as display, tempfile.TemporaryDirectory() as home:
        variables = os.environ | {"PYTHONPATH": str(code), "DISPLAY": display, "MYOSPHERE_HOME": home}
        with subprocess.Popen(command, env=variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as game:
            yield GameProcess(game)


def first_screen_s() -> float:
    """Return the seconds from starting the program until its window shows more than a few colours."""
    command = [sys.executable, "-m", "myosphere", "--port", "none"]
    with virtual_display() as display, tempfile.TemporaryDirectory() as home:
        variables, start = os.environ | {"DISPLAY": display, "MYOSPHERE_HOME": home}, time.perf_counter()
        with subprocess.Popen(command, env=variables, cwd=ROOT, stderr=subprocess.DEVNULL) as program:
            try:
                while ImageGrab.grab(_FIRST_SCREEN_PATCH, xdisplay=display).getcolors(4):
                    if program.poll() is not None:
                        sys.exit("The game ended before it showed a screen.")
                    time.sleep(0.05)
                return time.perf_counter() - start
            finally:
                program.terminate()


def usual_levels() -> list[Level]:
    """Return the level with the most pieces for each kind and world."""
    by_size = sorted(shipped_levels(), key=lambda level: len(level.track))
    return sorted({(level.kind, level.world): level for level in by_size}.values(), key=lambda level: level.id)


def frame_rate(turns: list[Turn]) -> float:
    return float(1 / median(frame for turn in turns for frame in turn["frames"]))


def cpu_ms(turns: list[Turn]) -> float:
    """Return the processor time of all threads for a frame. Other programs disturb it less than the frame rate."""
    return float(1000 * sum(turn["cpu_s"] for turn in turns) / sum(len(turn["frames"]) for turn in turns))


def table_row(level: Level, earlier: list[Turn], present: list[Turn]) -> str:
    outside_ms = 1000 * quantiles((update for turn in present for update in turn["updates"]), n=100)[-1]
    return (
        f"| {level.id} ({level.world}) | {frame_rate(earlier):.0f} | {frame_rate(present):.0f} "
        f"| {frame_rate(present) / frame_rate(earlier):.2f} | {present[-1]['quality']} "
        f"| {cpu_ms(earlier):.1f}, {cpu_ms(present):.1f} | {outside_ms:.1f} |"
    )


def main() -> None:
    levels = {level.id: level for level in shipped_levels()}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quality", choices=("automatic", *QUALITIES), default="automatic")
    parser.add_argument("--levels", nargs="+", choices=levels, metavar="ID")
    parser.add_argument("--seconds", type=float, default=5, help="the length of a turn")
    parser.add_argument("--turns", type=int, default=4, help="turns of each version in each level")
    options = parser.parse_args()
    if options.seconds < 1 or options.turns < 1:
        parser.error("--seconds and --turns must be 1 or more")
    guided = {level.world: level for level in usual_levels() if level.kind == "guided"}
    with tempfile.TemporaryDirectory() as code:
        unpack(_RELEASE, Path(code))
        with running_game(Path(code), "automatic") as released, running_game(ROOT, options.quality) as working:
            print(f"{working.renderer}\n")
            print(f"| Level | {_RELEASE}, frames/s | Now | Ratio | Quality | CPU ms a frame, then and now ", end="")
            print("| ms outside drawing (99 %) |\n|---|---|---|---|---|---|---|")
            for level in [levels[name] for name in options.levels] if options.levels else usual_levels():
                earlier, present = [], []
                for _ in range(options.turns):
                    rival = level if level.kind == "guided" else guided[level.world]
                    earlier.append(released.take_turn(rival, options.seconds))
                    present.append(working.take_turn(level, options.seconds))
                print(table_row(level, earlier, present), flush=True)
    print(f"\nPeak memory: {present[-1]['peak_mb']:.0f} MB ({_RELEASE}: {earlier[-1]['peak_mb']:.0f} MB)")
    print(f"First screen: {first_screen_s():.2f} s")


if __name__ == "__main__":
    main()
