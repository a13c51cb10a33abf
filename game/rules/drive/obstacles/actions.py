"""The obstacles that need a further gesture: jumping, changing size or rolling back."""

from typing import ClassVar

from game.rules.drive.hand import Control
from game.rules.drive.obstacles.base import Obstacle
from game.rules.drive.parts import FIXED_RAIL, Aim, DriveSphere, HandState

SMALL, NORMAL, BIG = 0.28, 0.5, 0.9  # These are the sphere's radii.


class _Jump(Obstacle):
    """A jump from anywhere in the marked zone before it is fitted to clear it."""

    control = "jump"
    run_up = 6.0

    def aim(self, sphere: DriveSphere) -> Aim:
        if self.gave_way or sphere.distance > self.far or not sphere.grounded:
            return Aim(None, self.end)
        if self.landing(sphere) is not None:
            return Aim(None, self.at, "jump")
        return Aim(None, self.at, stop_at=self.at - 0.3 - self.demands.take_off / 2)

    def landing(self, sphere: DriveSphere) -> float | None:
        way = self.at - sphere.distance
        return self.far + max(1.2, 0.45 * way) if -0.2 < way < self.demands.take_off + 0.3 else None

    def _build(self) -> None:
        self.end += 1.0
        self.star.side, self.star.distance, self.star.height = 0.0, (self.at + self.far) / 2, 1.7


class Hurdle(_Jump):
    kind = "hurdle"
    lesson = "Jump over"
    usual_length = 0.3
    HEIGHT = 0.55

    def _build(self) -> None:
        super()._build()
        self._lay([(self.at, 0.0, self.half_width), (self.end, 0.0, self.half_width)], FIXED_RAIL)
        self.hurdle = self._add_barrier(self.at, self.HEIGHT)

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        self.hurdle.solid = not self.gave_way
        if sphere.distance > self.far:
            self._win(hand)
        elif sphere.grounded and sphere.height < 0.1 and sphere.distance > self.at - sphere.radius - 0.02:
            self.miss("bump")


class Gap(_Jump):
    kind = "gap"
    lesson = "Jump across"
    usual_length = 2.2

    def _build(self) -> None:
        super()._build()
        self._lay([(self.at, 0.0, self.half_width)], FIXED_RAIL)
        self._lay_far_side(self.half_width)
        self.plank = self._add_floor(self.half_width, self.length)
        self.plank.solid = False

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        self.plank.solid = self.gave_way
        if sphere.distance > self.far and sphere.height > -0.1:
            self._win(hand)


class _Size(Obstacle):
    """A stretch to cross in one hold of a gesture that changes the sphere's size."""

    control: ClassVar[Control]
    run_up, usual_length = 4.0, 3.0

    def aim(self, sphere: DriveSphere) -> Aim:
        if self.gave_way or sphere.distance > self.far:
            return Aim(None, self.end)
        if sphere.distance < self.start - 1:
            return Aim(None, self.at, stop_at=self.start + 0.5)
        return Aim(None, self.at, self.control, keep_going=sphere.distance > self.at - 1)

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        self.done = min(max((sphere.distance - self.at) / self.length, 0.0), 1.0)
        if self.done == 1.0 and sphere.grounded:
            self._win(hand)
        elif self.done:
            self._lapse(None if hand.control == self.control else "wrong" if hand.control else "let_go")


class Tunnel(_Size):
    """Lets only a small sphere in, and keeps it small."""

    kind = "tunnel"
    lesson = "Get small to pass"
    control = "shrink"

    def forced_radius(self, sphere: DriveSphere) -> float | None:
        inside = self.at - SMALL < sphere.distance < self.far + SMALL
        return SMALL if inside or (self.gave_way and sphere.distance < self.far) else None

    def _build(self) -> None:
        self.star.side = 0.0
        self._lay([(self.at, 0.0, self.half_width), (self.end, 0.0, self.half_width)], FIXED_RAIL)
        self._mouth = self._add_barrier(self.at, 3.0)

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        self._mouth.solid = sphere.radius > SMALL + 0.02 and sphere.distance < self.at
        if self._mouth.solid and sphere.distance > self.at - sphere.radius - 0.02 and hand.control != self.control:
            self.miss("bump")
        super()._judge(sphere, hand)


class Grate(_Size):
    """Bars set so far apart that only a big sphere stays on top."""

    kind = "grate"
    lesson = "Get big to cross"
    control = "grow"
    _CARRIED = 0.62  # The bars carry a sphere of this radius or more.

    def forced_radius(self, sphere: DriveSphere) -> float | None:
        # A short lapse does not drop the sphere: it shrinks only once the star has been lost.
        held_up = self.done and self.star.state == "waiting" and sphere.radius >= self._CARRIED
        return BIG if sphere.distance < self.far and (held_up or self.gave_way) else None

    def _build(self) -> None:
        self.star.side = 0.0
        self._lay([(self.at, 0.0, self.half_width)], FIXED_RAIL)
        self._lay_far_side(self.half_width)
        self._bars = self._add_floor(self.half_width, self.length)

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        self._bars.solid = sphere.height > -0.15 and (sphere.radius >= self._CARRIED or self.gave_way)
        super()._judge(sphere, hand)


class BackSwitch(Obstacle):
    """A gate whose star rises behind the sphere once it has arrived. Rolling back to the star opens the gate."""

    kind = "back"
    lesson = "Roll back"
    control = "back"
    run_up, usual_length = 3.0, 4.6
    armed = False
    """Whether the sphere has been to the gate, and the star has risen."""

    def aim(self, sphere: DriveSphere) -> Aim:
        if not self.gate.solid:
            return Aim(None, self.end)
        return Aim(None, self.at, "back") if self.armed else Aim(None, self.far, stop_at=self.far - 1.0)

    def _build(self) -> None:
        self.star.side, self.star.distance = 0.0, self.at
        self._lay([(self.at, 0.0, self.half_width), (self.end, 0.0, self.half_width)], FIXED_RAIL)
        self.gate = self._add_barrier(self.far, 3.0)

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        self.armed |= sphere.distance > self.far - 2.0
        if self.armed and sphere.distance < self.at + 0.5:
            self._win(hand)
        self.gate.solid = self.star.state == "waiting"
