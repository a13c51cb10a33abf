"""Faults for the worn arm of the screens' driver, and a sleep for the computer."""

import time

import numpy as np

from benchmarks.faults.spoiled_signals import DAMAGE, as_sent


def spoil(band, change):
    """From now on `change` gets each read's samples. Returns what mends the band."""
    healthy = band.read
    band.read = lambda timeout: change(healthy(timeout).copy())
    return lambda: setattr(band, "read", healthy)


def kill_sensors(band, *sensors, value=0):
    return spoil(band, lambda samples: np.where(np.isin(np.arange(8), sensors), np.float32(value), samples))


def overlay(band, name, seconds=5, seed=0):
    """One of the benchmark's faults, which ends by itself. Where it leaves a sample alone, the arm shows through."""
    left = DAMAGE[name](np.full((round(seconds * 200), 8), np.nan), np.random.default_rng(seed))

    def change(samples):
        nonlocal left
        part, left = left[: len(samples)], left[len(samples) :]
        samples[: len(part)] = as_sent(np.where(np.isnan(part), samples[: len(part)], part))
        return samples

    spoil(band, change)


def sleep_as_on_linux(monkeypatch, module):
    """An hour of the day passes for `module`, and none on the monotonic clock."""

    class Later:
        monotonic = staticmethod(time.monotonic)
        time = staticmethod(lambda: time.time() + 3600)

    monkeypatch.setattr(f"{module}.time", Later)
