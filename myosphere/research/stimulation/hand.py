"""A simulated hand of 15 joints, and its three controllers.

Arrays of angles are (time, ..., joint), in degrees, thumb to little finger and base to tip. Torques are given per unit
of the joint's inertia, in degrees/s², so that one set of gains suits every joint.
"""

from dataclasses import dataclass

import numpy as np

from myosphere_core.arrays import Floats

JOINTS = 15
RATE_HZ = 600  # A whole number of steps for each stimulation pulse.
TRIAL_S = 5.0
TIMES = np.arange(round(TRIAL_S * RATE_HZ)) / RATE_HZ
IMPAIRED_GAIN = 0.1
LOWEST, HIGHEST = -30.0, 110.0
LOAD_S = (2.0, 3.0)

# The three bones of a digit drag each other along; digits are independent.
_INVERSE_INERTIA = np.kron(np.eye(5), np.linalg.inv([[1, 0.3, 0.1], [0.3, 1, 0.3], [0.1, 0.3, 1]]))
_STIFFNESS = np.tile([180.0, 200.0, 220.0], 5)
_DAMPING = 12.0
_SURFACE = 20.0  # The paper's Ω, in 1/s.
_MOST_STORED = 25_000.0  # Against wind-up: just enough for a healthy hand to hold a fist.


@dataclass(frozen=True)
class Controller:
    proportional: float = 2500.0
    derivative: float = 100.0
    integral: float = 0.0
    twist_root: float = 0.0
    twist_integral: float = 0.0


PID = Controller(integral=20_000.0)
PD = Controller()
SUPER_TWISTING = Controller(twist_root=300.0, twist_integral=50_000.0)
CONTROLLERS = {"PID": PID, "PD": PD, "PD with super-twisting": SUPER_TWISTING}


def reach(pose: Floats, start_s: float = 0.3, move_s: float = 1.4, hold_s: float = 1.5) -> Floats:
    """From a flat hand to `pose` and back, with the least jerk."""

    def eased(since: float) -> Floats:
        share = np.clip((TIMES - since) / move_s, 0, 1)
        return share**3 * (10 - 15 * share + 6 * share**2)

    return np.multiply.outer(eased(start_s) - eased(start_s + move_s + hold_s), pose)


def disturbance() -> Floats:
    """A 2 Hz shake throughout, and a load that pushes the fingers open during `LOAD_S`."""
    shake = 1500 * np.sin(2 * np.pi * 2 * TIMES[:, None] + np.arange(JOINTS))
    load = 4000 * ((LOAD_S[0] <= TIMES) & (LOAD_S[1] > TIMES))
    return np.asarray(shake - load[:, None])


def simulate(
    reference: Floats, controller: Controller = SUPER_TWISTING, gain: Floats | float = 1.0, push: Floats | float = 0.0
) -> Floats:
    """The angles of a hand that follows `reference` with the share `gain` of its controller's output."""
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
    """The root mean square over time and joints, in degrees."""
    return float(np.sqrt(np.mean((angles - reference) ** 2)))
