"""Only what is near the sphere is drawn and moved, so a long level costs no more than a short one."""

from bisect import bisect_left
from collections.abc import Iterable

from panda3d.core import TransparencyAttrib

from game.scene.geometry.mesh import Node
from game.scene.geometry.motion import smooth
from game.scene.landscape.sky import HAZE

_BEHIND = 15.0
_FADE_IN = 7.0
_GHOST = 0.18


class Piece:
    """Something on the track between two distances."""

    sight = 42.0
    """From how far away it is seen."""
    tall = False
    """It would hide the sphere from the camera, so it turns see-through once the sphere is past."""

    def __init__(self, node: Node, start: float, end: float) -> None:
        self.node, self.start, self.end = node, start, end
        self._opacity, self._hazy = 1.0, True

    def update(self, dt: float) -> None:
        """Move the moving parts towards where the rules have them. An infinite `dt` puts them there."""

    def seen_from(self, distance: float) -> None:
        opacity = smooth(self.start - distance, self.sight, self.sight - _FADE_IN)
        if self.tall:
            opacity *= 1 - (1 - _GHOST) * smooth(distance - self.end, 0.2, 1.2)
        if opacity != self._opacity:
            self._opacity = opacity
            self.node.set_alpha_scale(opacity)
            self.node.set_transparency(TransparencyAttrib.M_alpha if opacity < 1 else TransparencyAttrib.M_none)
        hazy = self.end - distance > HAZE[0] - 7
        if hazy != self._hazy:
            self._hazy = hazy
            self.node.clear_fog() if hazy else self.node.set_fog_off()


class Pieces:
    def __init__(self, pieces: Iterable[Piece]) -> None:
        self._all = sorted(pieces, key=lambda piece: piece.end)
        self._ends = [piece.end for piece in self._all]
        self._metre: int | None = None
        self._near: set[Piece] = set()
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
