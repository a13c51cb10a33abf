"""The Bullet world of a Drive round: the sphere, the decks, the rails and the blocks."""

import math
from collections.abc import Iterable
from itertools import pairwise

from panda3d.bullet import (
    BulletBoxShape,
    BulletCylinderShape,
    BulletRigidBodyNode,
    BulletSphereShape,
    BulletTriangleMesh,
    BulletTriangleMeshShape,
    BulletWorld,
)
from panda3d.core import BitMask32, LPoint3, LVector3, TransformState

from game.rules.controls import STEP
from game.rules.drive.course import BASKET_DROP, BASKET_RADIUS, START, DriveCourse
from game.rules.drive.obstacles.actions import NORMAL
from game.rules.drive.obstacles.base import Obstacle
from game.rules.drive.parts import Block, Deck, DriveSphere
from game.rules.round import Position

GRAVITY = 9.81
_RAIL_HEIGHT = 3.0  # A rail is drawn low, but no jump may carry the sphere over it.
_BLOCK_FRICTION = 0.35
_CRATE_DAMPING = 0.999  # A crate that is left alone loses this share of its speed in a second.
_SPHERE_MASK, _ANYTHING_ELSE = BitMask32(0b01), BitMask32(0b10)  # The search for the floor skips the sphere itself.


class DrivePhysics:
    """The sphere has a mass of 1 kg and no friction: `motion.py` decides how it grips, and the scene how it spins."""

    def __init__(self, course: DriveCourse) -> None:
        self._course = course
        self._world = BulletWorld()
        self._world.set_gravity(LVector3(0, 0, -GRAVITY))
        self._rails: dict[Obstacle, dict[float, BulletRigidBodyNode]] = {}
        self._blocks: dict[Block, BulletRigidBodyNode] = {}
        self._places: dict[Block, tuple[float, float]] = {}
        self._attached: set[BulletRigidBodyNode] = set()
        self._set_solid(self._mesh_body(self._floor(deck) for deck, _ in course.decks()), True)
        self._set_solid(self._mesh_body(self._rail(deck, edge) for deck in course.road_decks for edge in (0, 1)), True)
        ends = (
            Block(0, 0.5, 0, (20, 1, 3)),
            Block(0, course.basket_centre, -BASKET_DROP - 1, (2 * BASKET_RADIUS, 2 * BASKET_RADIUS, 1)),
        )
        for block in ends:
            self._sync_block(block)
        self._body = BulletRigidBodyNode("sphere")
        self._body.add_shape(BulletSphereShape(NORMAL))
        self._body.set_mass(1.0)
        self._body.set_friction(0.0)
        self._body.set_angular_factor(LVector3(0))
        self._body.set_deactivation_enabled(False)
        self._world.attach(self._body)
        self.floor_normal = LVector3(0, 0, 1)
        self.place(0.0, START)

    def place(self, side: float, distance: float) -> None:
        """Set the sphere down, still and at its normal size."""
        self._reshape(NORMAL, LPoint3(*self._course.point(side, distance, NORMAL + 0.01)))
        self._body.set_linear_velocity(LVector3(0))
        self._observe(distance)

    def resize(self, radius: float) -> None:
        """Change the size while the lowest point stays where it is."""
        if radius != self._radius:
            self._reshape(radius, self._body.get_transform().get_pos() + LVector3(0, 0, radius - self._radius))

    def sync(self, obstacle: Obstacle) -> None:
        """Bring an obstacle's rails and blocks up to date. They enter the world on the first call."""
        if obstacle not in self._rails:
            edges = [(deck, edge) for deck in obstacle.decks for edge in (0, 1)]
            self._rails[obstacle] = {
                rail: self._mesh_body(self._rail(deck, edge) for deck, edge in edges if deck.rails[edge] == rail)
                for rail in sorted({deck.rails[edge] for deck, edge in edges})
            }
        for rail, body in self._rails[obstacle].items():
            self._set_solid(body, obstacle.rail_stands(rail))
        for block in obstacle.blocks:
            self._sync_block(block)

    def retire(self, obstacle: Obstacle) -> None:
        """Take the blocks of an obstacle that lies far behind out of the world, to save their computing time."""
        for block in obstacle.blocks:
            if block.mass:
                self._set_solid(self._blocks[block], False)

    def step(self, drift: float, speed: float, *, upward: float | None = None, slope: float = 1.0) -> None:
        """Give the sphere this velocity along the floor, and play one step. It feels the share `slope` of a slope."""
        cos, sin, normal = math.cos(self.heading), math.sin(self.heading), self.floor_normal
        x, y = drift * cos - speed * sin, drift * sin + speed * cos
        if upward is None:
            upward = self._body.get_linear_velocity().z
            if self.sphere.grounded and upward < 2.0:
                upward = min(upward, 0.0) * (self.sphere.height > 0.03) - (x * normal.x + y * normal.y) / normal.z
                self._body.apply_central_force((LVector3(0, 0, 1) - normal * normal.z) * (GRAVITY * (1 - slope)))
        self._body.set_linear_velocity(LVector3(x, y, upward))
        self._world.do_physics(STEP, 0)  # With no substeps, Bullet takes exactly one step and does not interpolate.
        self._observe(self.sphere.distance)

    def _observe(self, near: float) -> None:
        centre, velocity = LPoint3(self._body.get_transform().get_pos()), self._body.get_linear_velocity()
        position = centre.x, centre.y, centre.z
        side, distance, height = self._course.locate(position, near)
        self.heading = self._course.line.frame(distance)[3]
        """The track's direction at the sphere, in radians."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        below = self._world.ray_test_closest(centre, centre - LVector3(0, 0, self._radius * 1.1 + 0.04), _ANYTHING_ELSE)
        grounded = below.has_hit() and below.get_hit_normal().z > 0.7
        self.floor_normal = LVector3(below.get_hit_normal()) if grounded else LVector3(0, 0, 1)
        speed, drift = velocity.y * cos - velocity.x * sin, velocity.x * cos + velocity.y * sin
        lowest = height - self._radius / self.floor_normal.z
        self.sphere = DriveSphere(position, side, distance, lowest, self._radius, speed, drift, grounded)

    def _reshape(self, radius: float, centre: LPoint3) -> None:
        self._world.remove(self._body)  # Leaving the world clears the contacts that were cached for the old shape.
        self._body.remove_shape(self._body.get_shape(0))
        self._body.add_shape(BulletSphereShape(radius))
        self._body.set_transform(TransformState.make_pos(centre))
        self._body.set_into_collide_mask(_SPHERE_MASK)
        self._world.attach(self._body)
        self._radius = radius

    def _set_solid(self, body: BulletRigidBodyNode, solid: bool) -> None:
        if solid and body not in self._attached:
            self._attached.add(body)
            self._world.attach(body)
        elif not solid and body in self._attached:
            self._attached.remove(body)
            self._world.remove(body)

    def _sync_block(self, block: Block) -> None:
        if (body := self._blocks.get(block)) is None:
            body = self._blocks[block] = _block_body(block)
        elif block.mass:
            if body.is_active():
                transform = body.get_transform()
                (x, y, z), (heading, pitch, roll) = transform.get_pos(), transform.get_hpr()
                block.pose = (x, y, z), (heading, pitch, roll)
                block.side, block.distance, _ = self._course.locate((x, y, z), block.distance)
            self._set_solid(body, block.solid)
            return
        if self._places.get(block) != (block.side, block.distance):
            self._places[block] = block.side, block.distance
            centre = self._course.point(block.side, block.distance, block.height + block.size[2] / 2)
            turned = LVector3(self._course.line.heading(block.distance), 0, 0)
            body.set_transform(TransformState.make_pos_hpr(LPoint3(*centre), turned))
        self._set_solid(body, block.solid)

    def _floor(self, deck: Deck) -> list[tuple[Position, Position]]:
        point = self._course.point
        return [(point(deck.edges_at(at)[0], at), point(deck.edges_at(at)[1], at)) for at in deck.rows()]

    def _rail(self, deck: Deck, edge: int) -> list[tuple[Position, Position]]:
        point, places = self._course.point, [(deck.edges_at(at)[edge], at) for at in deck.rows(1.0)]
        return [(point(side, at, -0.2), point(side, at, _RAIL_HEIGHT)) for side, at in places]

    @staticmethod
    def _mesh_body(strips: Iterable[list[tuple[Position, Position]]]) -> BulletRigidBodyNode:
        """Make a fixed body of strips, each given as the pairs of points along its two edges."""
        mesh = BulletTriangleMesh()
        for strip in strips:
            for (a, b), (c, d) in pairwise(strip):
                mesh.add_triangle(LPoint3(*a), LPoint3(*b), LPoint3(*d))
                mesh.add_triangle(LPoint3(*a), LPoint3(*d), LPoint3(*c))
        shape = BulletTriangleMeshShape(mesh, dynamic=False)
        shape.set_margin(0.0)
        body = BulletRigidBodyNode("track")
        body.add_shape(shape)
        body.set_friction(1.0)
        return body


def _block_body(block: Block) -> BulletRigidBodyNode:
    width, length, height = block.size
    shape = (
        BulletCylinderShape(width / 2, height)
        if block.cylinder
        else BulletBoxShape(LVector3(width, length, height) / 2)
    )
    shape.set_margin(0.005)  # The default margin rounds the edges, which makes a bump of every seam.
    body = BulletRigidBodyNode("block")
    body.add_shape(shape)
    body.set_friction(_BLOCK_FRICTION)
    if block.mass:
        body.set_mass(block.mass)
        if not block.cylinder:
            # A crate glides just above the deck, against a drag. On the deck it would catch at every seam, and if it
            # could turn it would slip away from the sphere.
            body.set_linear_factor(LVector3(1, 1, 0))
            body.set_angular_factor(LVector3(0))
            body.set_linear_damping(_CRATE_DAMPING)
    return body
