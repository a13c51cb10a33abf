"""Everything in 3D that belongs to one round."""

from collections.abc import Iterable
from dataclasses import replace

from panda3d.core import ColorAttrib, Fog

from game.rules import Round, RoundEvent
from game.rules.course import START
from game.scene.centre_line import CentreLine
from game.scene.chase_camera import ChaseCamera, easing
from game.scene.looks import LOOKS
from game.scene.marble import Marble
from game.scene.mesh import Mesh, Node, moved
from game.scene.palette import WORLDS, World
from game.scene.scenery import Landscape, build_sky
from game.scene.symbols import symbol
from game.scene.track import PAINT, Checkpoint, add_chequers, add_deck, build_basket

_SMOOTHING_SECONDS = 0.03  # hides that a frame holds sometimes one step of the rules and sometimes two


class RoundScene:
    """Builds the round's world under `root` and moves `camera` through it. It only reads the round."""

    def __init__(
        self, root: Node, camera: Node, round: Round, *, reduced_motion: bool = False, hud_side: str = "left"
    ) -> None:
        world = WORLDS[getattr(round.level, "world", "meadow")]
        self._round, self._camera = round, camera
        self._root = root.attach_new_node("round")
        self._root.set_attrib(ColorAttrib.make_vertex())
        self._root.set_light_off()
        fog = Fog("haze")
        fog.set_color(*world.horizon)
        fog.set_exp_density(0.006)
        self._root.set_fog(fog)

        course = round.course
        line = CentreLine(course)
        self._sky = build_sky(self._root, world)
        Landscape(line, course, world, round.level.id).attach(self._root)
        self._looks = [LOOKS[obstacle.kind](self._root, line, obstacle) for obstacle in course.obstacles]
        self._build_track(line, world)
        self._checkpoints = [Checkpoint(self._root, line, at, course.floor_at(at)) for at in course.checkpoints[1:]]
        holes = [(look.obstacle.start, look.obstacle.end) for look in self._looks if not look.has_deck]
        self._marble = Marble(self._root, line, course, holes)
        self._shown, self._falls_shown = round.sphere, round.falls
        self._chase = ChaseCamera(self._root, camera, line, course, round.sphere.distance)
        self.update(0.0)

    def update(self, dt: float, events: Iterable[RoundEvent] = ()) -> None:
        """Show the round as it is now, `dt` seconds after the last call."""
        round, sphere, shown = self._round, self._round.sphere, self._shown
        share = easing(dt, _SMOOTHING_SECONDS)
        if round.falls != self._falls_shown and not round.falling:  # back at the checkpoint: appear there, not fly
            self._falls_shown, share = round.falls, 1.0
        self._shown = replace(
            sphere,
            distance=shown.distance + (sphere.distance - shown.distance) * share,
            height=shown.height + (sphere.height - shown.height) * share,
            spin=shown.spin + (sphere.spin - shown.spin) * share,
        )
        obstacle = round.obstacle
        self._marble.show(self._shown, primed=obstacle is not None and obstacle.action == "jump" and obstacle.satisfied)
        for look in self._looks:
            look.update(easing(dt, 0.14))
        for checkpoint in self._checkpoints:
            checkpoint.update(round.checkpoint >= checkpoint.distance, dt)
        pull_back = LOOKS[obstacle.kind].pull_back if obstacle else 0.0
        self._chase.follow(self._shown.distance, pull_back, dt)
        self._sky.set_pos(self._camera.get_pos(self._root))

    def destroy(self) -> None:
        self._chase.release()
        self._root.remove_node()

    def _build_track(self, line: CentreLine, world: World) -> None:
        course, mesh = self._round.course, Mesh()
        for road in course.roads:
            add_deck(mesh, line, world, (road.start, road.end), road.floor)
        for look in self._looks:
            obstacle = look.obstacle
            if look.has_deck:
                add_deck(mesh, line, world, (obstacle.start, obstacle.end), obstacle.floor, obstacle.climb)
            for offset in look.marks:
                mark = moved(symbol(obstacle.action) * 1.05, (0, obstacle.start + offset, obstacle.floor + 2 * PAINT))
                mesh.add(line.bend(mark), look.colour)
        add_chequers(mesh, line, START + 1, 0.0)
        add_chequers(mesh, line, course.length - 1.2, course.floor_at(course.length))
        mesh.attach(self._root, "track")
        build_basket(self._root, line, course)
