"""What the fingers of both gloves have in common: a checked sensor and a duty limit."""

# A potentiometer uses the middle of the converter's range, so that a cut or shorted lead reads as impossible.
SENSOR_ZERO, SENSOR_SPAN = 0.1, 0.8
# A sensor may read this share of its travel beyond either end before it counts as broken.
_SENSOR_SLACK = 0.05


def position(reading: float) -> "float | None":
    """Turn a reading from 0 to 1 into a share of the sensor's travel, or None if the sensor is broken."""
    share = (reading - SENSOR_ZERO) / SENSOR_SPAN
    return share if -_SENSOR_SLACK <= share <= 1 + _SENSOR_SLACK else None


class Duty:
    """Lets an actuator work for `share` of the time, and for `burst_s` on end when it is fresh.

    `rest_s` is how long it must still rest.
    """

    # A forced rest is long enough to earn this much work.
    _WORK_AFTER_REST_S = 10.0

    def __init__(self, share: float, burst_s: float) -> None:
        self._share = share
        self._most = burst_s * (1 - share)
        self._used = 0.0
        self.rest_s = 0.0

    def step(self, working: bool, dt: float) -> None:
        self._used = max(0.0, self._used + (working - self._share) * dt)
        self.rest_s = max(0.0, self.rest_s - dt)
        if working and self._used >= self._most:
            self.rest_s = self._WORK_AFTER_REST_S * (1 - self._share) / self._share


class Finger:
    """The base of both gloves' fingers. `outputs` holds the two values for its pins."""

    def __init__(self) -> None:
        self.closure = 0.0
        self.outputs = [0.0, 0.0]

    def sense(self, readings: "tuple[float, ...]") -> bool:
        """Update `closure`, and return whether the readings can be trusted."""
        closure = position(readings[0])
        if closure is not None:
            self.closure = closure
        return closure is not None

    def step(self, low: float, high: float, action: int, value: float, dt: float) -> int:
        """Set `outputs` for the next tick, and return a fault code."""
        raise NotImplementedError

    def waits(self) -> "tuple[float, float]":
        """Return the seconds until the finger can be driven to close, and to open."""
        raise NotImplementedError
