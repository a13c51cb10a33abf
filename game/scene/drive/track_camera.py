"""A calm camera that looks along the track, wherever the sphere is heading.

It never rolls, shakes or zooms. It takes its height from the track, so a jump or a fall does not move it.
"""

import math

from panda3d.core import LVector3

from game.rules.drive.course import USUAL_WIDTH, DriveCourse
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import Node

FIELD_OF_VIEW = 54.0  # The view spans these degrees across the window's shorter side.
HUD_SHIFT = 0.1  # The picture moves aside by this share of the width, which is half of the HUD's.
FASTEST_TURN, FASTEST_CALM_TURN = 18.0, 12.0
"""The camera turns by at most these degrees a second: as a rule, and with reduced motion."""
_BACK, _UP = 7.5, 6.5  # On a track of the usual width, the camera is these metres behind and above its focus.
_PITCH = -25.5  # This puts the sphere in the lower third of the picture, and the horizon near the top.
_FURTHER = 0.03  # For each further metre of the track's width, it stands back by this share.
_SIDEWAYS = 0.3  # It follows this share of the sphere's way to the side.
_FREE_SIDE = 3.0  # With reduced motion, it does not follow at all within this many metres of the centre line.
_FINISH_AHEAD, _FINISH_PITCH = 2.2, -15.0  # It moves on and tilts by this much, to look into the basket.


class _Smoothed:
    """A value that is eased twice, so that its moves start as gently as they end."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._wanted, self._value = seconds, 0.0, 0.0

    def towards(self, wanted: float, dt: float, fastest: float = math.inf) -> float:
        share = easing(dt, self._seconds)
        self._wanted += (wanted - self._wanted) * share
        most = fastest * dt if dt else 0.0
        self._value += min(max((self._wanted - self._value) * share, -most), most)
        return self._value


class TrackCamera:
    """With `reduced_motion` it turns more slowly, hardly moves sideways, and keeps one distance all through a level."""

    def __init__(self, root: Node, camera: Node, course: DriveCourse, *, reduced_motion: bool) -> None:
        self._root, self._camera, self._course, self._reduced_motion = root, camera, course, reduced_motion
        calm = 1.5 if reduced_motion else 1.0
        self._distance, self._side, self._height = _Smoothed(0.12), _Smoothed(0.4 * calm), _Smoothed(0.3 * calm)
        self._heading, self._width, self._finish = _Smoothed(0.35 * calm), _Smoothed(1.0), _Smoothed(0.5 * calm)
        self._widths = [(obstacle.end, 2 * obstacle.half_width) for obstacle in course.obstacles]

    def follow(self, side: float, distance: float, dt: float) -> None:
        """Move towards a place on the track. An infinite `dt` cuts to it."""
        line, calm = self._course.line, self._reduced_motion
        finish = self._finish.towards(distance > self._course.length - 0.5, dt)
        focus = self._distance.towards(distance, dt) + _FINISH_AHEAD * finish
        followed = math.copysign(max(abs(side) - _FREE_SIDE, 0.0) * 0.6, side) if calm else _SIDEWAYS * side
        spot = line.point(self._side.towards(followed, dt), focus, 0)
        # It climbs early, so that a crest does not hide what lies beyond it.
        here, ahead = line.frame(distance)[2], line.frame(distance + 5)[2]
        spot.z = self._height.towards(here + 0.5 * max(ahead - here, -0.6), dt)
        wanted = (line.heading(distance + 2) + line.heading(distance + 6)) / 2
        heading = self._heading.towards(wanted, dt, FASTEST_CALM_TURN if calm else FASTEST_TURN)
        scale = 1 + _FURTHER * (self._width.towards(self._width_for(distance), dt) - USUAL_WIDTH)
        angle = math.radians(heading)
        offset = LVector3(_BACK * math.sin(angle), -_BACK * math.cos(angle), _UP) * scale
        self._camera.set_pos_hpr(self._root, spot + offset, (heading, _PITCH + _FINISH_PITCH * finish, 0))

    def _width_for(self, distance: float) -> float:
        near = (width for end, width in self._widths if self._reduced_motion or distance - 4 < end < distance + 20)
        return max([USUAL_WIDTH, *near])
