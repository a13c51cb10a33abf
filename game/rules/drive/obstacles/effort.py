"""The obstacles that ask for a graded effort, or for letting go at the right moment."""

import math

from game.rules.centre_line import Road
from game.rules.controls import STEP
from game.rules.drive.obstacles.base import Obstacle
from game.rules.drive.parts import FIXED_RAIL, Aim, Block, DriveSphere, HandState

_STILL = 0.2  # Below this speed, in metres a second, the sphere has stopped.


class StopPad(Obstacle):
    """A pad on which the sphere must come to rest."""

    kind = "stop"
    lesson = "Relax to stop here"
    run_up, unsteered_share = 6.5, 0.75
    is_open = True

    def aim(self, sphere: DriveSphere) -> Aim:
        return Aim(self.lane, self.at - self.demands.pad, stop_at=self.at)

    def _build(self) -> None:
        self.end = self.at + 2.0
        super()._build()

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        on_pad = math.hypot(sphere.side - self.lane, sphere.distance - self.at) < self.demands.pad
        if on_pad and hand.control is None and abs(sphere.speed) < _STILL and sphere.grounded:
            # The sphere is getting its shine back, and the star waits for that.
            if hand.shining:
                self._win(hand)
        elif sphere.distance > self.at + self.demands.pad:
            self.miss("late" if abs(sphere.side - self.lane) < self.demands.pad else "wide")


class Pins(Obstacle):
    """Skittles, whose star is won by hitting them at speed."""

    kind = "pins"
    lesson = "Hit them fast"
    run_up, unsteered_share = 7.5, 0.6
    is_open = True

    @property
    def least_effort(self) -> float:
        return 0.15 + self.demands.firm

    def aim(self, sphere: DriveSphere) -> Aim:
        near = sphere.distance > self.at - 3
        return Aim(self.lane, self.at - 2.5, band=(self.least_effort, math.inf), keep_going=near and sphere.speed > 1)

    def _build(self) -> None:
        self.end = self.at + 1.8
        self.star.height = 1.3
        super()._build()
        for row in range(3):
            for place in range(row + 1):
                side, distance = self.lane + 0.5 * (place - row / 2), self.at + 0.45 * row
                self.blocks.append(Block(side, distance, 0.0, (0.26, 0.26, 0.8), mass=0.02, cylinder=True))

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        effort = max(self.demands.effort_at(math.hypot(sphere.speed, sphere.drift)), hand.strength * bool(hand.control))
        if self._touches_star(sphere) and effort < self.least_effort:
            self.miss("weak")
        super()._judge(sphere, hand)


class _Stretch(Obstacle):
    """A stretch to cross in one hold. Its star comes to the sphere at the far end."""

    run_up, unsteered_share = 3.0, 0.75

    @property
    def band(self) -> tuple[float, float]:
        raise NotImplementedError

    def aim(self, sphere: DriveSphere) -> Aim:
        if self.star.state != "waiting":
            return Aim(None, self.end)
        return Aim(None, self.at, band=self.band, keep_going=sphere.distance > self.at - 1)

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        self.done = min(max((sphere.distance - self.at) / self.length, 0.0), 1.0)
        if self.done == 1.0:
            self._win(hand)
        elif self.done > 0.1:
            self._lapse(self._fault(sphere, hand))

    def _fault(self, sphere: DriveSphere, hand: HandState) -> str | None:
        low, high = self.band
        if hand.control is None:
            return "let_go"
        return "weak" if hand.strength < low else "strong" if hand.strength > high else None


class RopeBridge(_Stretch):
    """A bridge to cross gently, without stopping."""

    kind = "slow"
    lesson = "Gently, and keep going"
    run_up, unsteered_share, usual_length = 3.0, 0.7, 4.0
    HALF = 1.4

    @property
    def band(self) -> tuple[float, float]:
        return 0.0, self.demands.gentle

    def roads(self) -> list[Road]:
        return [Road(self.start, self.far, 0.0, self.piece.turn, self.piece.rise)]

    def aim(self, sphere: DriveSphere) -> Aim:
        aim = super().aim(sphere)
        # Its funnel guides a hand that steers. A sphere that steers itself needs the lane.
        return aim if self.hand.steers else Aim(self.lane, self.at, band=aim.band, keep_going=aim.keep_going)

    def _build(self) -> None:
        self.lane = self.star.side = self.lane / 2
        self.end += 0.5
        rows = (self.at, self.lane, self.HALF), (self.far, self.lane, self.HALF), (self.end, 0.0, self.half_width)
        self._lay(rows, FIXED_RAIL)


class Hill(_Stretch):
    """A steep slope, to climb in one firm hold."""

    kind = "hill"
    lesson = "Push hard uphill"
    run_up, usual_length = 2.5, 6.0
    _SLOPE = 0.25

    @property
    def band(self) -> tuple[float, float]:
        return self.demands.firm, math.inf

    def roads(self) -> list[Road]:
        return [*super().roads(), Road(self.at, self.far, 0.0, rise=self._SLOPE * self.length)]

    def _build(self) -> None:
        self._lay([(self.at, 0.0, self.half_width), (self.end, 0.0, self.half_width)], FIXED_RAIL)


class Firefly(_Stretch):
    """A light to stay beside. It sets off with the sphere, flies slowly, and then speeds up."""

    kind = "follow"
    lesson = "Stay with the light"
    run_up, usual_length = 2.0, 7.5
    _GENTLE = 0.6

    @property
    def effort(self) -> float:
        """The effort that keeps pace with the light now."""
        hurry = min(max(3 * (self.light - self.at) / self.length - 1, 0.0), 1.0)
        return self._GENTLE + hurry * (0.1 + 0.5 * self.demands.firm)

    @property
    def band(self) -> tuple[float, float]:
        """A sphere that lags needs more effort than the light's, and one that leads needs less."""
        wanted = max(self.effort + 0.25 * self._lag, 0.3)
        return wanted - 0.2, wanted + 0.2

    def roads(self) -> list[Road]:
        return [Road(self.start, self.far, 0.0, self.piece.turn, self.piece.rise)]

    def _build(self) -> None:
        self.light, self._lag = self.at, 0.0
        """The light's distance along the track."""
        self._lay([(self.at, 0.0, self.half_width), (self.end, 0.0, self.half_width)], FIXED_RAIL)

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        if sphere.distance > self.at or self.light > self.at:
            # A hand with no gesture to go straight on rolls at a slant, and so covers less track.
            self.light = min(self.light + STEP * self.demands.speed_at(self.effort) * self.hand.headway, self.far)
            self._lag = self.light - sphere.distance
        super()._judge(sphere, hand)

    def _fault(self, sphere: DriveSphere, hand: HandState) -> str | None:
        if abs(self._lag) < self.demands.leash:
            return None if hand.control else "let_go"
        return "strong" if self._lag < 0 else "weak" if hand.control else "let_go"


class Crate(Obstacle):
    """A crate to push on to its mark in one hold. There it sinks, and gives up its star."""

    kind = "crate"
    lesson = "Push the crate"
    run_up, unsteered_share, usual_length = 5.5, 0.75, 3.2
    is_open = True

    def aim(self, sphere: DriveSphere) -> Aim:
        return Aim(self.lane, self.at - 1, band=(self.demands.firm, math.inf), keep_going=sphere.distance > self.at - 2)

    def _build(self) -> None:
        super()._build()
        self.star.height = 1.6
        # Two gestures can only push at a slant, and would slide off a narrow crate.
        width = 3.6 if self.hand.steers and not self.hand.steers_freely else 2.4
        room = self.half_width - width / 2 - 0.1
        self.lane = self.star.side = min(max(self.lane, -room), room)
        self.crate = Block(self.lane, self.at + 0.5, 0.03, (width, 1.0, 1.0), mass=0.2)
        self.blocks.append(self.crate)

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        self.done = min(max((self.crate.distance - self.at - 0.5) / (self.length - 0.5), 0.0), 1.0)
        if self.done == 1.0:
            self._win(hand)
        elif sphere.distance > self.crate.distance + 0.5:
            self.miss("wide")
        elif self.done > 0.1:
            self._lapse(None if hand.control else "let_go")
        self.crate.solid = self.star.state == "waiting"
