"""Joins today's examples with those of earlier days, when the band sat differently."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from myosphere_core.arrays import Floats, Ints
from recognizer.models.examples import Examples, class_of_states, evenly
from recognizer.models.features import LONGEST, MEDIUM, amplitude, describe
from recognizer.recording import CHANNELS

_STEADY_EXAMPLES = 240
_CHANGING_EXAMPLES = 60
# One hold differs from the next by more than its own windows do. Random gains stand in for the holds not seen.
_CHANNEL_SPREAD = 0.1
_EFFORT_SPREAD = 0.2
_USUAL_MISMATCH = 0.5

TURNS = [np.roll(order, turn) for order in (np.arange(CHANNELS), np.arange(CHANNELS)[::-1]) for turn in range(CHANNELS)]


def patterns_of(examples: Examples) -> Floats:
    """Each class's usual amplitude per channel; NaN for a class that is absent."""
    usable = examples.filling(MEDIUM)
    patterns = np.full((examples.gestures + 1, CHANNELS), np.nan)
    for index in np.unique(examples.classes[usable]):
        levels = amplitude(examples.windows[evenly(usable[examples.classes[usable] == index], 240), :, -MEDIUM:])
        patterns[index] = levels.mean(axis=0) if index else np.median(levels, axis=0)
    return patterns


def shapes(patterns: Floats) -> Floats:
    """The gestures' patterns without their size, for comparing one wearing with another."""
    logs = np.log(patterns[1:] + 1)
    centred: Floats = logs - logs.mean(axis=1, keepdims=True)
    return centred


def turned_to_match(earlier: Examples, today: Examples) -> tuple[Examples, float]:
    """An earlier day with its channels in today's order (the band may be turned or upside down), and the mismatch."""
    old, new = patterns_of(earlier), patterns_of(today)
    shared = np.isfinite((old + new)[1:]).all(axis=1)
    if not shared.any():
        return earlier, np.inf
    worked, works = _working(old), _working(new)

    def error(turn: Ints) -> float:
        both = worked[turn] & works
        return float(np.sqrt(np.mean((shapes(old[:, turn[both]]) - shapes(new[:, both]))[shared] ** 2)))

    errors = [error(turn) for turn in TURNS]
    best = int(np.argmin(errors))
    if not works.all():  # A sensor that is left out today must be silent in all that is learnt.
        return replace(earlier, windows=earlier.windows[:, TURNS[best]] * works[:, None]), errors[best]
    return (replace(earlier, windows=earlier.windows[:, TURNS[best]]) if best else earlier), errors[best]


def _working(patterns: Floats) -> NDArray[np.bool_]:
    return np.asarray(np.nansum(patterns, axis=0) > 0)


def pooled_features(today: Examples, earlier: Sequence[tuple[Examples, float]], length: int) -> list[Floats]:
    """Each state's features for one window length.

    An earlier day always lends its variety. It keeps its own view of a gesture only as far as it agrees with
    today, and wholly for a gesture that today lacks.
    """
    new = _features(today, length, share=1.0)
    classes = class_of_states(today.gestures)
    pooled = [[features] for features in new]
    for examples, mismatch in earlier:
        old = _features(examples, length, share=1 / len(earlier))
        moves = {c: new[c].mean(axis=0) - old[c].mean(axis=0) for c in set(classes) if len(new[c]) and len(old[c])}
        common = np.mean([move for c, move in moves.items() if c] or [0.0], axis=0)
        trust = min(1.0, (_USUAL_MISMATCH / max(mismatch, 1e-6)) ** 2)
        for state, features in enumerate(old):
            own = np.asarray(moves.get(classes[state], common))
            pooled[state].append(features + own + (trust * (common - own) if classes[state] else 0))
    states = [np.concatenate(parts) for parts in pooled]
    # Takes that are steady throughout show no onset or release.
    return [features if len(features) > 1 else states[c] for features, c in zip(states, classes, strict=True)]


def _features(examples: Examples, length: int, share: float) -> list[Floats]:
    chosen = []
    for state, own_class in enumerate(class_of_states(examples.gestures)):
        steps = examples.of_state(state, length)
        if state == own_class and len(steps) < 2:
            steps = np.flatnonzero((examples.classes == own_class) & (examples.ages > 0))
        most = _CHANGING_EXAMPLES if state != own_class else _STEADY_EXAMPLES * (1 if state else 2)
        chosen.append(evenly(steps, min(2 * len(steps), round(most * share))))
    windows = examples.windows[np.concatenate(chosen), :, LONGEST - length :]
    random = np.random.default_rng(0)
    gains = random.normal(0, _CHANNEL_SPREAD, (len(windows), CHANNELS, 1))
    gains += random.normal(0, _EFFORT_SPREAD, (len(windows), 1, 1))
    return np.split(describe(windows * np.exp(gains)), np.cumsum([len(steps) for steps in chosen])[:-1])
