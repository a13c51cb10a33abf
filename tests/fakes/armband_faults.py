"""Injects faults into a test's armband, and pretends that the computer has slept."""

import time

import numpy as np

from benchmarks.faults.spoiled_signals import DAMAGE, as_sent


def spoil(band, change):
    """Pass the samples of every later read through `change`. Return a function that undoes this."""
    healthy = band.read
    band.read = lambda timeout: change(healthy(timeout).copy())
    return lambda: setattr(band, "read", healthy)


def kill_sensors(band, *sensors, value=0):
    return spoil(band, lambda samples: np.where(np.isin(np.arange(8), sensors), np.float32(value), samples))


def overlay(band, name, seconds=5, seed=0):
    """Lay one of the benchmark's faults over the signal for `seconds`. Samples that it does not touch are kept."""
    left = DAMAGE[name](np.full((round(seconds * 200), 8), np.nan), np.random.default_rng(seed))

    def change(samples):
        nonlocal left
        part, left = left[: len(samples)], left[len(samples) :]
        samples[: len(part)] = as_sent(np.where(np.isnan(part), samples[: len(part)], part))
        return samples

    spoil(band, change)


def sleep_as_on_linux(monkeypatch, module):
    """Move `module`'s wall clock an hour ahead and leave its monotonic clock, as a sleep does on Linux."""

    class Later:
        monotonic = staticmethod(time.monotonic)
        time = staticmethod(lambda: time.time() + 3600)

    monkeypatch.setattr(f"{module}.time", Later)
