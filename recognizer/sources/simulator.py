"""A simulated forearm under a Myo, which turns intended gestures into raw EMG.

Each muscle emits noise whose amplitude follows its activation. Each sensor picks up a mixture of the muscles near it
(see `anatomy`), and adds noise of its own.
"""

import math
from dataclasses import dataclass

import numpy as np

from myosphere_core.arrays import Floats
from myosphere_core.gestures import REST
from recognizer.recording import CHANNELS, RATE, Samples, no_samples
from recognizer.sources import anatomy
from recognizer.sources.base import SourceKind

# The signal is made in blocks of a fixed size, so that it does not depend on how it is read.
_BLOCK_SAMPLES = 4
_BLOCK_S = _BLOCK_SAMPLES / RATE
_FULL_SCALE = 36.0  # A fully active healthy muscle has this RMS, in the armband's units.
_OFFSET = -0.8  # A real Myo's samples centre slightly below zero.
_RISE_S = 0.06  # A muscle contracts with this time constant.
_OVERSHOOT_S = 0.4  # The extra effort at the start of a gesture fades with this time constant.
_WOBBLE_S = 0.5  # A muscle's unsteadiness drifts with this time constant.
_RECOVERY_S = 90.0  # Fatigue fades at rest with this time constant.


@dataclass(frozen=True)
class ArmTraits:
    """The properties of a simulated arm. The defaults describe a healthy one."""

    strength: float = 1.0
    """Amplitude as a share of a healthy arm's."""
    noise: float = 1.3
    """Standard deviation of the electrode noise, in the armband's units."""
    tone: float = 0.025
    """Muscle activity at rest."""
    overshoot: float = 0.6
    """Extra effort at the start of a gesture, as a share of the steady effort."""
    release_burst: float = 0.55
    """How strongly the opposite muscles fire when a gesture is let go."""
    relax_s: float = 0.07
    """The time constant with which a muscle relaxes."""
    co_contraction: float = 0.04
    """Share of every effort that goes to the flexors, whatever the gesture."""
    unsteadiness: float = 0.16
    """Slow variation of each muscle's effort."""
    endurance_s: float = 900.0
    """Seconds of full effort that bring the arm about two thirds of the way to exhaustion."""
    rotation: float = 0.0
    """Degrees by which the armband is turned."""

    @staticmethod
    def impaired(severity: float) -> "ArmTraits":
        """An arm from healthy (0) to severely affected (1): weak, noisy, co-contracting and slow to relax."""
        return ArmTraits(
            strength=1 - 0.8 * severity,
            noise=1.3 + 0.7 * severity,
            tone=0.025 + 0.08 * severity,
            overshoot=0.6 - 0.5 * severity,
            release_burst=0.55 - 0.4 * severity,
            relax_s=0.07 + 0.6 * severity,
            co_contraction=0.04 + 0.35 * severity,
            unsteadiness=0.16 + 0.12 * severity,
            endurance_s=900 - 600 * severity,
        )


class SimulatedArm:
    """An arm that produces the EMG of the gesture given to `intend`.

    `seed` fixes the person's muscles and `sitting` the noise, so the same person can be simulated on several days.
    """

    kind: SourceKind = "simulated"

    def __init__(self, traits: ArmTraits | None = None, seed: int = 0, sitting: int = 0) -> None:
        self.traits = traits or ArmTraits()
        self.fatigue = 0.0
        """Fatigue runs from 0 (fresh) to 1. It raises the amplitude and lowers the frequencies, as in real muscle."""
        self._muscle_sizes = np.random.default_rng(seed).lognormal(0, 0.2, anatomy.MUSCLES)
        self._random = np.random.default_rng([seed, sitting, 1])
        self._gesture, self._effort = REST, 0.0
        self._shares = self._release_burst = self._activation = self._wobble = np.zeros(anatomy.MUSCLES)
        self._since_change = math.inf
        self._last_noise = np.zeros((1, anatomy.MUSCLES))
        self._spare = no_samples()
        self.turn_band(self.traits.rotation)

    def turn_band(self, rotation: float) -> None:
        """Set the armband's position, in degrees, as when it slips."""
        self._pickup = anatomy.pickup(rotation) * self._muscle_sizes[:, None]

    def intend(self, gesture: str, effort: float = 1.0) -> None:
        self._effort = 0.0 if gesture == REST else effort
        if gesture == self._gesture:
            return
        burst = self.traits.release_burst * self._random.uniform(0.4, 1.4) * (gesture == REST)
        self._release_burst = burst * anatomy.antagonists(self._activation)
        self._gesture, self._since_change = gesture, 0.0
        if gesture != REST:
            wanted = anatomy.synergy(gesture) + self.traits.co_contraction * anatomy.FLEXOR_SYNERGY
            self._shares = wanted * self._random.lognormal(0, 0.1, anatomy.MUSCLES) * self._random.lognormal(0, 0.08)

    def produce(self, count: int) -> Samples:
        blocks = [self._block() for _ in range(math.ceil((count - len(self._spare)) / _BLOCK_SAMPLES))]
        samples = np.concatenate([self._spare, *blocks])
        self._spare = samples[count:]
        return samples[:count]

    def _block(self) -> Samples:
        self._since_change += _BLOCK_S
        noise = np.concatenate([self._last_noise, self._random.standard_normal((_BLOCK_SAMPLES, anatomy.MUSCLES))])
        self._last_noise = noise[-1:]
        # Subtracting part of the previous sample favours high frequencies. Fatigue tilts the spectrum the other way.
        tilt = 0.28 - 0.55 * self.fatigue
        firing = (noise[1:] - tilt * noise[:-1]) / math.hypot(1, tilt)
        gain = _FULL_SCALE * self.traits.strength * (1 + 0.3 * self.fatigue)
        signal = (firing * self._muscle_levels() * gain) @ self._pickup
        signal += self._random.normal(_OFFSET, self.traits.noise, (_BLOCK_SAMPLES, CHANNELS))
        samples: Samples = np.clip(np.round(signal), -128, 127).astype(np.float32)
        return samples

    def _muscle_levels(self) -> Floats:
        """Advance the muscles and the fatigue by one block, and return each muscle's amplitude."""
        traits, elapsed = self.traits, self._since_change
        drive = self._effort * (1 + traits.overshoot * math.exp(-elapsed / _OVERSHOOT_S))
        # A tap is two pulses of 0.3 s, repeated every 1.5 s.
        if self._gesture == "tap":
            drive *= 1.4 * math.sin(math.pi * elapsed / 0.3) ** 2 if elapsed % 1.5 < 0.6 else 0.0
        target = self._shares * drive
        pace = np.where(target > self._activation, _BLOCK_S / _RISE_S, min(1.0, _BLOCK_S / traits.relax_s))
        self._activation = self._activation + pace * (target - self._activation)
        # The wobble is a random walk that is pulled back to zero. Its standard deviation is about `unsteadiness`.
        kick = math.sqrt(2 * _BLOCK_S / _WOBBLE_S) * traits.unsteadiness
        self._wobble = self._wobble * (1 - _BLOCK_S / _WOBBLE_S) + self._random.normal(0, kick, anatomy.MUSCLES)
        recovery = 0.0 if self._effort else self.fatigue / _RECOVERY_S
        self.fatigue += _BLOCK_S * (self._effort**2 * (1 - self.fatigue) / traits.endurance_s - recovery)
        # The burst of the opposite muscles peaks 0.18 s after the gesture is let go.
        burst = self._release_burst * math.exp(-(((elapsed - 0.18) / 0.08) ** 2)) if elapsed < 1 else 0.0
        levels: Floats = (traits.tone + self._activation + burst) * np.exp(self._wobble)
        return levels
