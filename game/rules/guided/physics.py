"""The sphere and the Bullet world in which it rolls.

X is the distance along the unrolled track and Z is the height, both in metres. The sphere cannot leave that plane.
"""

import math
from dataclasses import dataclass

from panda3d.bullet import BulletBoxShape, BulletRigidBodyNode, BulletSphereShape, BulletWorld
from panda3d.core import LPoint3, LVector3, TransformState

from game.rules.controls import STEP

SMALL, NORMAL, BIG = 0.28, 0.5, 0.9  # These are the sphere's three radii, in metres.


@dataclass(frozen=True, slots=True)
class Sphere:
    """The sphere's state. `distance` and `height` locate its centre, and `spin` is the angle rolled, in radians."""

    distance: float
    height: float
    radius: float
    speed: float
    spin: float
    grounded: bool

    @property
    def bottom(self) -> float:
        return self.height - self.radius


GRAVITY = 9.81
_MOTOR_GAIN = 9.0  # The 1 kg sphere is pushed with this many newtons for each m/s that it is off its speed.
_MOTOR_LIMIT = 9.0  # The push is at most this many newtons.


@dataclass(frozen=True, slots=True)
class Slab:
    """A fixed block, given by its upper face and its depth below that face."""

    start: float
    end: float
    top: float
    climb: float = 0.0
    depth: float = 1.0
    friction: float = 1.0
    bounce: float = 0.0


def wall(start: float, thickness: float, floor: float, height: float = 6.0) -> Slab:
    """Return a slab that stands on the floor and is too slippery to climb."""
    return Slab(start, start + thickness, floor + height, depth=height, friction=0.0)


class Physics:
    """A world of one sphere among slabs. `sphere` is its state after the last step."""

    def __init__(self, slabs: list[Slab], distance: float, floor: float) -> None:
        self._world = BulletWorld()
        self._world.set_gravity(LVector3(0, 0, -GRAVITY))
        self._slabs: dict[Slab, BulletRigidBodyNode] = {}
        for slab in slabs:
            self.set_solid(slab, True)
        self._radius = NORMAL
        self._spin = 0.0
        self._body = BulletRigidBodyNode("sphere")
        self._body.add_shape(BulletSphereShape(NORMAL))
        self._body.set_mass(1.0)
        self._body.set_friction(1.0)
        self._body.set_restitution(1.0)  # Bullet multiplies both bodies' values, so the slab decides the bounce.
        self._body.set_linear_factor(LVector3(1, 0, 1))
        self._body.set_angular_factor(LVector3(0, 1, 0))
        self._body.set_deactivation_enabled(False)
        self._world.attach(self._body)
        self.place(distance, floor)

    def set_solid(self, slab: Slab, solid: bool) -> None:
        if solid and slab not in self._slabs:
            self._slabs[slab] = _slab_body(slab)
            self._world.attach(self._slabs[slab])
        elif not solid and slab in self._slabs:
            self._world.remove(self._slabs.pop(slab))

    def place(self, distance: float, floor: float) -> None:
        """Set the sphere down, still and at its normal size."""
        self._reshape(NORMAL, LPoint3(distance, 0, floor + NORMAL))
        self._body.set_linear_velocity(LVector3(0))
        self._body.set_angular_velocity(LVector3(0))
        self.sphere = self._observe()

    def resize(self, radius: float) -> None:
        """Change the size while the lowest point stays where it is."""
        if radius != self._radius:
            self._reshape(radius, self._body.get_transform().get_pos() + LVector3(0, 0, radius - self._radius))
            if self.sphere.grounded:
                self._body.set_angular_velocity(LVector3(0, self.sphere.speed / radius, 0))

    def drive(self, speed: float) -> None:
        """Push towards `speed` during the next step."""
        force = min(max(_MOTOR_GAIN * (speed - self.sphere.speed), -_MOTOR_LIMIT), _MOTOR_LIMIT)
        self._body.apply_central_force(LVector3(force, 0, 0))

    def throw(self, forward: float, upward: float | None = None) -> None:
        """Set the sphere's velocity in m/s. Without `upward`, it keeps its vertical speed."""
        if upward is None:
            upward = self._body.get_linear_velocity().z
        self._body.set_linear_velocity(LVector3(forward, 0, upward))

    def step(self) -> None:
        self._world.do_physics(STEP, 0)  # With no substeps, Bullet takes exactly one step and does not interpolate.
        self._spin += self._body.get_angular_velocity().y * STEP
        self.sphere = self._observe()

    def _reshape(self, radius: float, centre: LPoint3) -> None:
        self._world.remove(self._body)  # Leaving the world clears the contacts cached for the old shape.
        self._body.remove_shape(self._body.get_shape(0))
        self._body.add_shape(BulletSphereShape(radius))
        self._body.set_transform(TransformState.make_pos(centre))
        self._world.attach(self._body)
        self._radius = radius

    def _observe(self) -> Sphere:
        centre = LPoint3(self._body.get_transform().get_pos())
        velocity = self._body.get_linear_velocity()
        below = self._world.ray_test_closest(centre, centre - LVector3(0, 0, self._radius * 1.05 + 0.04))
        return Sphere(centre.x, centre.z, self._radius, velocity.x, self._spin, below.has_hit())


def _slab_body(slab: Slab) -> BulletRigidBodyNode:
    run = slab.end - slab.start
    slope = math.atan2(slab.climb, run)
    shape = BulletBoxShape(LVector3(math.hypot(run, slab.climb) / 2, 2.0, slab.depth / 2))
    shape.set_margin(0.002)  # The default margin rounds the edges, which makes a bump of every seam.
    centre = LPoint3(
        slab.start + run / 2 + math.sin(slope) * slab.depth / 2,
        0,
        slab.top + slab.climb / 2 - math.cos(slope) * slab.depth / 2,
    )
    body = BulletRigidBodyNode("slab")
    body.add_shape(shape)
    body.set_friction(slab.friction)
    body.set_restitution(slab.bounce)
    body.set_transform(TransformState.make_pos_hpr(centre, LVector3(0, 0, -math.degrees(slope))))
    return body
