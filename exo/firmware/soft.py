"""One finger of the soft glove: a flexor wire, an extensor wire, and the bilinear PID that heats one of them."""

from . import codec
from .finger import Duty, Finger
from .wire import AMBIENT_C, FULL_POWER_W, LOSS_W_K, Wire

TRAVEL_MM = 80
MARGIN = 0.03  # A wire cannot take an overshoot back, so references stop this far inside the limits.
# The glove stops when a wire's estimated temperature reaches this.
HOTTEST_C = 150.0
# After a wire was heated, its antagonist waits for up to this long.
LONGEST_COOLING_S = 8.0

# The PID's gains are in watts per closure, per closure-second and per closure/s. `_KB` is the bilinear gain: watts =
# PID(error) × (1 + _KB × reference) / (1 + _KB × last position).
_KP, _KI, _KD, _KB = 2200.0, 4000.0, 8.0, 0.3
_MOST_INTEGRAL_W = 15.0
# The PID's goal moves at most this many closures a second, and at most `_LONGEST_LEAD` ahead of the finger.
_FASTEST = 40 / TRAVEL_MM
_LONGEST_LEAD = 0.05
# A wire at this temperature is warm, yet too cool to pull even if the estimate is a third too low.
_STANDBY_C = 65.0
# A finger has stalled if it lags by the first closure, and gains less than the second, for this many seconds.
_STALL_ERROR, _STALL_PROGRESS, _STALL_S = 0.03, 0.01, 3.0


class Actuator:
    """One wire and its PID. It works in its own direction: `at`, `reference` and `limit` all grow as the wire pulls."""

    def __init__(self) -> None:
        self.estimate = Wire()
        self.duty = Duty(0.5, 120.0)
        self.cooling_s = 0.0
        self.fault = codec.NO_FAULT
        self._active = False
        self._goal = self._integral = self._last = self._stuck_at = self._stuck_s = 0.0

    def rest(self, dt: float) -> float:
        self._active = False
        self.fault = codec.NO_FAULT
        return self._apply(0.0, 0.0, dt)

    def pull(self, at: float, reference: float, limit: float, dt: float) -> float:
        """Return the PWM duty for the next tick, and set `fault` on a stall or overheating."""
        if not self._active:
            self._active = True
            self._goal = self._last = self._stuck_at = at
            self._integral = self._stuck_s = 0.0
        self._goal = min(reference, limit - MARGIN, max(self._goal, at) + _FASTEST * dt, at + _LONGEST_LEAD)
        error = self._goal - at
        self._integral = min(_MOST_INTEGRAL_W, max(0.0, self._integral + _KI * error * dt))
        pid = _KP * error + self._integral - _KD * (at - self._last) / dt
        watts = pid * (1 + _KB * self._goal) / (1 + _KB * self._last)
        self._last = at
        # A cold wire takes most of a second to start pulling, so it is warmed while the reference approaches.
        cold_k = _STANDBY_C - self.estimate.celsius
        if cold_k > 0:
            watts = max(watts, LOSS_W_K * (_STANDBY_C - AMBIENT_C) + 20 * cold_k)
        # The power tapers off as the finger nears its limit, and is cut just before it.
        room = limit - MARGIN - at
        if room < -MARGIN / 3:
            watts = 0.0
        elif cold_k < 1 or self.estimate.contraction:
            watts = min(watts, 30 + 300 * room)

        if error < _STALL_ERROR or at > self._stuck_at + _STALL_PROGRESS:
            self._stuck_at, self._stuck_s = at, 0.0
        self._stuck_s += dt
        if self._stuck_s > _STALL_S or self.estimate.celsius >= HOTTEST_C:
            self.fault = codec.STALL if error >= _STALL_ERROR else codec.OVERHEAT
            watts = 0.0
        return self._apply(min(1.0, max(0.0, watts / FULL_POWER_W)), at, dt)

    def _apply(self, duty: float, at: float, dt: float) -> float:
        """Account for the heat and the work of this duty, and return it."""
        self.estimate.step(duty, dt)
        self.duty.step(duty > 0, dt)
        self.cooling_s = max(0.0, self.cooling_s - dt)
        if duty:
            # The estimate may be far off, so the wait goes by how far the wire can have pulled.
            warmth = min(1.0, (self.estimate.celsius - AMBIENT_C) / (_STANDBY_C - AMBIENT_C - 5))
            pulled = 1.0 if self._stuck_s > 1 else at
            self.cooling_s = max(self.cooling_s, dt * 2, warmth * LONGEST_COOLING_S * (1 + pulled) / 2)
        return duty


class SoftFinger(Finger):
    """A finger that follows a position. `outputs` are the flexor's and the extensor's PWM duty."""

    def __init__(self, has_extensor: bool, maybe_hot: bool) -> None:
        super().__init__()
        self._has_extensor = has_extensor
        self.flexor, self.extensor = Actuator(), Actuator()
        if maybe_hot:
            self.flexor.cooling_s = self.extensor.cooling_s = LONGEST_COOLING_S

    def waits(self) -> "tuple[float, float]":
        return (
            max(self.extensor.cooling_s, self.flexor.duty.rest_s),
            max(self.flexor.cooling_s, self.extensor.duty.rest_s),
        )

    def step(self, low: float, high: float, action: int, value: float, dt: float) -> int:
        to_close, to_open = self.waits()
        closing = action == codec.CLOSE and not to_close
        opening = action == codec.OPEN and not to_open and self._has_extensor
        flexor, extensor = self.flexor, self.extensor
        self.outputs[0] = flexor.pull(self.closure, value, high, dt) if closing else flexor.rest(dt)
        self.outputs[1] = extensor.pull(1 - self.closure, 1 - value, 1 - low, dt) if opening else extensor.rest(dt)
        return flexor.fault or extensor.fault
