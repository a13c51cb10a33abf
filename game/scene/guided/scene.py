"""Everything in 3D that belongs to one Guided round."""

import math
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from panda3d.core import LPoint3, LVector3

from game.rules.centre_line import CentreLine
from game.rules.guided.course import START, Star
from game.rules.guided.obstacle_base import Obstacle
from game.rules.guided.physics import Sphere
from game.rules.guided.round import GuidedRound
from game.rules.messages import RoundEvent
from game.scene.effects.event_effects import EventEffects
from game.scene.effects.fall_fade import FallFade
from game.scene.environment import Environment
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, disc, moved, set_visible, upright
from game.scene.geometry.symbols import symbol
from game.scene.guided.chase_camera import FIELD_OF_VIEW, ChaseCamera
from game.scene.guided.obstacle_views import OBSTACLE_VIEWS
from game.scene.guided.signpost import Signpost
from game.scene.landscape.scatter import Landscape
from game.scene.palette import ACTION_COLOURS, GOLD, INK, WORLDS, World
from game.scene.track.basket import build_basket
from game.scene.track.deck import EDGE, PAINT_HEIGHT, DeckSection, add_chequers, add_deck, build_lamp
from game.scene.track.parts import NearbyParts, ScenePart
from game.scene.track.rewards import CheckpointView, StarState, StarView, build_star
from game.scene.track.sphere_view import SphereView

# A frame holds sometimes one step of the rules and sometimes two. Smoothing the sphere's position hides that jitter.
_SMOOTHING_SECONDS = 0.03
_PAUSED_AFTER_S = 0.2  # Once the round's clock has stood still for this long, the track stops saying "now".
_SHIFT = 0.11  # The picture moves aside by this share of the width, which is about half of the HUD's.


class GuidedScene:
    """Builds the round's world under `root` and moves `camera` through it. It only reads the round.

    The sphere and the next obstacle keep clear of the HUD, which takes the quarter of the width on `hud_side` and the
    top eighth.
    """

    def __init__(
        self, root: Node, camera: Node, round: GuidedRound, *, reduced_motion: bool = False, hud_side: str = "left"
    ) -> None:
        self._round, self._reduced_motion = round, reduced_motion
        self._side = side = -1 if hud_side == "right" else 1
        course, world = round.course, WORLDS[round.level.world]
        self._line = line = CentreLine(course.roads, course.length)
        random = np.random.default_rng(zlib.crc32(f"{round.level.id} {len(course.roads)}".encode(errors="replace")))
        facing = float(np.median([line.heading(at) for at in np.linspace(0, course.length, 30)]))
        self._environment = environment = Environment(
            root, camera, world, random, field_of_view=FIELD_OF_VIEW, shift=side * _SHIFT, facing=facing
        )
        self._landscape = Landscape(environment.hazy, world, random)
        self._landscape.surround(
            line, course.length, floor_at=course.floor_at, basket=(course.basket_centre, course.basket_floor)
        )
        self._star = build_star()
        basket = line.anchor(environment.hazy, "basket", course.basket_centre, course.basket_floor)
        build_basket(basket, 35 * side)
        goal = DeckSection(basket, course.length, course.basket_centre)
        self._parts = NearbyParts([*self._build_deck(world), *self._build_obstacles_and_rewards(), goal])
        self._sphere_view = SphereView(environment.root)
        self._halo = _build_halo(environment.root)
        self._now_ring = _build_now_ring(environment.root)
        self._signpost = Signpost(environment.root, line, -side, reduced_motion=reduced_motion)
        self._effects = EventEffects(environment.root, camera, world, basket, side, reduced_motion=reduced_motion)
        self._fall_fade = FallFade(environment.root, camera, world)
        self._chase = ChaseCamera(environment.root, camera, line, course, side, reduced_motion=reduced_motion)
        self._shown, self._falls_shown, self._time = round.sphere, -1, 0.0
        self._round_time, self._stopped_s = round.time, 0.0
        self.update(0.0)

    def update(self, dt: float, events: Iterable[RoundEvent] = ()) -> None:
        """Show the round as it is now, `dt` seconds and `events` after the last call."""
        round, line, obstacle = self._round, self._line, self._round.obstacle
        # The view cuts without easing at the start, and when the sphere is back at a checkpoint.
        cut = round.falls != self._falls_shown and not round.falling
        if cut:
            self._falls_shown = round.falls
        glide = math.inf if cut else dt
        self._shown = sphere = _towards(self._shown, round.sphere, easing(glide, _SMOOTHING_SECONDS))
        self._chase.follow(sphere.distance, OBSTACLE_VIEWS[obstacle.kind].pull_back if obstacle else 0.0, glide)
        self._environment.update()
        self._parts.update(sphere.distance, glide)
        self._stopped_s, self._round_time = (self._stopped_s + dt) * (round.time == self._round_time), round.time
        now = round.prompt is not None and round.prompt.now and self._stopped_s < _PAUSED_AFTER_S
        self._signpost.update(obstacle, sphere.distance, dt, now=now)
        set_visible(self._now_ring, now)
        self._fall_fade.update(round.falling, round.time)
        centre = line.point(0, sphere.distance, sphere.height)
        ground = self._show_sphere(sphere, centre)
        for event in events:
            self._effects.show(event, centre, sphere.radius)
        self._effects.update(dt, centre, sphere.radius, ground, rolling=sphere.grounded)
        if not self._reduced_motion:
            self._time += dt
            self._star.set_h(self._time * 100 % 360)
            self._landscape.update(dt)

    def destroy(self) -> None:
        self._environment.destroy()

    def _show_sphere(self, sphere: Sphere, centre: LPoint3) -> LPoint3:
        """Place the sphere, its halo and its shadow, and return the point of the track under it."""
        line, course, obstacle, distance = self._line, self._round.course, self._round.obstacle, sphere.distance
        heading = line.heading(distance)
        self._sphere_view.place(centre, heading, sphere.spin, sphere.radius)
        primed = obstacle is not None and obstacle.action == "jump" and obstacle.satisfied and distance < obstacle.start
        set_visible(self._halo, primed)
        self._halo.set_pos(centre)
        self._halo.set_scale(sphere.radius)

        behind, ahead = (line.point(0, along, course.floor_at(along)) for along in (distance - 0.3, distance + 0.3))
        pitch = math.degrees(math.atan2(ahead.z - behind.z, 0.6))
        floor = course.basket_floor if distance > course.length else course.floor_at(distance)
        ground, lift = line.point(0, distance, floor + 4 * PAINT_HEIGHT), sphere.bottom - floor
        over_hole = obstacle is not None and obstacle.drops and obstacle.start < distance < obstacle.end
        strength = 0.0 if over_hole or lift < -0.2 else 1 / (1 + 0.5 * max(lift, 0))
        self._sphere_view.cast_shadow(ground, heading, pitch, sphere.radius, strength)
        self._now_ring.set_pos_hpr_scale(ground, (heading, pitch, 0), LVector3(sphere.radius + 0.45))
        return ground

    def _build_deck(self, world: World) -> Iterator[ScenePart]:
        """Yield a section of deck for each obstacle with the roads before it, and one for the way to the basket."""
        course, line, parent = self._round.course, self._line, self._environment.hazy
        start = 0.0
        for obstacle in [*course.obstacles, None]:
            mesh, end = MeshBuilder(), obstacle.end if obstacle else course.length
            for road in course.roads:
                if start <= road.start < end:
                    add_deck(mesh, line, world, (road.start, road.end), road.floor)
            if not start:
                add_chequers(mesh, line, START + 1, 0.0)
            if obstacle is None:
                add_chequers(mesh, line, end - 0.8, course.floor_at(end))
            else:
                view_class = OBSTACLE_VIEWS[obstacle.kind]
                if view_class.has_deck:
                    add_deck(mesh, line, world, (obstacle.start, end), obstacle.floor, obstacle.climb)
                if view_class.mark is not None:
                    mark = moved(
                        symbol(obstacle.action) * 0.95,
                        (0, obstacle.start + view_class.mark, obstacle.floor + 3 * PAINT_HEIGHT),
                    )
                    mesh.add(line.bend(mark), ACTION_COLOURS[obstacle.action])
                if world.lamps:
                    at = obstacle.start - obstacle.run_up / 2
                    yield build_lamp(parent, line, at, obstacle.floor, -self._side)
            yield DeckSection(mesh.attach(parent, "deck"), start, end)
            start = end

    def _build_obstacles_and_rewards(self) -> Iterator[ScenePart]:
        course, line, parent = self._round.course, self._line, self._environment.hazy
        for obstacle, star in zip(course.obstacles, course.stars, strict=True):
            yield OBSTACLE_VIEWS[obstacle.kind](parent, line, obstacle, -self._side)
            spot = line.anchor(parent, "star", star.distance, star.height)
            yield StarView(spot, star.distance, self._star, partial(_star_state, star, obstacle))
        for distance in course.checkpoints[1:]:
            passed = partial(_has_passed, self._round, distance)
            yield CheckpointView(parent, line, distance, course.floor_at(distance), -self._side * (EDGE - 0.1), passed)


def _star_state(star: Star, obstacle: Obstacle) -> StarState:
    return "won" if star.collected else "lost" if obstacle.misses or obstacle.forfeited else "waiting"


def _has_passed(round: GuidedRound, checkpoint: float) -> bool:
    return round.checkpoint >= checkpoint


def _towards(shown: Sphere, sphere: Sphere, share: float) -> Sphere:
    return replace(
        sphere,
        distance=shown.distance + (sphere.distance - shown.distance) * share,
        height=shown.height + (sphere.height - shown.height) * share,
        spin=shown.spin + (sphere.spin - shown.spin) * share,
    )


def _build_now_ring(parent: Node) -> Node:
    """Build the golden ring on the deck that repeats the sign's "now" around the sphere, where the eyes often rest."""
    mesh = MeshBuilder()
    for outer, inner, colour in ((1.06, 1.0, INK), (1.0, 0.78, GOLD), (0.78, 0.73, INK)):
        mesh.add(moved(disc(outer, inner), (0, 0, PAINT_HEIGHT)), colour, lit=False)
    return mesh.attach(parent, "now ring")


def _build_halo(parent: Node) -> Node:
    """Build the ring that shows around the sphere while an accepted jump waits for its take-off point."""
    mesh = MeshBuilder()
    mesh.add(upright(disc(1.42, 1.22)), ACTION_COLOURS["jump"], lit=False)
    halo = mesh.attach(parent, "primed")
    halo.set_billboard_point_eye()
    return halo
