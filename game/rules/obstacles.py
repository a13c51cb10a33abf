"""The kinds of obstacle. To add one, write its class, list it in `OBSTACLES`, and give it a look in `game.scene`."""

from dataclasses import dataclass
from typing import ClassVar

from game.rules.controls import STEP, Action, Command
from game.rules.physics import Slab, wall
from game.rules.sphere import BIG, NORMAL, PACE, SMALL, Sphere

_HEAVY = (NORMAL + BIG) / 2  # from this radius on, the sphere counts as big
_BRINK = 1.7  # this close to a drop, an unready sphere slows down to leave time for a second try
_HESITANT = 0.3 * PACE


@dataclass(frozen=True, slots=True)
class Guidance:
    """What an obstacle imposes on the sphere for one step."""

    speed: float | None = None
    max_radius: float = BIG
    leap_to: float | None = None


class Obstacle:
    """One exercise on the track, from `start` to `end`, entered at the height `floor`."""

    kind: ClassVar[str]
    action: ClassVar[Action]
    usual_length: ClassVar[float]
    length_range: ClassVar[tuple[float, float] | None] = None
    slope: ClassVar[float] = 0.0
    lead: ClassVar[float] = 7.0
    """How far before the start the person is told to act."""

    def __init__(self, start: float, floor: float, length: float | None = None) -> None:
        self.start = start
        self.floor = floor
        self.length = length or self.usual_length
        self.end = start + self.length
        self.climb = self.slope * self.length
        self.reset()

    def reset(self) -> None:
        self.satisfied = False
        """The person has done their part, and the rest follows by itself."""

    def slabs(self) -> list[Slab]:
        """The parts that never change."""
        return [Slab(self.start, self.end, self.floor, self.climb)]

    def moving_slabs(self, sphere: Sphere) -> dict[Slab, bool]:
        """The other parts, and whether each is solid now."""
        return {}

    def is_due(self, sphere: Sphere) -> bool:
        return sphere.distance >= self.start - self.lead

    def is_cleared(self, sphere: Sphere) -> bool:
        return sphere.distance > self.end + 0.3 and sphere.grounded

    def update(self, sphere: Sphere, command: Command) -> Guidance:
        """Advance one step. Called from the moment when the obstacle is announced until it is cleared."""
        return Guidance()


class _Jump(Obstacle):
    """A jump asked for anywhere in the run-up is kept, and taken at the right spot."""

    action = "jump"
    margin: ClassVar[float]
    """How far from the obstacle the sphere takes off and lands."""

    def update(self, sphere: Sphere, command: Command) -> Guidance:
        if command.action == "jump" and command.onset:
            self.satisfied = True
        if self.satisfied and self.start - self.margin <= sphere.distance < self.end:
            return Guidance(leap_to=self.end + self.margin)
        return Guidance()


class Hurdle(_Jump):
    kind = "hurdle"
    usual_length = 0.3
    margin = 1.6
    HEIGHT = 0.95

    def slabs(self) -> list[Slab]:
        return [*super().slabs(), wall(self.start, self.length, self.floor, self.HEIGHT)]


class Gap(_Jump):
    kind = "gap"
    usual_length = 3.0
    length_range = (2.5, 4.0)
    margin = 0.7

    def slabs(self) -> list[Slab]:
        return []

    def update(self, sphere: Sphere, command: Command) -> Guidance:
        guidance = super().update(sphere, command)
        if not self.satisfied and sphere.distance > self.start - _BRINK:
            return Guidance(speed=_HESITANT)
        return guidance


class Tunnel(Obstacle):
    """Lets only a small sphere in, and keeps it small. Letting go inside only slows it."""

    kind = "tunnel"
    action = "shrink"
    usual_length = 5.0
    length_range = (2.0, 12.0)
    lead = 5.0

    def moving_slabs(self, sphere: Sphere) -> dict[Slab, bool]:
        return {wall(self.start, 0.3, self.floor): sphere.radius > SMALL and sphere.distance < self.start}

    def is_cleared(self, sphere: Sphere) -> bool:
        return sphere.distance > self.end + BIG

    def update(self, sphere: Sphere, command: Command) -> Guidance:
        if sphere.radius > SMALL or sphere.distance < self.start - NORMAL:
            return Guidance()
        return Guidance(speed=PACE if command.action == "shrink" else PACE / 2, max_radius=SMALL)


class Grate(Obstacle):
    """Bars set so far apart that only a big sphere stays on top."""

    kind = "grate"
    action = "grow"
    usual_length = 4.0
    length_range = (3.0, 10.0)

    def slabs(self) -> list[Slab]:
        return []

    def moving_slabs(self, sphere: Sphere) -> dict[Slab, bool]:
        carried = sphere.radius >= _HEAVY and sphere.bottom > self.floor - 0.15
        return {Slab(self.start, self.end, self.floor): carried}

    def update(self, sphere: Sphere, command: Command) -> Guidance:
        if sphere.radius < _HEAVY and self.start - _BRINK < sphere.distance < self.end:
            return Guidance(speed=_HESITANT)
        return Guidance()


class Door(Obstacle):
    """Gives way when a big sphere has leant on it for a while."""

    kind = "door"
    action = "grow"
    usual_length = 0.4
    lead = 4.5
    _PUSH_SECONDS = 1.0

    def reset(self) -> None:
        super().reset()
        self.pushed = 0.0

    def moving_slabs(self, sphere: Sphere) -> dict[Slab, bool]:
        return {wall(self.start, self.length, self.floor): not self.satisfied}

    def update(self, sphere: Sphere, command: Command) -> Guidance:
        if sphere.radius >= _HEAVY and sphere.distance + sphere.radius > self.start - 0.1:
            self.pushed = min(self.pushed + STEP / self._PUSH_SECONDS, 1.0)
            self.satisfied = self.pushed == 1.0
        return Guidance()


class Ramp(Obstacle):
    """Is climbed only during a hold. Otherwise the sphere creeps back."""

    kind = "ramp"
    action = "accelerate"
    usual_length = 11.0
    length_range = (6.0, 24.0)
    slope = 0.24
    lead = 3.0

    def update(self, sphere: Sphere, command: Command) -> Guidance:
        if command.action == "accelerate":
            return Guidance(speed=PACE * (1.2 + 0.4 * command.strength))
        if sphere.distance < self.end:  # comes to rest at the foot
            return Guidance(speed=min(max(2 * (self.start - sphere.distance), -0.1), PACE))
        return Guidance()


class Switch(Obstacle):
    """A gate at the end. Its button rises at the start once the sphere has rolled by, and is pressed from behind."""

    kind = "switch"
    action = "reverse"
    usual_length = 4.6
    length_range = (4.0, 6.0)
    GATE_THICKNESS = 0.2
    BUTTON_REACH = 0.4

    def reset(self) -> None:
        super().reset()
        self.button_up = False

    def moving_slabs(self, sphere: Sphere) -> dict[Slab, bool]:
        return {wall(self.end - self.GATE_THICKNESS, self.GATE_THICKNESS, self.floor): not self.satisfied}

    def is_due(self, sphere: Sphere) -> bool:
        return self.button_up

    def update(self, sphere: Sphere, command: Command) -> Guidance:
        if self.satisfied:
            return Guidance()
        if not self.button_up:  # an early reverse waits for the button
            self.button_up = sphere.distance > self.end - 1.6
            return Guidance(speed=PACE)
        self.satisfied = sphere.distance - sphere.radius < self.start + self.BUTTON_REACH
        return Guidance(speed=-0.7 * PACE if command.action == "reverse" else _HESITANT)


OBSTACLES: dict[str, type[Obstacle]] = {kind.kind: kind for kind in (Hurdle, Gap, Tunnel, Grate, Door, Ramp, Switch)}
