"""Trains the fatigue network on simulated arms.

usage: python -m recognizer.fatigue.training assets/fatigue.npz [--seed N] [--arms N]
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from sklearn.neural_network import MLPClassifier

from myosphere_core.arrays import Floats
from myosphere_core.files import write_atomically
from myosphere_core.gestures import BUILT_IN_GESTURES, REST
from recognizer.fatigue.features import average, change_from_fresh, extract_features
from recognizer.fatigue.monitor import FRESH_WINDOWS
from recognizer.fatigue.network import INPUT_LIMIT, FatigueNetwork
from recognizer.fatigue.simulated_play import HOLD_S, repetition
from recognizer.fatigue.windows import FatigueWindow, WindowCollector
from recognizer.recording import CHANNELS
from recognizer.sources.simulator import ArmTraits, SimulatedArm

LEVEL_RANGES = ((0.0, 0.1), (0.15, 0.3), (0.35, 0.8))
"""By how much the simulator's fatigue has risen in a fresh, a tiring and a tired arm."""

_ARMS = 300
_HIDDEN_UNITS = 12
# A stretch is a spell of play at one fatigue and effort. It ends after `_STRETCH_WINDOWS` windows, or after
# `_MAX_HOLDS` holds if the arm is too weak to fill them.
_STRETCHES_PER_LEVEL = 2
_STRETCH_WINDOWS = 3
_MAX_HOLDS = 10
# Each arm's windows are used in this many random orders of the channels.
_CHANNEL_ORDERS = 4


class _SimulatedPerson:
    """A random arm that makes one gesture.

    Its spectrum has a tilt ("colour") of its own, because real arms and sensors filter the signal differently.
    """

    def __init__(self, random: np.random.Generator) -> None:
        traits = ArmTraits.impaired(random.uniform())
        traits = replace(traits, rotation=random.uniform(0, 360), noise=traits.noise * random.uniform(0.6, 1.3))
        self._arm = SimulatedArm(traits, seed=int(random.integers(10_000, 2**31)))
        self._gesture = str(random.choice([name for name in BUILT_IN_GESTURES if name != REST]))
        self._colour = random.normal(0, 0.12) + random.normal(0, 0.06, CHANNELS)
        self._random, self._collector = random, WindowCollector()
        self._collector.feed(self._arm.produce(300), REST)

    def windows(self, fatigue: float, count: int) -> list[FatigueWindow]:
        """Play a stretch at one fatigue, with a random effort and drift of colour that are unrelated to it."""
        random = self._random
        effort, colour = np.exp(random.uniform(-0.9, 0.5)), self._colour + random.normal(0, 0.04, CHANNELS)
        self._collector.forget()
        found: list[FatigueWindow] = []
        for _ in range(_MAX_HOLDS):
            self._arm.fatigue = fatigue
            fade = max(0.0, random.uniform(-1, 0.9))
            for samples, command in repetition(
                self._arm, self._gesture, random.uniform(*HOLD_S), effort=effort, fade=fade, rest_s=1.5
            ):
                samples[1:] += colour * samples[:-1]
                found += self._collector.feed(samples, command)
            if len(found) >= count:
                break
        return found[:count]


def _examples(random: np.random.Generator) -> Iterator[tuple[Floats, int]]:
    """Yield one new person's training examples, as pairs of the network's input and the index of the level."""
    person, start = _SimulatedPerson(random), random.uniform(0, 0.15)
    first = person.windows(start, FRESH_WINDOWS)
    if len(first) < FRESH_WINDOWS:
        return
    later = [
        (window, level)
        for level, rise in [*enumerate(LEVEL_RANGES)] * _STRETCHES_PER_LEVEL
        for window in person.windows(start + random.uniform(*rise), _STRETCH_WINDOWS)
    ]
    for _ in range(_CHANNEL_ORDERS):
        order = random.permutation(CHANNELS)
        fresh = average([extract_features(_reordered(window, order.tolist())) for window in first])
        for window, level in later:
            yield change_from_fresh(extract_features(_reordered(window, order.tolist())), fresh), level


def _reordered(window: FatigueWindow, order: list[int]) -> FatigueWindow:
    return FatigueWindow(window.blocks[..., order], window.floor[..., order])


def train(seed: int = 0, arms: int = _ARMS) -> FatigueNetwork:
    random = np.random.default_rng(seed)
    changes, levels = zip(*(example for _ in range(arms) for example in _examples(random)), strict=True)
    scale = np.std(changes, axis=0)
    model = MLPClassifier(
        (_HIDDEN_UNITS,), activation="tanh", alpha=1.0, n_iter_no_change=5, tol=1e-3, random_state=seed
    )
    model.fit(np.clip(changes / scale, -INPUT_LIMIT, INPUT_LIMIT), levels)
    return FatigueNetwork(scale, model.coefs_[0], model.intercepts_[0], model.coefs_[1], model.intercepts_[1])


def main() -> None:
    parser = argparse.ArgumentParser(description="Train the fatigue network on simulated arms.")
    parser.add_argument("output", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--arms", type=int, default=_ARMS)
    arguments = parser.parse_args()
    write_atomically(arguments.output, train(arguments.seed, arguments.arms).to_bytes())


if __name__ == "__main__":
    main()
