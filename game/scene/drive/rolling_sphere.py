"""The sphere as it rolls in any direction, with its shadow and its trail, and the ghost of the best round."""

import math
from collections.abc import Sequence

import numpy as np
from panda3d.core import LPoint3, LQuaternion, LVector3, Texture

from game.rules.drive.obstacles.actions import NORMAL
from game.rules.drive.parts import DriveSphere
from game.rules.round import TRACE_STEP_S, Position
from game.scene.drive.track_space import TrackSpace, as_paint
from game.scene.geometry.easing import easing, smoothstep
from game.scene.geometry.mesh import MeshBuilder, Node, disc, loft, moved, set_visible, upright
from game.scene.palette import INK, WHITE, mix, rgb
from game.scene.track.sphere_view import SphereView

_SHADOW = 1.3  # The shadow is this much wider than the sphere, or the ring of shine would hide it.
_TRAIL = rgb(0x35C9F0)
_TRAIL_FROM, _TRAIL_FULL = 1.2, 3.0  # The trail appears between these speeds, in metres a second.
_TRAIL_S = 0.8  # It is as long as the way that the sphere covers in this time.


class RollingSphere:
    def __init__(self, parent: Node, space: TrackSpace) -> None:
        self._space = space
        node = parent.attach_new_node("rolling sphere")
        self._view = SphereView(node)
        self._ball = node.find("sphere")
        self._ball.set_bin("fixed", -3)  # It is drawn after the ghost, which therefore never hides it.
        as_paint(node.find("shadow"), 8)
        self._bright = self._ball.get_texture()
        self._dull = _greyed(self._bright)
        self._turn = LQuaternion()
        self._under = node.attach_new_node("under")
        self._trail = as_paint(_build_trail(self._under), 7)
        self._drift = self._speed = 0.0

    def update(
        self, sphere: DriveSphere, dt: float, *, shining: bool, floor: tuple[float, float], over_floor: bool
    ) -> None:
        """`floor` is the floor's own velocity, which does not turn the sphere. Only `over_floor` has it a shadow."""
        drift, speed = sphere.drift - floor[0], sphere.speed - floor[1]
        self._space.lay(self._under, sphere.side, sphere.distance)
        heading, pitch, _ = self._under.get_hpr()
        if (pace := math.hypot(drift, speed)) > 0.01 and math.isfinite(dt):
            bearing, roll = math.radians(heading) + math.atan2(-drift, speed), LQuaternion()
            roll.set_from_axis_angle_rad(-pace * dt / sphere.radius, LVector3(math.cos(bearing), math.sin(bearing), 0))
            self._turn = self._turn * roll
            self._turn.normalize()
        self._ball.set_pos_quat_scale(sphere.position, self._turn, LVector3(sphere.radius))
        # On the track nothing may hide the sphere. Below it, the deck and the basket must.
        self._ball.set_depth_test(sphere.height < -0.2)
        self._ball.set_texture(self._bright if shining else self._dull)
        strength = over_floor / (1 + 0.5 * max(sphere.height, 0.0))
        self._view.cast_shadow(self._under.get_pos(), heading, pitch, _SHADOW * sphere.radius, strength)

        # The trail swings round late, as if it were left behind.
        ease, rolling = easing(dt, 0.2), sphere.grounded and shining
        self._drift += (drift * rolling - self._drift) * ease
        self._speed += (speed * rolling - self._speed) * ease
        pace = math.hypot(self._drift, self._speed)
        set_visible(self._trail, pace > _TRAIL_FROM and over_floor)
        if pace > _TRAIL_FROM:
            self._trail.set_h(math.degrees(math.atan2(-self._drift, self._speed)))
            self._trail.set_scale(sphere.radius, _TRAIL_S * pace, 1)
            self._trail.set_alpha_scale(smoothstep(pace, _TRAIL_FROM, _TRAIL_FULL))


class Ghost:
    """A pale sphere that replays a trace. It fades where it meets the real sphere, or comes close to the camera."""

    def __init__(self, parent: Node, camera: Node) -> None:
        self._parent, self._camera = parent, camera
        mesh, pale = MeshBuilder(), rgb(0xDDEBFF)
        body = disc(0.88, 0)
        mesh.add(upright(body), pale, lit=False, alpha=0.45 + 0.4 * np.linalg.norm(body, axis=-1))
        mesh.add(upright(disc(1, 0.88)), mix(INK, pale, 0.4), lit=False, alpha=0.85)
        for side in (-0.3, 0.3):  # Two eyes make it a ghost, and not a second sphere to steer.
            mesh.add(upright(moved(disc(1, 0, 10) * (0.13, 0.2, 1), (side, 0.15, 0))), INK, lit=False, alpha=0.7)
        self.node = mesh.attach_transparent(parent, "ghost")
        self.node.set_billboard_point_eye()
        self.node.set_scale(NORMAL)
        self.node.hide()

    def update(self, trace: Sequence[Position], time: float, sphere: LPoint3) -> None:
        index, share = divmod(time / TRACE_STEP_S, 1)
        if index + 1 >= len(trace):
            self.node.hide()
            return
        before, after = LPoint3(*trace[int(index)]), LPoint3(*trace[int(index) + 1])
        # After a fall the trace jumps back, and the ghost must not fly there.
        spot = before if (after - before).length() > 2 else before + (after - before) * share
        from_camera = (spot - self._camera.get_pos(self._parent)).length()
        opacity = smoothstep((spot - sphere).length(), 0.4, 1.6) * smoothstep(from_camera, 6.0, 8.0)
        set_visible(self.node, opacity > 0)
        self.node.set_pos(spot)
        self.node.set_alpha_scale(opacity)


def _build_trail(parent: Node) -> Node:
    """Build a comet's tail, one unit long, that points backwards."""
    mesh = MeshBuilder()
    shape = loft(
        [[(side * half, along, 0) for side in (-1, 0, 1)] for along, half in ((-1, 0.15), (-0.4, 0.7), (0, 0.9))]
    )
    core = (shape[..., :1] == 0) * 0.55
    mesh.add(shape, np.array(_TRAIL) * (1 - core) + np.array(WHITE) * core, lit=False, alpha=0.8 * (1 + shape[..., 1]))
    return mesh.attach_transparent(parent, "trail")


def _greyed(texture: Texture) -> Texture:
    """Return a copy without colour, which keeps enough of the pattern to show the spin."""
    pixels = np.array(texture.get_ram_image_as("RGB")).reshape(-1, 3)
    grey = texture.make_copy()
    grey.set_ram_image_as(np.repeat(70 + 0.35 * pixels.mean(axis=1), 3).astype(np.uint8).tobytes(), "RGB")
    return grey
