"""A steady camera behind the sphere and to one side. It neither bobs with a jump nor dives after a fall."""

import math

from panda3d.core import LVector3

from game.rules.centre_line import CentreLine
from game.rules.guided.course import Course
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import Node

FIELD_OF_VIEW = 52.0  # The view spans these degrees across the window's shorter side.
_BACK, _UP = 7.4, 4.2  # The camera is these metres behind and above the track under the sphere.
_HEADROOM = 14.5  # It looks these degrees above the track under the sphere.
_SLANT = 15.0  # It stands these degrees aside from straight behind, which shows gaps and jumps from the side.
_LEAD = 5.0  # It looks these degrees past the sphere, towards what comes next.
_FINISH_SLANT, _FINISH_BACK, _FINISH_UP = 62.0, 8.2, 5.6  # It swings round to this position at the basket.


class ChaseCamera:
    """Follows the sphere from the right of the track if `side` is 1, and from the left if it is -1.

    With `reduced_motion` it only follows, and never swings round at the basket or pulls back.
    """

    def __init__(
        self, root: Node, camera: Node, line: CentreLine, course: Course, side: int, *, reduced_motion: bool
    ) -> None:
        self._root, self._camera, self._line, self._course = root, camera, line, course
        self._side, self._reduced_motion = side, reduced_motion
        self._distance = self._height = self._heading = self._wanted_heading = 0.0
        self._finish = self._wanted_finish = self._pull_back = self._lift = 0.0

    def follow(self, distance: float, pull_back: float, dt: float) -> None:
        """Move towards the sphere at `distance` along the track. An infinite `dt` jumps straight there.

        `pull_back` is how much more of the track behind the sphere must be in view.
        """
        course, line = self._course, self._line
        ending = distance > course.length - 0.5
        height = course.basket_floor if ending and not self._reduced_motion else course.floor_at(distance + 1.5)
        self._distance += (distance - self._distance) * easing(dt, 0.2)
        self._height += (height - self._height) * easing(dt, 0.6 if ending else 0.3)
        # Turns are eased twice, so that they start as gently as they end.
        ahead = (line.heading(distance + 4) + line.heading(distance + 8)) / 2
        self._wanted_heading += (ahead - self._wanted_heading) * easing(dt, 0.6 if self._reduced_motion else 0.4)
        self._heading += (self._wanted_heading - self._heading) * easing(dt, 0.6 if self._reduced_motion else 0.4)
        self._wanted_finish += (ending - self._wanted_finish) * easing(dt, 0.35)
        self._finish += (self._wanted_finish - self._finish) * easing(dt, 0.35)
        self._pull_back += (pull_back - self._pull_back) * easing(dt, 0.7)
        # The camera rises before a descent, so that the crest does not hide what lies beyond it.
        drop = line.point(0, distance, 0).z - line.point(0, distance + 6, 0).z
        self._lift += (min(max(1.1 * drop, 0.0), 1.6) - self._lift) * easing(dt, 0.8)

        swing = 0.0 if self._reduced_motion else self._finish
        peek = self._finish - swing  # Without the swing, it looks into the basket from nearer and higher.
        further = 0.8 if self._reduced_motion else self._pull_back
        back = _BACK + (_FINISH_BACK - _BACK) * swing + further - 3.5 * peek
        up = _UP + (_FINISH_UP - _UP) * swing + 0.4 * further + self._lift + 0.8 * peek
        heading = self._heading + self._side * (_SLANT + (_FINISH_SLANT - _SLANT) * swing)
        pitch = _HEADROOM - math.degrees(math.atan2(up, back)) - 5 * self._finish
        offset = LVector3(back * math.sin(math.radians(heading)), -back * math.cos(math.radians(heading)), up)
        view = heading - self._side * _LEAD * (1 - swing), pitch, 0
        self._camera.set_pos_hpr(self._root, line.point(0, self._distance, self._height) + offset, view)
