"""Everything in 3D that belongs to one Drive round."""

import math
import zlib
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from panda3d.core import LPoint3

from game.rules.drive.course import BASKET_DROP, BASKET_RADIUS
from game.rules.drive.obstacles.actions import BackSwitch
from game.rules.drive.parts import DriveSphere
from game.rules.drive.round import DriveRound
from game.rules.messages import RoundEvent
from game.scene.drive.decks import build_decks
from game.scene.drive.effort_arrow import ControlBadge, EffortArrow
from game.scene.drive.obstacle_views import OBSTACLE_VIEWS
from game.scene.drive.obstacle_views.base import SMOOTHING_S, Stage
from game.scene.drive.rolling_sphere import Ghost, RollingSphere
from game.scene.drive.shine_ring import ShineRing
from game.scene.drive.stars import StarShapes
from game.scene.drive.track_camera import FIELD_OF_VIEW, HUD_SHIFT, TrackCamera
from game.scene.drive.track_space import TrackSpace
from game.scene.effects.event_effects import EventEffects
from game.scene.effects.fall_fade import FallFade
from game.scene.environment import Environment
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import Node
from game.scene.landscape.scatter import Landscape
from game.scene.palette import WORLDS, World
from game.scene.track.basket import build_basket
from game.scene.track.parts import NearbyParts, ScenePart

_CLEARANCE = 3.0  # The scenery keeps this many metres from the widest deck.
_START_LAND = 14.0  # The land under the start reaches at most this far along the track.


class DriveScene:
    """Builds the round's world under `root` and moves `camera` through it. It only reads the round.

    The sphere and the next star keep clear of the HUD, which takes the fifth of the width on `hud_side` and the top
    eighth.
    """

    def __init__(
        self, root: Node, camera: Node, round: DriveRound, *, reduced_motion: bool = False, hud_side: str = "left"
    ) -> None:
        self._round, self._reduced_motion = round, reduced_motion
        course, world, side = round.course, WORLDS[round.level.world], -1 if hud_side == "right" else 1
        self._space = space = TrackSpace(course)
        random = np.random.default_rng(zlib.crc32(round.level.id.encode(errors="replace")))
        facing = float(np.median([course.line.heading(at) for at in np.linspace(0, course.length, 30)]))
        self._environment = environment = Environment(
            root, camera, world, random, field_of_view=FIELD_OF_VIEW, shift=side * HUD_SHIFT, facing=facing
        )
        near, far = environment.root, environment.hazy
        self._landscape = self._build_landscape(world, random)
        basket = course.line.anchor(far, "basket", course.basket_centre, -BASKET_DROP)
        build_basket(basket, 0.0, BASKET_RADIUS)
        stage = Stage(far, space, round, world, StarShapes(), reduced_motion)
        views = [OBSTACLE_VIEWS[obstacle.kind](stage, obstacle) for obstacle in course.obstacles]
        goal = ScenePart(basket, course.length, course.basket_centre)
        self._parts = NearbyParts([*build_decks(far, space, world, random), *views, goal])
        self._effects = EventEffects(near, camera, world, basket, side, reduced_motion=reduced_motion)
        self._sphere, self._ghost = RollingSphere(near, space), Ghost(near, camera)
        self._shine = ShineRing(near, self._effects.particles, reduced_motion=reduced_motion)
        self._arrow, self._badge = EffortArrow(near, space), ControlBadge(near, camera, -side)
        self._fall_fade = FallFade(near, camera, world)
        self._camera = TrackCamera(near, camera, course, reduced_motion=reduced_motion)
        self._shown, self._falls_shown, self._focus = round.sphere, -1, (0.0, 0.0)
        self.update(0.0)

    def update(self, dt: float, events: Iterable[RoundEvent] = ()) -> None:
        """Show the round as it is now, `dt` seconds and `events` after the last call."""
        round = self._round
        # The view cuts without easing at the start, and when the sphere is back after a fall.
        cut = round.falls != self._falls_shown and not round.falling
        if cut:
            self._falls_shown = round.falls
        glide = math.inf if cut else dt
        self._shown = sphere = _towards(self._shown, round.sphere, easing(glide, SMOOTHING_S))
        if not round.falling:
            self._focus = self._focus_on(sphere)
        self._camera.follow(*self._focus, glide)
        self._environment.update()
        self._parts.update(sphere.distance, glide)
        self._fall_fade.update(round.falling, round.time)
        centre = LPoint3(*sphere.position)
        floor = round.obstacle.floor_velocity(round.sphere) if round.obstacle else (0.0, 0.0)
        shine, shining = (1.0, True) if round.finished else (round.shine, round.shining)
        self._sphere.update(sphere, glide, shining=shining, floor=floor, over_floor=self._is_over_floor(sphere))
        self._shine.update(centre, sphere.radius, shine, shining, glide, shown=sphere.height >= -0.2)
        self._arrow.update(round, sphere, glide)
        self._badge.update(round, sphere, glide)
        self._ghost.update(() if round.finished else round.ghost, round.time, centre)
        for event in events:
            # The star has already shown how an obstacle went.
            if event.kind != "obstacle":
                self._effects.show(event, centre, sphere.radius)
        self._effects.update(dt, centre, sphere.radius, self._space.point(sphere.side, sphere.distance), rolling=False)
        if not self._reduced_motion:
            self._landscape.update(dt)

    def destroy(self) -> None:
        self._environment.destroy()

    def _build_landscape(self, world: World, random: Generator) -> Landscape:
        course, landscape = self._round.course, Landscape(self._environment.hazy, world, random)
        widest = max(abs(side) for deck, _ in course.decks() for side in (*deck.left, *deck.right))
        # The land under the start must not poke through a deck that descends or leans.
        lowest = min(course.point(side, at)[2] for at in np.arange(0, _START_LAND) for side in (-widest, widest))
        landscape.surround(
            course.line,
            course.length,
            clearance=widest + _CLEARANCE,
            floor_at=lambda distance: lowest if distance < _START_LAND else 0.0,
            basket=(course.basket_centre, -BASKET_DROP),
        )
        return landscape

    def _focus_on(self, sphere: DriveSphere) -> tuple[float, float]:
        obstacle = self._round.obstacle
        if isinstance(obstacle, BackSwitch) and obstacle.gate.solid:
            # The camera waits by the star, which keeps it in view and saves the camera from reversing.
            return sphere.side, min(sphere.distance, obstacle.at + 0.8)
        return sphere.side, sphere.distance

    def _is_over_floor(self, sphere: DriveSphere) -> bool:
        obstacle, distance = self._round.obstacle, sphere.distance
        if sphere.height < -0.2 or distance > self._round.course.length:
            return False
        if sphere.grounded or obstacle is None or distance < obstacle.start:
            return True
        edges = (deck.edges_at(distance) for deck in obstacle.decks if deck.start <= distance <= deck.end)
        return any(left <= sphere.side <= right for left, right in edges)


def _towards(shown: DriveSphere, sphere: DriveSphere, share: float) -> DriveSphere:
    x, y, z = (old + (new - old) * share for old, new in zip(shown.position, sphere.position, strict=True))
    return replace(
        sphere,
        position=(x, y, z),
        side=shown.side + (sphere.side - shown.side) * share,
        distance=shown.distance + (sphere.distance - shown.distance) * share,
        radius=shown.radius + (sphere.radius - shown.radius) * share,
    )
