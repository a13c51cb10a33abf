"""Deadlines, addresses and assertions that the armband's tests share."""

import numpy as np

from recognizer.sources.myo.link import Deadlines
from tests.fakes.peripheral import wait_until

# Waits that are meant to run out are short; the others outlast any busy machine.
QUICK = Deadlines(scan=0.15, connect=60, command=60, silence=60, release=5, retry=0.02)
MINE, OTHER = "C2:52:F5:37:29:5D", "D0:00:00:00:00:01"


def emg(count, seed=0):
    return np.random.default_rng(seed).integers(-128, 128, (count, 8)).astype(np.float32)


def take(source, count):
    parts = []

    def enough():
        parts.append(source.read(0.05))
        return sum(map(len, parts)) >= count

    wait_until(enough)
    return np.concatenate(parts)


def assert_streams(sender, source, count=40):
    samples = emg(count)
    sender.send(samples)
    np.testing.assert_array_equal(take(source, count), samples)
    wait_until(lambda: source.status.state == "streaming")
    assert source.status.problem == ""


def wait_for_fault(source, fault):
    wait_until(lambda: source.status.problem == fault)
