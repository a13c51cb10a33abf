"""The simulated forearm's muscles: where they lie, and which gesture uses which.

The layout follows a cross-section of the upper forearm. The shares are plausible, not measured.
"""

import zlib

import numpy as np

from myosphere_core.arrays import Floats
from recognizer.recording import CHANNELS

_ANGLES = {
    "pronator": 20,
    "radial_flexor": 55,
    "thumb_flexor": 75,
    "index_flexor": 95,
    "finger_flexor": 120,
    "ulnar_flexor": 150,
    "deep_flexor": 180,
    "ulnar_extensor": 220,
    "little_extensor": 245,
    "finger_extensor": 270,
    "thumb_extensor": 295,
    "radial_extensor": 320,
    "brachioradialis": 350,
}

_SYNERGIES = {
    "fist": {"finger_flexor": 1, "index_flexor": 0.8, "deep_flexor": 0.9, "thumb_flexor": 0.5, "radial_extensor": 0.6},
    "open": {"finger_extensor": 0.9, "little_extensor": 0.7, "thumb_extensor": 0.6, "ulnar_flexor": 0.35},
    "flexion": {"radial_flexor": 1, "ulnar_flexor": 0.8, "finger_flexor": 0.3, "pronator": 0.2},
    "extension": {"radial_extensor": 1, "ulnar_extensor": 0.7, "finger_extensor": 0.8},
    "radial": {"radial_extensor": 0.6, "radial_flexor": 0.5, "brachioradialis": 0.8, "thumb_extensor": 0.4},
    "ulnar": {"ulnar_extensor": 1, "ulnar_flexor": 0.7, "little_extensor": 0.3},
    "tap": {"index_flexor": 0.7, "finger_flexor": 0.5, "finger_extensor": 0.7, "pronator": 0.3},
    "victory": {"finger_extensor": 0.8, "deep_flexor": 0.6, "thumb_flexor": 0.3},
    "pinch": {"thumb_flexor": 0.7, "index_flexor": 0.6, "radial_extensor": 0.25},
    "grip": {"finger_flexor": 0.6, "thumb_flexor": 0.5, "brachioradialis": 0.5, "ulnar_extensor": 0.3},
    "thumb_up": {"thumb_extensor": 0.9, "finger_flexor": 0.45, "deep_flexor": 0.3},
    "middle_pinch": {"thumb_flexor": 0.5, "finger_flexor": 0.7, "little_extensor": 0.3},
    "ring_pinch": {"thumb_flexor": 0.4, "ulnar_flexor": 0.7, "finger_extensor": 0.35},
    "little_pinch": {"thumb_flexor": 0.4, "deep_flexor": 0.8, "thumb_extensor": 0.2},
}

MUSCLES = len(_ANGLES)
_RADIANS = np.radians(list(_ANGLES.values()))
_DISTANCE = np.abs(np.angle(np.exp(1j * (_RADIANS[:, None] - _RADIANS))))

FLEXOR_SYNERGY: Floats = np.array([1.0 if "flexor" in name else 0.35 for name in _ANGLES])
"""What tends to contract with every effort after a stroke."""


def synergy(gesture: str) -> Floats:
    """Each muscle's share in a gesture. An invented gesture gets muscles of its own, fixed by its name."""
    if gesture in _SYNERGIES:
        return np.array([_SYNERGIES[gesture].get(name, 0.0) for name in _ANGLES])
    shares = np.zeros(MUSCLES)
    shares[np.random.default_rng(zlib.crc32(gesture.encode())).choice(MUSCLES, 3, replace=False)] = (1, 0.7, 0.4)
    return shares


def antagonists(shares: Floats) -> Floats:
    """The muscles across the arm, which pull the hand back when a gesture is let go."""
    across: Floats = np.exp(-(((np.pi - _DISTANCE) / 0.35) ** 2)) @ shares**2
    scaled: Floats = across * shares.max() / max(across.max(), 1e-9)
    return scaled


def pickup(rotation: float) -> Floats:
    """How strongly each electrode hears each muscle, with the band turned by `rotation` degrees."""
    electrodes = np.radians(np.arange(CHANNELS) * 360 / CHANNELS + rotation)
    distance = np.abs(np.angle(np.exp(1j * (_RADIANS[:, None] - electrodes))))
    heard: Floats = 1 / (1 + (distance / 0.42) ** 2)
    return heard
