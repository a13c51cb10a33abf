"""Kills the process at seeded random moments of calibration, play and import, and checks the data after each.

usage: python -m benchmarks.faults.kills [KILLS] [--seed N] [--sabotage]

Each run is a fork of this process, so no kill lands in Python's start-up. It reports what it has done through a pipe.
A kill aims at a phase, and comes after a random share of the time that this phase took in a run without a kill.
--sabotage takes a safeguard out of each job, to show that the checks can fail. Linux and macOS only.
"""

import argparse
import json
import math
import os
import random
import select
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from itertools import pairwise
from pathlib import Path
from typing import Any
from unittest import mock

from benchmarks.faults.kill_jobs import Calibrating, Importing, Job, Playing, Told, require, told_of
from clinic.log.database import Database
from myosphere_core.errors import UserError

_JOBS: dict[str, tuple[Callable[[Path], Job], float]] = {
    "calibration": (Calibrating, 0.3),
    "play": (Playing, 0.4),
    "import": (Importing, 0.3),
}
_SABOTAGE: dict[str, AbstractContextManager[Any]] = {
    "calibration": mock.patch("recognizer.calibration.store.write_recording"),
    "play": mock.patch("game.session.play._HOLD_SAVED_EVERY_S", math.inf),
    "import": mock.patch.object(Database, "writing_to_disk", lambda self: nullcontext(self._connection)),
}


def witness(
    job: Job, seed: int, aim: tuple[str, int, float] | None, sabotage: AbstractContextManager[Any]
) -> tuple[Told, bool]:
    """Runs the job in a child, and gives what it told, and whether it was killed before it was through.

    `aim` is a phase, which of its turns, and the seconds to wait in it.
    """
    reading, writing = os.pipe()
    if not (child := os.fork()):

        def tell(kind: str, *values: object) -> None:
            when = [time.monotonic()] * (kind == "in")
            os.write(writing, json.dumps([kind, *values, *when]).encode() + b"\n")
            if kind == "in":
                time.sleep(0.0002)  # Lets the witness hear of a short phase in time, also on a busy machine.

        try:
            with sabotage:
                job.run(tell, seed)
            tell("in", "nothing")
        except BaseException:  # noqa: BLE001 - a child must never return into its parent's code
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    os.close(writing)
    told: Told = []
    unread, deadline, turns = b"", None, 0
    while True:
        if deadline is not None and time.monotonic() >= deadline:
            os.kill(child, signal.SIGKILL)
            deadline = None
        if select.select([reading], [], [], None if deadline is None else max(deadline - time.monotonic(), 0))[0]:
            if not (more := os.read(reading, 2**16)):
                break
            *lines, unread = (unread + more).split(b"\n")
            for line in map(json.loads, lines):
                told.append(line)
                if aim and line[:2] == ["in", aim[0]] and (turns := turns + 1) == aim[1]:
                    deadline = line[2] + aim[2]
    os.close(reading)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    require(status in (0, -signal.SIGKILL), "the job failed by itself")
    return told, told_of(told, "in")[-1][0] != "nothing"


def kill_often(name: str, job: Job, folder: Path, kills: int, chance: random.Random, sabotaged: bool) -> int:
    """Gives how many kills broke a check. A run that ends before its kill is checked too, but does not count."""
    told: Told = []
    job.run(lambda *line: told.append([*line]), 0)  # Here, so that no child has to import anything.
    job.check(told)
    told, _ = witness(job, 0, None, nullcontext())
    job.check(told)
    marks = told_of(told, "in")
    spans = [(phase, end - start) for (phase, start), (_, end) in pairwise(marks)]
    landed: Counter[str] = Counter()
    failures: Counter[str] = Counter()
    most_lost_s = 0.0
    while landed.total() < kills:
        [phase] = chance.choices(list(job.phases), list(job.phases.values()))
        turn, seconds = chance.choice(list(enumerate((took for each, took in spans if each == phase), 1)))
        aim, seed = (phase, turn, chance.uniform(0, seconds)), chance.randrange(2**16)
        told, killed = witness(job, seed, aim, _SABOTAGE[name] if sabotaged else nullcontext())
        landed.update([told_of(told, "in")[-1][0]] * killed)
        try:
            most_lost_s = max(most_lost_s, job.check(told))
            require(not any(folder.glob("patients/**/.draft-*")), "a draft is left")
            require(len([*folder.glob("backups/.draft-*")]) <= 3, "drafts of backups pile up")
            require(not any(folder.glob("journals/*")), "a journal is left")
        except (AssertionError, UserError) as error:
            failures[str(error)] += 1
    where = ", ".join(f"{count} in {phase}" for phase, count in landed.most_common())
    lost = f", at most {most_lost_s:.2f} s of a hold lost" * (name == "play" and not failures)
    print(f"{name}: {kills} kills ({where}), {failures.total()} failed{lost}", flush=True)
    for failure, count in failures.items():
        print(f"  {count} × {failure}")
    return failures.total()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kills", type=int, nargs="?", default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--sabotage", action="store_true")
    options = parser.parse_args()
    failed = 0
    for name, (kind, share) in _JOBS.items():
        with tempfile.TemporaryDirectory() as scratch:
            folder, chance = Path(scratch), random.Random(f"{options.seed} {name}")
            failed += kill_often(name, kind(folder), folder, round(share * options.kills), chance, options.sabotage)
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
