"""A calm camera behind the sphere and to its right. It neither bobs with a jump nor dives after a fall."""

import math

from panda3d.core import Camera, LVector3

from game.rules.course import Course
from game.scene.centre_line import CentreLine
from game.scene.mesh import Node
from game.scene.scenery import SKY_RADIUS

_FIELD_OF_VIEW = 48.0  # degrees, across the window's shorter side
_OFFSET = LVector3(2.9, -7.4, 3.7)
_AIM = LVector3(-1.3, 2.4, 0.75)  # left of the track, which puts the action right of the panel on the screen's left
_FINISH_OFFSET = LVector3(6.2, -1.4, 6.0)
_FINISH_AIM = LVector3(0.0, -0.9, 1.3)


class ChaseCamera:
    """Moves `camera` and sets the lens of the camera at or under it; `release` puts both back."""

    def __init__(self, parent: Node, camera: Node, line: CentreLine, course: Course, distance: float) -> None:
        self._camera, self._line, self._course = camera, line, course
        self._rig = parent.attach_new_node("camera rig")
        self._distance, self._height, self._heading = distance, course.floor_at(distance), line.heading(distance)
        self._finish = self._pull_back = 0.0
        self._transform = camera.get_transform()
        nodes = [camera.node(), *(path.node() for path in camera.find_all_matches("**/+Camera"))]
        lenses = [node.get_lens() for node in nodes if isinstance(node, Camera)]
        self._lenses = [(lens, lens.get_min_fov(), lens.get_near(), lens.get_far()) for lens in lenses]
        for lens in lenses:
            lens.set_min_fov(_FIELD_OF_VIEW)
            lens.set_near_far(1.0, SKY_RADIUS * 1.1)

    def follow(self, distance: float, pull_back: float, dt: float) -> None:
        """`pull_back` is how much more of the track behind the sphere must be in view, in metres."""
        course = self._course
        ending = distance > course.length - 0.5
        height = course.basket_floor if ending else course.floor_at(distance + 1.5)
        self._distance += (distance - self._distance) * easing(dt, 0.2)
        self._height += (height - self._height) * easing(dt, 0.6 if ending else 0.3)
        self._heading += (self._line.heading(self._distance + 3) - self._heading) * easing(dt, 0.6)
        self._finish += (ending - self._finish) * easing(dt, 0.6)
        self._pull_back += (pull_back - self._pull_back) * easing(dt, 0.7)
        self._rig.set_pos_hpr(
            self._line.point(0, self._distance - self._pull_back, self._height), (self._heading, 0, 0)
        )
        self._camera.set_pos(self._rig, _OFFSET + (_FINISH_OFFSET - _OFFSET) * self._finish)
        aim = self._camera.get_parent().get_relative_point(self._rig, _AIM + (_FINISH_AIM - _AIM) * self._finish)
        self._camera.look_at(aim)

    def release(self) -> None:
        self._camera.set_transform(self._transform)
        for lens, field_of_view, near, far in self._lenses:
            lens.set_min_fov(field_of_view)
            lens.set_near_far(near, far)


def easing(dt: float, seconds: float) -> float:
    """The share of the remaining way to go in `dt`, so that the motion is the same at any frame rate."""
    return 1 - math.exp(-dt / seconds)
