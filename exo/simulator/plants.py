"""The physics of one finger in each glove. `vary` gives the factor by which the next parameter is off."""

import math
from collections.abc import Callable, Sequence

from exo.firmware import linear
from exo.firmware.wire import Wire
from exo.simulator.hand import HAND_LAG_S, REST_CLOSURE

_TENDON_LAG_S = 0.015
_REACH = 1.25  # A wire's full contraction in closures: the weakest one just covers the travel.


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
    """Tendons only pull: each is slack until its wire has contracted to where the finger is."""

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
    """The gears cannot be driven backwards: while the clutch grips, the finger goes only where the rod goes."""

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
