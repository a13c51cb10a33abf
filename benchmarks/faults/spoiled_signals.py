"""Simulated faults of an armband, to lay over a signal. None was recorded from a real fault.

The hum and the swings are shaped after those that loose sensors left in the training people's recordings.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from myosphere_core.arrays import Floats
from recognizer.recording import CHANNELS, RATE, Samples

Damage = Callable[[Floats, Generator], Floats]
"""Takes the samples, of shape (samples, channels), that a fault covers, and returns them damaged, perhaps in place."""

_HANDLING = round(1.5 * RATE)  # Taking the armband off, or putting it on, lasts this many samples.


def hum(count: int, random: Generator, low: float, high: float, sensors: int = 1) -> Floats:
    """Return mains hum, of shape (count, sensors), with an amplitude between `low` and `high`.

    It is sampled as by an armband whose rate is a little off, and it swells within 5 to 200 ms.
    """
    time = np.arange(count)[:, None] / RATE
    turns = random.choice([50, 60]) * random.uniform(0.9, 1.02) * time + random.random(sensors)
    swell = np.minimum(time / random.uniform(0.005, 0.2), 1) * (1 + 0.15 * np.sin(4 * time + random.uniform(0, 6)))
    tone: Floats = random.uniform(low, high, sensors) * swell * np.sin(2 * np.pi * turns)
    return tone + random.normal(-0.8, 1, (count, sensors))


def swings(count: int, random: Generator) -> Floats:
    """Return `count` samples of a sensor that lifts and lands. Each time, the signal leaps and slowly swings back."""
    kicks = (random.random(count) < 5 / RATE) * random.normal(0, 60, count)
    kicks[0] = random.choice([-1, 1]) * random.uniform(20, 80)
    damping, angle = random.uniform(0.88, 0.95), 2 * np.pi * random.uniform(4, 14) / RATE
    swung: Floats = lfilter([1, -0.5], [1, -2 * damping * np.cos(angle), damping**2], kicks)
    return swung + random.normal(-0.8, 1, count)


def one_sensor(signal: Callable[[int, Generator], Floats | float]) -> Damage:
    """Make a fault that replaces one random channel with `signal`."""

    def damage(samples: Floats, random: Generator) -> Floats:
        samples[:, random.integers(CHANNELS)] = signal(len(samples), random)
        return samples

    return damage


def taken_off(lying: Callable[[int, Generator], Floats], rubbing: float = 0.0) -> Damage:
    """Make a fault in which the sensors lift one by one, give the signal `lying`, and return to the same spot.

    `rubbing` adds bursts of broadband noise while the armband is handled, which look just like muscle activity.
    """

    def damage(samples: Floats, random: Generator) -> Floats:
        off = lying(len(samples), random)
        for sensor in range(CHANNELS):
            lifts, lands = int(random.integers(_HANDLING // 2)), len(samples) - int(random.integers(_HANDLING // 2))
            samples[lifts:lands, sensor] = off[lifts:lands, sensor]
            for start, stop in ((lifts, _HANDLING), (len(samples) - _HANDLING, lands)):
                bursts = np.repeat(random.random(_HANDLING) < 0.4, 30)[: stop - start]
                samples[start:stop, sensor] += swings(stop - start, random)
                samples[start:stop, sensor] += bursts * random.normal(0, rubbing, stop - start)
        return samples

    return damage


def garbage(packets: int, each_s: float, values: int = 2 * CHANNELS) -> Damage:
    """Make a fault that, every `each_s` seconds, randomizes `values` of the 16 bytes in `packets` packets in a row."""

    def damage(samples: Floats, random: Generator) -> Floats:
        rows = samples.reshape(-1, 2 * CHANNELS)
        for start in range(0, len(rows), round(each_s * RATE / 2)):
            for row in rows[start : start + packets]:
                row[random.choice(len(row), values, replace=False)] = random.integers(-128, 128, values)
        return rows.reshape(-1, CHANNELS)

    return damage


def _noise(spread: float) -> Callable[[int, Generator], Floats]:
    return lambda count, random: random.normal(-1, spread, (count, CHANNELS))


DAMAGE: dict[str, Damage] = {
    "a sensor at zero": one_sensor(lambda count, random: 0.0),
    "a sensor stuck": one_sensor(lambda count, random: float(random.integers(-100, 100))),
    "a sensor railed": one_sensor(lambda count, random: float(random.choice([-128, 127]))),
    "a sensor humming": one_sensor(lambda count, random: hum(count, random, 20, 150)[:, 0]),
    "a sensor swinging": one_sensor(swings),
    "band off, silent": taken_off(_noise(0.4)),
    "band off, humming": taken_off(lambda count, random: hum(count, random, 6, 60, CHANNELS)),
    "band off, as noisy as rest": taken_off(_noise(0.9)),
    "band off, with rubbing": taken_off(_noise(0.4), rubbing=15),
    "a random byte": garbage(1, 0.3, values=1),
    "a random packet": garbage(1, 0.3),
    "five random packets": garbage(5, 0.7),
    "only random packets": garbage(1, 0.01),
}


def as_sent(samples: Floats) -> Samples:
    """Round and clip samples to the 8 bits that the armband sends."""
    return np.clip(np.rint(samples), -128, 127).astype(np.float32)
