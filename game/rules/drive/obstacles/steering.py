"""The obstacles whose star lies off the easy line."""

import math

from game.rules.centre_line import Road
from game.rules.controls import STEP
from game.rules.drive.obstacles.base import Obstacle
from game.rules.drive.parts import FIXED_RAIL, PLANK_RAIL, Aim, Block, Deck, DriveSphere, HandState


class LoneStar(Obstacle):
    """A star to steer to. With `sway` it swings slowly from side to side."""

    kind = "star"
    lesson = "Steer to the star"
    run_up = 6.5
    is_open = True
    _SWAY_PERIOD_S = 8.0
    _time = 0.0

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        # It swings ever more slowly as the sphere comes near, so that it does not dodge at the last moment.
        self._time += STEP * min(max((self.at - sphere.distance - 1.5) / 3, 0.0), 1.0)
        swing = self.piece.sway * self.half_width * math.sin(2 * math.pi * self._time / self._SWAY_PERIOD_S)
        self.star.side = min(max(self.lane + swing, 1.2 - self.half_width), self.half_width - 1.2)
        super()._judge(sphere, hand)


class Posts(Obstacle):
    """A star between two posts, neither of which may be hit."""

    kind = "posts"
    lesson = "Between the posts"
    run_up = 7.0
    is_open = True
    _THICKNESS = 0.5

    def _build(self) -> None:
        super()._build()
        apart = self.demands.reach + 0.75
        for side in (self.lane - apart, self.lane + apart):
            if abs(side) < self.half_width:
                self.blocks.append(
                    Block(side, self.at - 0.6, 0.0, (self._THICKNESS, self._THICKNESS, 1.3), cylinder=True)
                )

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        for post in self.blocks:
            gap = math.hypot(sphere.side - post.side, sphere.distance - post.distance)
            if gap < sphere.radius + self._THICKNESS / 2 + 0.02:
                self.miss("bump")
        super()._judge(sphere, hand)
        if self.star.state == "lost":  # The posts duck, so that nobody is wedged between a post and a rail.
            for post in self.blocks:
                post.solid = False


class Narrow(Obstacle):
    """A plank, with rails only at the easiest difficulties."""

    kind = "narrow"
    lesson = "Line up, go straight"
    run_up, usual_length = 6.0, 4.5
    HALF = 1.1
    _FUNNEL = 2.0  # The deck narrows to the plank over this many metres.

    def roads(self) -> list[Road]:
        return [Road(self.start, self.far, 0.0, self.piece.turn, self.piece.rise)]

    def aim(self, sphere: DriveSphere) -> Aim:
        return Aim(self.lane, self.at - self._FUNNEL / 2)

    def _build(self) -> None:
        self.end += 1.0
        self._lay([(self.at - self._FUNNEL, 0.0, self.half_width)])
        self._lay([(self.at, self.lane, self.HALF), (self.far, self.lane, self.HALF)], PLANK_RAIL)
        self._lay([(self.end, 0.0, self.half_width)])

    def _judge(self, sphere: DriveSphere, hand: HandState) -> None:
        if sphere.distance >= self.far and sphere.grounded:
            self._win(hand)
        elif self.at + 1 < sphere.distance < self.far and self.rail_stands(PLANK_RAIL):
            self._lapse("bump" if abs(sphere.side - self.lane) > self.HALF - sphere.radius - 0.05 else None)


class Fork(Obstacle):
    """A bend with two ways round: a wide road on the outside, and a short plank with the star on the inside."""

    kind = "fork"
    lesson = "Take the short cut"
    run_up, usual_length = 5.0, 15.0
    TURN = 80.0
    _HALF = 4.9
    _SPLIT, _ROAD_EDGE, _PLANK_EDGE = 1.0, -0.6, 2.5  # These sides are counted towards the inside of the bend.
    _NOSE = 3.0  # The hole between the two ways opens and closes over this many metres.

    def roads(self) -> list[Road]:
        return [Road(self.at, self.far, 0.0, self.TURN * self._inside)]

    def aim(self, sphere: DriveSphere) -> Aim:
        if sphere.distance > self.at and sphere.side * self._inside < self._SPLIT:
            return Aim(self._inside * (self._ROAD_EDGE - self._HALF) / 2, sphere.distance + 4)
        return Aim(self.lane, max(self.at + self._NOSE / 2, sphere.distance + 3))

    def _build(self) -> None:
        self._inside = inside = -1.0 if (self.piece.side or 1.0) < 0 else 1.0
        self.end += 3.0
        self.lane = inside * (self._PLANK_EDGE + self._HALF) / 2
        self.star.side, self.star.distance = self.lane, self.far - self._NOSE - 1
        self._lay([(self.at, 0.0, self._HALF)], FIXED_RAIL)
        rows = (self.at, self.at + self._NOSE, self.far - self._NOSE, self.far)
        for outer, edge, rail in (
            (-self._HALF, self._ROAD_EDGE, FIXED_RAIL),
            (self._HALF, self._PLANK_EDGE, PLANK_RAIL),
        ):
            inner = (self._SPLIT, edge, edge, self._SPLIT)
            for index in range(3):
                edges = (outer * inside, outer * inside), (inner[index] * inside, inner[index + 1] * inside)
                left, right = sorted(edges)
                self.decks.append(Deck(rows[index], rows[index + 1], left, right, (rail, rail)))
        self._lay_far_side(self._HALF)
