"""How a simulated muscle answers stimulation: it gives back the gain that the impaired hand lacks."""

import numpy as np
from scipy import signal, special

from myosphere.research.stimulation.hand import IMPAIRED_GAIN, RATE_HZ
from myosphere.research.stimulation.waveform import CAP_V, PULSE_HZ, limited
from myosphere_core.arrays import Floats

STEPS_PER_PULSE = RATE_HZ // PULSE_HZ
_INFLECTION_V, _STEEPNESS = 0.5, 5.0
_ACTIVATION_S = 0.06


def recruitment(volts: Floats) -> Floats:
    """The paper's sigmoid (its equation 21), scaled to give 0 with no stimulation and 1 at the cap."""
    low, high = special.expit(_STEEPNESS * (np.array([0, CAP_V]) - _INFLECTION_V))
    return np.asarray((special.expit(_STEEPNESS * (volts - _INFLECTION_V)) - low) / (high - low))


def stimulated_gain(asked: Floats) -> Floats:
    """The impaired hand's gain at each step of the simulation, from one amplitude for each pulse."""
    recruited = np.repeat(recruitment(limited(asked)), STEPS_PER_PULSE, axis=0)
    kept = np.exp(-1 / (RATE_HZ * _ACTIVATION_S))
    active = signal.lfilter([1 - kept], [1, -kept], recruited, axis=0)
    return np.asarray(IMPAIRED_GAIN + (1 - IMPAIRED_GAIN) * active)
