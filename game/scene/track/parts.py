"""Draws and moves only what is near the sphere, so that a long level is no slower than a short one."""

from bisect import bisect_left
from collections.abc import Iterable

from panda3d.core import TransparencyAttrib

from game.scene.geometry.easing import smoothstep
from game.scene.geometry.mesh import Node, set_visible
from game.scene.landscape.sky import HAZE_START

_BEHIND = 15.0  # A part is put away once the sphere is this many metres past it.
_FADE_IN = 7.0  # A part fades in over this many metres as it comes into sight.


class ScenePart:
    """Something on the track between two distances."""

    sight = 42.0
    """The part comes into sight this many metres ahead of the sphere."""

    def __init__(self, node: Node, start: float, end: float) -> None:
        self.node, self.start, self.end = node, start, end
        self.tall_part: Node | None = None
        """What would hide the sphere from the camera. It fades away once the sphere is past `tall_at`."""
        self.tall_at = end
        self._hazy = True

    def update(self, dt: float) -> None:
        """Move the moving parts towards where the rules have them. An infinite `dt` puts them there."""

    def seen_from(self, distance: float) -> None:
        """Set the fading and the haze for a sphere at `distance` along the track."""
        if distance < self.start or self.tall_part is None:
            _fade(self.node, smoothstep(self.start - distance, self.sight, self.sight - _FADE_IN))
        if self.tall_part is not None and (distance >= self.start or self.tall_part != self.node):
            _fade(self.tall_part, smoothstep(distance - self.tall_at, 1.5, 0.2))
        hazy = self.end - distance > HAZE_START - 7
        if hazy != self._hazy:
            self._hazy = hazy
            self.node.clear_fog() if hazy else self.node.set_fog_off()


def _fade(node: Node, opacity: float) -> None:
    if opacity != node.get_sa():
        node.set_alpha_scale(opacity)
        node.set_transparency(TransparencyAttrib.M_alpha) if opacity < 1 else node.clear_transparency()
        set_visible(node, opacity > 0)


class NearbyParts:
    """Keeps the parts near the sphere in the scene, and stashes all others."""

    def __init__(self, parts: Iterable[ScenePart]) -> None:
        self._all = sorted(parts, key=lambda part: part.end)
        self._ends = [part.end for part in self._all]
        self._metre: int | None = None
        self._near: list[ScenePart] = []
        for part in self._all:
            part.node.stash()

    def update(self, distance: float, dt: float) -> None:
        if int(distance) != self._metre:
            self._metre = int(distance)
            ahead = self._all[bisect_left(self._ends, distance - _BEHIND) :]
            # Lists keep the order in which parts enter the scene, and so are drawn, the same in every run.
            near = [part for part in ahead if part.start - part.sight < distance + 1]
            for part in self._near:
                if part not in near:
                    part.node.stash()
            for part in near:
                if part not in self._near:
                    part.node.unstash()
                    part.update(float("inf"))
            self._near = near
        for part in self._near:
            part.seen_from(distance)
            part.update(dt)
