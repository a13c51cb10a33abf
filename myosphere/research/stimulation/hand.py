"""A simulated hand of 15 joints, its three controllers, and how its muscles answer stimulation.

Arrays of angles are (time, ..., joint), in degrees, thumb to little finger and base to tip. Torques are given per unit
of the joint's inertia, in degrees/s², so that one set of gains suits every joint.
"""

from dataclasses import dataclass

import numpy as np
from scipy import signal, special

from myosphere.research.stimulation.waveform import CAP_V, PULSE_HZ, limited
from myosphere_core.arrays import Floats

JOINTS = 15
# The simulation's rate gives a whole number of steps for each stimulation pulse.
RATE_HZ = 600
TRIAL_S = 5.0
TIMES = np.arange(round(TRIAL_S * RATE_HZ)) / RATE_HZ
# The impaired hand gets this share of its controller's output.
IMPAIRED_GAIN = 0.1
# The joints have end stops at these angles.
LOWEST, HIGHEST = -30.0, 110.0
# The disturbing load acts between these times.
LOAD_S = (2.0, 3.0)

# The three bones of a digit drag each other along; digits are independent.
_INVERSE_INERTIA = np.kron(np.eye(5), np.linalg.inv([[1, 0.3, 0.1], [0.3, 1, 0.3], [0.1, 0.3, 1]]))
# The paper gives no parameters for its hand, so the stiffness (1/s²) and damping (1/s) are our own.
_STIFFNESS = np.tile([180.0, 200.0, 220.0], 5)
_DAMPING = 12.0
# This is the paper's Ω, in 1/s. The sliding variable is the error's rate plus Ω times the error.
_SURFACE = 20.0
# The integral is capped against wind-up, at just enough for a healthy hand to hold a fist.
_MOST_STORED = 25_000.0


@dataclass(frozen=True)
class ControllerGains:
    """The gains of a PID, and of the two super-twisting terms, which act on the sliding variable."""

    proportional: float = 2500.0
    derivative: float = 100.0
    integral: float = 0.0
    twist_root: float = 0.0
    twist_integral: float = 0.0


PID = ControllerGains(integral=20_000.0)
PD = ControllerGains()
SUPER_TWISTING = ControllerGains(twist_root=300.0, twist_integral=50_000.0)
CONTROLLERS = {"PID": PID, "PD": PD, "PD with super-twisting": SUPER_TWISTING}


def reach(pose: Floats, start_s: float = 0.3, move_s: float = 1.4, hold_s: float = 1.5) -> Floats:
    """Return the angles of a movement from a flat hand to `pose` and back, with the least jerk."""

    def eased(since: float) -> Floats:
        share = np.clip((TIMES - since) / move_s, 0, 1)
        return share**3 * (10 - 15 * share + 6 * share**2)

    return np.multiply.outer(eased(start_s) - eased(start_s + move_s + hold_s), pose)


def disturbance() -> Floats:
    """Return the torques of a 2 Hz shake throughout, and of a load that pushes the fingers open during `LOAD_S`."""
    shake = 1500 * np.sin(2 * np.pi * 2 * TIMES[:, None] + np.arange(JOINTS))
    load = 4000 * ((LOAD_S[0] <= TIMES) & (LOAD_S[1] > TIMES))
    return np.asarray(shake - load[:, None])


def simulate(
    reference: Floats,
    controller: ControllerGains = SUPER_TWISTING,
    gain: Floats | float = 1.0,
    push: Floats | float = 0.0,
) -> Floats:
    """Return the angles of a hand that follows `reference` with the share `gain` of its controller's output.

    `push` is an outside torque.
    """
    gains, pushes = np.broadcast_to(gain, reference.shape), np.broadcast_to(push, reference.shape)
    wanted_speed = np.gradient(reference, axis=0) * RATE_HZ
    angles = np.empty_like(reference)
    angle, speed, stored = reference[0], np.zeros_like(reference[0]), np.zeros_like(reference[0])
    for step, wanted in enumerate(reference):
        angles[step] = angle
        error, error_rate = wanted - angle, wanted_speed[step] - speed
        sliding = error_rate + _SURFACE * error
        side = np.sign(sliding)
        stored = stored + (controller.integral * error + controller.twist_integral * side) / RATE_HZ
        stored = stored.clip(-_MOST_STORED, _MOST_STORED)
        effort = controller.proportional * error + controller.derivative * error_rate + stored
        effort += controller.twist_root * np.sqrt(np.abs(sliding)) * side
        torque = gains[step] * effort + pushes[step] - _DAMPING * speed - _STIFFNESS * angle
        free = angle + (speed + torque @ _INVERSE_INERTIA / RATE_HZ) / RATE_HZ
        stopped = free.clip(LOWEST, HIGHEST)
        angle, speed = stopped, (stopped - angle) * RATE_HZ
    return angles


def tracking_error(angles: Floats, reference: Floats) -> float:
    """Return the root mean square error over time and joints, in degrees."""
    return float(np.sqrt(np.mean((angles - reference) ** 2)))


STEPS_PER_PULSE = RATE_HZ // PULSE_HZ
# The muscle's sigmoid has its midpoint at this voltage, and this steepness in 1/V.
_INFLECTION_V, _STEEPNESS = 0.5, 5.0
# The muscle follows the stimulation with this time constant.
_ACTIVATION_S = 0.06


def recruitment(volts: Floats) -> Floats:
    """Return the paper's sigmoid (its equation 21), scaled to give 0 with no stimulation and 1 at the cap."""
    low, high = special.expit(_STEEPNESS * (np.array([0, CAP_V]) - _INFLECTION_V))
    return np.asarray((special.expit(_STEEPNESS * (volts - _INFLECTION_V)) - low) / (high - low))


def stimulated_gain(asked: Floats) -> Floats:
    """Return the impaired hand's gain at each step of the simulation, from one amplitude for each pulse.

    Stimulation gives back the gain that the impaired hand lacks.
    """
    recruited = np.repeat(recruitment(limited(asked)), STEPS_PER_PULSE, axis=0)
    kept = np.exp(-1 / (RATE_HZ * _ACTIVATION_S))
    active = signal.lfilter([1 - kept], [1, -kept], recruited, axis=0)
    return np.asarray(IMPAIRED_GAIN + (1 - IMPAIRED_GAIN) * active)
