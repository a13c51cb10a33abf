"""Only what is near the sphere is drawn and moved, so a long level costs no more than a short one."""

from bisect import bisect_left
from collections.abc import Iterable

from panda3d.core import TransparencyAttrib

from game.scene.geometry.mesh import Node, set_visible
from game.scene.geometry.motion import smooth
from game.scene.landscape.sky import HAZE

_BEHIND = 15.0
_FADE_IN = 7.0


class ScenePart:
    """Something on the track between two distances."""

    sight = 42.0
    """From how far away it is seen."""

    def __init__(self, node: Node, start: float, end: float) -> None:
        self.node, self.start, self.end = node, start, end
        self.tall_part: Node | None = None
        """What would hide the sphere from the camera. It fades away once the sphere is past `tall_at`."""
        self.tall_at = end
        self._hazy = True

    def update(self, dt: float) -> None:
        """Move the moving parts towards where the rules have them. An infinite `dt` puts them there."""

    def seen_from(self, distance: float) -> None:
        if distance < self.start or self.tall_part is None:
            _fade(self.node, smooth(self.start - distance, self.sight, self.sight - _FADE_IN))
        if self.tall_part is not None and (distance >= self.start or self.tall_part != self.node):
            _fade(self.tall_part, smooth(distance - self.tall_at, 1.5, 0.2))
        hazy = self.end - distance > HAZE[0] - 7
        if hazy != self._hazy:
            self._hazy = hazy
            self.node.clear_fog() if hazy else self.node.set_fog_off()


def _fade(node: Node, opacity: float) -> None:
    if opacity != node.get_sa():
        node.set_alpha_scale(opacity)
        node.set_transparency(TransparencyAttrib.M_alpha) if opacity < 1 else node.clear_transparency()
        set_visible(node, opacity > 0)


class NearbyParts:
    def __init__(self, pieces: Iterable[ScenePart]) -> None:
        self._all = sorted(pieces, key=lambda piece: piece.end)
        self._ends = [piece.end for piece in self._all]
        self._metre: int | None = None
        self._near: set[ScenePart] = set()
        for piece in self._all:
            piece.node.stash()

    def update(self, distance: float, dt: float) -> None:
        if int(distance) != self._metre:
            self._metre = int(distance)
            ahead = self._all[bisect_left(self._ends, distance - _BEHIND) :]
            near = {piece for piece in ahead if piece.start - piece.sight < distance + 1}
            for piece in self._near - near:
                piece.node.stash()
            for piece in near - self._near:
                piece.node.unstash()
                piece.update(float("inf"))
            self._near = near
        for piece in self._near:
            piece.seen_from(distance)
            piece.update(dt)
