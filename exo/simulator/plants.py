"""The simulated patient's hand, and the physics of one finger in each glove.

A plant, as in control theory, is the thing that is controlled. Each takes a function `vary`, which gives the factor by
which its next parameter differs from what the firmware assumes.
"""

import math
from collections.abc import Callable, Mapping, Sequence

from exo.firmware import linear
from exo.firmware.wire import Wire

# A relaxed finger settles at this closure.
REST_CLOSURE = 0.25
# The patient's own movement has this time constant.
HAND_LAG_S = 0.4


class SimulatedHand:
    """A hand that makes the share `ability` of each movement by itself."""

    def __init__(self, ability: float) -> None:
        self.ability = ability
        self._targets: dict[str, float] = {}

    def intend(self, targets: Mapping[str, float] | None) -> None:
        """Try for these closures, and get `ability` of the way there from rest. Other fingers relax."""
        self._targets = dict(targets or {})

    def unaided(self, finger: str) -> float:
        """Return the closure at which the finger settles if the glove leaves it alone."""
        return REST_CLOSURE + self.ability * (self._targets.get(finger, REST_CLOSURE) - REST_CLOSURE)


# A finger follows a taut tendon with this time constant.
_TENDON_LAG_S = 0.015
# A wire's full contraction is this many closures, so that the weakest wire just covers the travel.
_REACH = 1.25


def _wire(vary: Callable[[], float]) -> Wire:
    wire = Wire()
    wire.power_w *= vary()
    wire.capacity *= vary()
    wire.latent *= vary()
    wire.loss *= vary()
    wire.band_k *= vary()
    half_width = (wire.contracts_from_c - wire.relaxed_at_c) / 2
    widening = half_width * (vary() - 1)
    wire.contracts_from_c += widening
    wire.relaxed_at_c -= widening
    return wire


class SoftPlant:
    """A finger of the soft glove. Tendons only pull: each is slack until its wire has contracted to the finger."""

    # This is the sensor's standard deviation as a share of its travel: 0.15 mm in 80 mm.
    sensor_noise = (0.15 / 80,)

    def __init__(self, vary: Callable[[], float]) -> None:
        self.flexor, self.extensor = _wire(vary), _wire(vary)
        self._reach = _REACH * vary()
        self.closure = REST_CLOSURE
        self.blocked = False
        self.powers = (0.0, 0.0)

    @property
    def is_safe(self) -> bool:
        return not any(self.powers)

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and the most closure that the tendons allow. If these cross, the wires fight."""
        return min(1.0, self._reach * self.flexor.contraction), max(0.0, 1 - self._reach * self.extensor.contraction)

    def sensors(self) -> tuple[float, ...]:
        return (self.closure,)

    def step(self, outputs: Sequence[float], unaided: float, dt: float) -> None:
        self.powers = (outputs[0], outputs[1])
        self.flexor.step(outputs[0], dt)
        self.extensor.step(outputs[1], dt)
        least, most = self.bounds
        if self.blocked or least > most:
            return
        free = self.closure + (unaided - self.closure) * dt / HAND_LAG_S
        allowed = min(most, max(least, free))
        if allowed != free:
            free = self.closure + (allowed - self.closure) * (1 - math.exp(-dt / _TENDON_LAG_S))
        self.closure = min(1.0, max(0.0, free))


class LinearPlant:
    """A finger of the linear glove.

    The gears cannot be driven backwards: while the clutch grips, the finger goes only where the rod goes.
    """

    # These are the standard deviations of the finger's sensor and the rod's, as shares of their travel.
    sensor_noise = (0.02 / linear.TRAVEL_MM, 0.05 / linear.STROKE_MM)

    def __init__(self, vary: Callable[[], float]) -> None:
        self._no_load = linear.NO_LOAD_MM_S * vary()
        self._lag_s = linear.MOTOR_LAG_S * vary()
        self._friction = linear.FRICTION * vary()
        self._release_s = linear.CLUTCH_S * vary()
        self.closure = REST_CLOSURE
        self.blocked = False
        self.motor = self.speed_mm_s = self._grip_s = 0.0
        self.rod_mm = linear.STROKE_MM / 2 + (REST_CLOSURE - 0.5) * linear.TRAVEL_MM

    @property
    def gripped(self) -> bool:
        return self._grip_s > 0

    @property
    def is_safe(self) -> bool:
        return not self.motor and not self.gripped

    def sensors(self) -> tuple[float, ...]:
        return self.closure, self.rod_mm / linear.STROKE_MM

    def step(self, outputs: Sequence[float], unaided: float, dt: float) -> None:
        self.motor = outputs[0]
        self._grip_s = self._release_s if outputs[1] else self._grip_s - dt
        steady = math.copysign(max(0.0, abs(self.motor) - self._friction), self.motor) * self._no_load
        self.speed_mm_s += (steady - self.speed_mm_s) * (1 - math.exp(-dt / self._lag_s))
        rod_mm = self.rod_mm + self.speed_mm_s * dt
        if (self.blocked and self.gripped) or not 0 <= rod_mm <= linear.STROKE_MM:
            self.speed_mm_s = 0.0
        self.rod_mm += self.speed_mm_s * dt
        if self.gripped:
            self.closure = min(1.0, max(0.0, self.closure + self.speed_mm_s * dt / linear.TRAVEL_MM))
        elif not self.blocked:
            self.closure += (unaided - self.closure) * dt / HAND_LAG_S
