"""A simulated glove that stands in for the serial port, with faults that tests can cause."""

import random
from collections.abc import Callable

from exo.firmware.device import TICK_S, Device
from exo.firmware.finger import SENSOR_SPAN, SENSOR_ZERO
from exo.simulator.plants import LinearPlant, SimulatedHand, SoftPlant
from myosphere_core.glove import GloveKind

# Everything has settled after this many ticks. A night's sleep would take minutes to replay in full.
_MOST_TICKS_AT_ONCE = 1000


class SimulatedGlove:
    """A `Transport` that catches up with `clock` whenever it is used or looked at.

    Each of the plant's parameters is off by up to `mismatch` (0.2 is 20 %) from what the firmware assumes.
    """

    def __init__(
        self,
        kind: GloveKind,
        clock: Callable[[], float],
        *,
        seed: int = 0,
        mismatch: float = 0.0,
        noise: bool = True,
        ability: float = 0.5,
    ) -> None:
        self.hand = SimulatedHand(ability)
        self.device = Device(kind)
        self._random = random.Random(seed)
        plant = SoftPlant if kind == "soft" else LinearPlant
        self.plants: dict[str, SoftPlant | LinearPlant] = {
            name: plant(lambda: 1 + self._random.uniform(-mismatch, mismatch)) for name in self.device.names
        }
        self._clock, self._started, self._ticks = clock, clock(), 0
        self._noise = noise
        self._to_device = self._to_host = b""
        self._plugged = True
        self._frames_to_corrupt = 0
        self._broken: set[str] = set()

    @property
    def true_closures(self) -> dict[str, float]:
        self.catch_up()
        return {name: plant.closure for name, plant in self.plants.items()}

    @property
    def is_safe(self) -> bool:
        """Whether no wire is heated, no motor is powered and no clutch grips."""
        self.catch_up()
        return all(plant.is_safe for plant in self.plants.values())

    def read(self) -> bytes:
        self._use_cable()
        data, self._to_host = self._to_host, b""
        return data

    def write(self, data: bytes, /) -> None:
        self._use_cable()
        if self._frames_to_corrupt and data:
            self._frames_to_corrupt -= 1
            at = self._random.randrange(max(1, len(data) - 1))
            data = data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]
        self._to_device += data

    def close(self) -> None:
        self.unplug()

    def unplug(self) -> None:
        """Pull the cable. The board keeps its power, which is the harder case, because it has to notice."""
        self.catch_up()
        self._plugged = False

    def corrupt(self, frames: int) -> None:
        """Flip a bit in each of the computer's next frames."""
        self._frames_to_corrupt = frames

    def break_sensor(self, finger: str) -> None:
        self.catch_up()
        self._broken.add(finger)

    def block(self, finger: str) -> None:
        """Hold the finger still, as an obstacle would."""
        self.catch_up()
        self.plants[finger].blocked = True

    def catch_up(self) -> None:
        """Run the firmware and the physics up to the clock's present time."""
        due = int((self._clock() - self._started) / TICK_S + 1e-3)
        self._ticks = max(self._ticks, due - _MOST_TICKS_AT_ONCE)
        while self._ticks < due:
            self._ticks += 1
            readings = [self._read_sensors(name) for name in self.plants]
            received, self._to_device = self._to_device, b""
            self._to_host += self.device.tick(received, readings, TICK_S)
            for (name, plant), finger in zip(self.plants.items(), self.device.fingers, strict=True):
                plant.step(finger.outputs, self.hand.unaided(name), TICK_S)

    def _use_cable(self) -> None:
        self.catch_up()
        if not self._plugged:
            raise OSError("The simulated glove is unplugged.")

    def _read_sensors(self, name: str) -> tuple[float, ...]:
        plant = self.plants[name]
        if name in self._broken:
            return (0.0,) * len(plant.sensor_noise)
        return tuple(
            SENSOR_ZERO + SENSOR_SPAN * (self._random.gauss(share, noise) if self._noise else share)
            for share, noise in zip(plant.sensors(), plant.sensor_noise, strict=True)
        )
