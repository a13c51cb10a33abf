"""Lays simulated faults over real EMG, and plays it through the `GestureStream` that the game uses.

    python -m benchmarks.faults.armband SHARED [--people training] [--only faults|links|commands|alarms]

A phantom is a command that starts when the run without the fault does not give it within half a second.
"""

import argparse
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import median

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from benchmarks.faults.spoiled_signals import DAMAGE, as_sent
from benchmarks.recognition.commands import CommandScorer, recognizer_factory
from myosphere_core.arrays import Floats
from myosphere_core.gestures import REST, GestureEvent
from recognizer import Recording
from recognizer.evaluation.datasets import CHECK_PEOPLE, myo_readings_people
from recognizer.live import GestureStream
from recognizer.live.guard import SignalGuard
from recognizer.live.stream import StreamingRecognizer
from recognizer.models.contact import Tolerance
from recognizer.recording import CHANNELS, RATE, Samples
from recognizer.recordings import read_recording
from recognizer.sources import SourceStatus
from recognizer.sources.base import SourceKind
from recognizer.sources.paced import ManualClock

_TICK = 0.02  # A tick is one step of the recognizer, in seconds.
_NEAR = 25  # A command is no phantom if the clean run gives it within this many ticks.
_FRAME = 5  # The stream is pumped once in this many ticks, so waits are timed to 0.1 s.
_BEFORE, _DURING, _AFTER = 300, 1000, 600  # This many samples are played before, during and after a fault.

LinkModel = Callable[[Floats, Generator], Floats]
"""Maps the time at which each packet is sent to the time at which it arrives, which is infinite for a lost packet."""


def _lossy(share: float, run: int) -> LinkModel:
    return lambda sent, random: np.where(np.repeat(random.random(len(sent)) < share, run)[: len(sent)], np.inf, sent)


def _stalls(seconds: float, each_s: float, lost: bool = False) -> LinkModel:
    def arrive(sent: Floats, _: Generator) -> Floats:
        left = each_s - sent % each_s
        return np.where(left < seconds, np.inf if lost else sent + left, sent)

    return arrive


LINKS: dict[str, LinkModel] = {
    "no fault but one lost packet": lambda sent, _: np.r_[np.inf, sent[1:]],
    "10 % lost at random": _lossy(0.1, 1),
    "10 % lost in runs of 80 ms": _lossy(0.1, 8),
    "50 % lost at random": _lossy(0.5, 1),
    "bursts every 200 ms": _stalls(0.2, 0.2),
    "a stall of 2 s, then its burst": _stalls(2, 13),
    "out of range for 2 s": _stalls(2, 13, lost=True),
}


class _PacketSource:
    """A source that gives each packet of two samples at its time of arrival."""

    kind: SourceKind = "armband"
    status = SourceStatus("streaming")

    def __init__(self, samples: Samples, arrivals: Floats, clock: ManualClock) -> None:
        kept = np.isfinite(arrivals)
        self._packets, self._arrivals = samples.reshape(-1, 2, CHANNELS)[kept], arrivals[kept]
        self._clock, self._given = clock, 0

    def start(self) -> None: ...

    def stop(self) -> None: ...

    def read(self, timeout: float) -> Samples:
        start, self._given = self._given, int(self._arrivals.searchsorted(self._clock() + 1e-6))
        return self._packets[start : self._given].reshape(-1, CHANNELS)


@dataclass
class _Playback:
    """What a signal gave: the tick and gesture of each command's start, and each tick's command and waiting state."""

    starts: list[tuple[int, str]]
    commands: list[str]
    waiting: NDArray[np.bool_]

    def phantoms(self, clean: "_Playback") -> int:
        return sum(name not in clean.commands[max(at - _NEAR, 0) : at + _NEAR] for at, name in self.starts)


def _send_times(samples: Samples) -> Floats:
    return np.arange(1, len(samples) // 2 + 1) * 2 / RATE


def _play(recognizer: StreamingRecognizer, samples: Samples, arrivals: Floats | None = None) -> _Playback:
    clock, run = ManualClock(), _Playback([], [], np.zeros(round(len(samples) / RATE / _TICK), bool))
    source = _PacketSource(samples, _send_times(samples) if arrivals is None else arrivals, clock)
    recognizer.restart()
    stream = GestureStream(source, recognizer, threaded=False, clock=clock)
    events, in_force = stream.subscribe(), REST
    for first in range(0, len(run.waiting), _FRAME):
        end = min(first + _FRAME, len(run.waiting))
        clock.advance((end - first) * _TICK)
        stream.pump()
        taken = events.take()
        run.commands += [in_force] * (end - first)
        for tick, event in enumerate(taken, start=end - len(taken)):
            if event.gesture not in (in_force, REST):
                run.starts.append((tick, event.gesture))
            in_force = event.gesture
            run.commands[tick:] = [in_force] * (end - tick)
        run.waiting[first:end] = stream.interruptions and not stream.has_signal
    return run


def _unguarded(recognizer: StreamingRecognizer, samples: Samples) -> _Playback:
    recognizer.restart()
    commands = [event.gesture for event in recognizer.feed(samples)]
    changes = enumerate(pairwise([REST, *commands]))
    starts = [(tick, now) for tick, (before, now) in changes if now not in (before, REST)]
    return _Playback(starts, commands, np.zeros(len(commands), bool))


PreparedSitting = tuple[StreamingRecognizer, Samples, list[tuple[str, int, int]]]


def _sittings(scorer: CommandScorer, people: list[str], model: str) -> Iterator[PreparedSitting]:
    """Yield a fitted recognizer, the test signal and its holds, in ticks, for each person's first sitting."""
    tool = scorer.tool
    for person in people:
        rows, test, spans = tool.split(tool.sessions(scorer.data / "myo-readings", person)[0], 3)
        recognizer = recognizer_factory(model)(
            Recording(rows[:, :8], RATE, np.array([tool.NAMES[cue] for cue in rows[:, 8]]))
        )
        holds = [(tool.NAMES[label], cue // 4, end // 4) for label, _, cue, end, _ in spans]
        yield recognizer, test[: len(test) // 4 * 4, :8].astype(np.float32), holds


def sensor_faults(sittings: list[PreparedSitting], trials: int) -> None:
    """Print the table of sensor faults. Each lasts 5 s from a random moment, in rest or in a hold."""
    tally: dict[str, list[tuple[float, ...]]] = defaultdict(list)
    for number, (recognizer, samples, _) in enumerate(sittings):
        random = np.random.default_rng(number)
        for start in random.integers(len(samples) - _BEFORE - _DURING - _AFTER, size=trials):
            piece = samples[start : start + _BEFORE + _DURING + _AFTER]
            clean, bare = _play(recognizer, piece), _unguarded(recognizer, piece)
            clean.commands = [a if a != REST else b for a, b in zip(clean.commands, bare.commands, strict=True)]
            for name, damage in DAMAGE.items():
                damaged = piece.copy()
                damaged[_BEFORE:-_AFTER] = as_sent(damage(piece[_BEFORE:-_AFTER].astype(float), random))
                run, unguarded = _play(recognizer, damaged), _unguarded(recognizer, damaged)
                waits = np.flatnonzero(run.waiting[_BEFORE // 4 :]) * _TICK
                times = (
                    (waits[0] + _FRAME * _TICK, waits[-1] + _TICK - _DURING / RATE) if len(waits) else (np.nan, np.nan)
                )
                tally[name].append((unguarded.phantoms(clean), run.phantoms(clean), *times))
    print("| Fault | Trials | Phantoms unguarded | Phantoms | Stopped play | Message after | Signal back after |")
    for name, rows in tally.items():
        unguarded_phantoms, phantoms, message, back = np.array(rows).T
        stopped = np.isfinite(message)
        seconds = [f"{np.median(t[stopped]):.1f} s" if stopped.any() else "" for t in (message, back)]
        counts = [len(rows), int(unguarded_phantoms.sum()), int(phantoms.sum()), stopped.sum()]
        print("|", " | ".join(map(str, [name, *counts, *seconds])), "|", flush=True)


def link_faults(sittings: list[PreparedSitting]) -> None:
    """Print the table of link faults, each of which lasts for the whole recording.

    A hold counts as recognized if its command is in force for half of its cue.
    """
    cleans = [_play(recognizer, samples) for recognizer, samples, _ in sittings]
    minutes = sum(len(samples) for _, samples, _ in sittings) / RATE / 60
    print(f"| Link, {minutes:.0f} minutes | Phantoms | Holds recognized | Time waiting | Usual wait |")
    for name, link in LINKS.items():
        phantoms, recognized, waiting = 0, [], []
        for number, ((recognizer, samples, holds), clean) in enumerate(zip(sittings, cleans, strict=True)):
            run = _play(recognizer, samples, link(_send_times(samples), np.random.default_rng(number)))
            phantoms += run.phantoms(clean)
            recognized += [2 * run.commands[cue:end].count(gesture) >= end - cue for gesture, cue, end in holds]
            waiting += [*run.waiting, False]
        edges = np.flatnonzero(np.diff(waiting, prepend=False)).reshape(-1, 2)
        wait = median(np.diff(edges).ravel().tolist() or [0]) * _TICK
        held = f"{sum(recognized)} of {len(recognized)}"
        print(f"| {name} | {phantoms} | {held} | {np.mean(waiting):.1%} | {wait:.1f} s |", flush=True)


class GuardedRecognizer:
    """Puts a recognizer behind the stream's guard, in a form that `CommandScorer` can score."""

    def __init__(self, recognizer: StreamingRecognizer) -> None:
        self.gestures, self._recognizer = recognizer.gestures, recognizer

    def restart(self, position: int = 0) -> None:
        self._recognizer.restart(position)

    def feed(self, samples: Samples) -> list[GestureEvent]:
        samples = samples[: len(samples) // 4 * 4].astype(np.float32)
        commands = _play(self._recognizer, samples).commands
        return [GestureEvent((4 * tick + 3) / RATE, name, 1.0, 1.0) for tick, name in enumerate(commands)]


def false_alarms(data: Path) -> None:
    """Count the guard's stops on unaltered recordings, with the tolerance of a calibration on their first 60 %."""
    people = myo_readings_people(data / "myo-readings")
    sets = {
        "myo-readings, training people": [at for who in people if who not in CHECK_PEOPLE for at in people[who]],
        "myo-readings, check people": [at for who in CHECK_PEOPLE for at in people[who]],
        "cote-allard": sorted(at for at in data.glob("cote-allard/*/*/*") if at.is_dir()),
        "electrode-shift": sorted(at for at in data.glob("electrode-shift/*/*") if at.is_dir()),
        "grasps": sorted(data.glob("grasps/*/*")),
        **{name: sorted((data / name).iterdir()) for name in ("stroke", "brief-gestures", "finger-bend")},
    }
    print("| Data | Minutes | Stops | Time waiting | Where |")
    for name, paths in sets.items():
        steps, waited, stops = 0, 0, {}
        for path in paths:
            recording, guard = read_recording(path), SignalGuard()
            takes = zip((0, *recording.joins), (*recording.joins, len(recording)), strict=True)
            guard.tolerance = Tolerance.of(Recording.join([recording[a : a + (b - a) * 3 // 5] for a, b in takes]))
            waiting = np.array([guard.fault is not None for _ in guard.steps(recording.samples)], int)
            steps, waited = steps + len(waiting), waited + int(waiting.sum())
            if waiting.any():
                stops[f"{path.parent.name}/{path.name}"] = int((np.diff(waiting, prepend=0) > 0).sum())
        row = [name, f"{steps * _TICK / 60:.0f}", sum(stops.values()), f"{waited / steps:.2%}", stops or ""]
        print("|", " | ".join(map(str, row)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("--people", choices=["check", "training"], default="check")
    parser.add_argument("--only", choices=["faults", "links", "commands", "alarms"])
    parser.add_argument("--model", default="personal")
    parser.add_argument("--trials", type=int, default=6, help="for each person and fault")
    options = parser.parse_args()
    scorer = CommandScorer(options.shared)
    everyone = myo_readings_people(scorer.data / "myo-readings")
    people = [person for person in everyone if (person in CHECK_PEOPLE) == (options.people == "check")]
    people = [person for person in people if person != "6666"]  # This person has too few cues to be split.
    if options.only in (None, "faults"):
        sensor_faults(list(_sittings(scorer, people, options.model)), options.trials)
    if options.only in (None, "links"):
        link_faults(list(_sittings(scorer, people, options.model)))
    if options.only in (None, "commands"):
        scorer.tool.CHECK_PEOPLE = people
        print("Unguarded:", scorer.myo_readings(recognizer_factory(options.model)))
        print(
            "Guarded:",
            scorer.myo_readings(lambda recording: GuardedRecognizer(recognizer_factory(options.model)(recording))),
        )
    if options.only in (None, "alarms"):
        false_alarms(scorer.data)


if __name__ == "__main__":
    main()
