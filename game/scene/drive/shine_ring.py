"""Shows the sphere's shine as a glow, and as a ring round it that runs down with effort."""

import math

import numpy as np
from panda3d.core import LPoint3

from game.scene.drive.dial import Dial
from game.scene.effects.particles import Burst, Particles
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, disc, moved, polygon, set_visible, turned, upright
from game.scene.palette import ACTION_COLOURS, GOLD, INK, WHITE, mix, rgb

LOW_SHINE = 0.3
"""Below this share the ring warns that the shine is running out."""
OUTER = 1.36
"""The ring's outer radius, as a multiple of the sphere's."""
_INNER = 1.02
_LIGHT, _WARNING, _REFILLING = rgb(0xFFDD45), rgb(0xFF5A3C), mix(ACTION_COLOURS[None], WHITE, 0.45)
_PULSE_S = 0.8  # The warning swells this slowly, which is far from a flicker.
_SMALLEST = 0.4  # Round a smaller sphere than this, the ring would be too small to read.
_SPARKLE = Burst("spark", (GOLD, WHITE, _LIGHT), 12, 0.13, 0.7, 0.7, (0.2, 0.5), (0.1, 0.9))


class ShineRing:
    def __init__(self, parent: Node, particles: Particles, *, reduced_motion: bool) -> None:
        self._particles, self._reduced_motion = particles, reduced_motion
        self._node = parent.attach_new_node("shine")
        self._node.set_billboard_point_eye()
        self._node.set_depth_test(False)
        self._node.set_depth_write(False)
        self._glow = _build_glow(self._node)
        mesh = MeshBuilder()
        mesh.add(upright(disc(OUTER, _INNER, 32)), INK, lit=False)
        mesh.attach(self._node, "groove").set_bin("fixed", -2)
        self._dial = Dial(self._node, "shine left", OUTER - 0.04, _INNER + 0.04)
        self._dial.node.set_bin("fixed", -1)
        self._time, self._glowing, self._used = 0.0, 1.0, False

    def update(self, centre: LPoint3, radius: float, shine: float, shining: bool, dt: float, *, shown: bool) -> None:
        set_visible(self._node, shown)
        self._time += dt if math.isfinite(dt) else 0.0
        low = shining and shine < LOW_SHINE
        pulse = 0.07 * (1 - math.cos(math.tau * self._time / _PULSE_S)) * (low and not self._reduced_motion)
        self._node.set_pos(centre)
        self._node.set_scale(max(radius, _SMALLEST) * (1 + pulse))
        self._dial.show(shine)
        self._dial.node.set_color_scale(*(_WARNING if low else _LIGHT if shining else _REFILLING), 1)
        self._glowing += (shining * (0.35 + 0.65 * shine) - self._glowing) * easing(dt, 0.1)
        set_visible(self._glow, self._glowing > 0.05)
        self._glow.set_alpha_scale(self._glowing)
        if shine == 1 and self._used:
            self._particles.emit(_SPARKLE, centre)
        self._used = shine < 0.9 or (self._used and shine < 1)


def _build_glow(parent: Node) -> Node:
    """Build a halo with rays, like a child's picture of the sun."""
    mesh, halo = MeshBuilder(), disc(1.9, OUTER - 0.02, 20)
    mesh.add(upright(halo), _LIGHT, lit=False, alpha=0.75 * (np.linalg.norm(halo, axis=-1) < 1.8))
    ray = moved(polygon([(-0.15, 0), (0.15, 0), (0, 0.32)]), (0, OUTER - 0.02, 0))
    mesh.add(upright(np.concatenate([turned(ray, angle) for angle in range(15, 360, 30)])), rgb(0xFFB020), lit=False)
    glow = mesh.attach_transparent(parent, "glow")
    glow.set_bin("fixed", -4)
    return glow
