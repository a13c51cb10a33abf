"""The sign that announces the next obstacle, and says when to act."""

from game.rules.centre_line import CentreLine
from game.rules.guided.obstacle_base import Obstacle
from game.scene.effects.signs import build_badge, keep_in_front
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import Node, set_visible
from game.scene.geometry.symbols import symbol
from game.scene.palette import ACTION_COLOURS
from game.scene.track.deck import EDGE
from myosphere_core.actions import ACTIONS

_READY, _NOW = 0.5, 0.72  # These are the sign's radii before and after it is time to act.
_AHEAD = 2.0  # The sign stays this far ahead of the sphere, or a long hold would push it under the HUD.


class Signpost:
    """The one sign on the track. It hangs beside the next obstacle, and grows when it is time to act."""

    def __init__(self, parent: Node, line: CentreLine, side: int) -> None:
        self._line, self._side = line, side
        self._signs = {
            action: build_badge(parent, "sign", symbol(action), ACTION_COLOURS[action]) for action in (*ACTIONS, None)
        }
        for sign in self._signs.values():
            keep_in_front(sign)
        self._shown: Obstacle | None = None
        self._size = 0.0

    def update(self, obstacle: Obstacle | None, distance: float, dt: float) -> None:
        wanted = obstacle if obstacle and not obstacle.satisfied else None
        if wanted and wanted is not self._shown and self._size < 0.05:
            self._shown = wanted
            for sign in self._signs.values():
                sign.hide()
        if self._shown:
            size = 0.0 if wanted is not self._shown else _NOW if self._shown.due else _READY
            self._size += (size - self._size) * easing(dt, 0.12)
            sign = self._signs[self._shown.action]
            beyond = max(distance + _AHEAD - self._shown.start, 0.0)
            height = self._shown.floor + self._shown.slope * beyond + 2.2
            sign.set_pos(self._line.point(self._side * (EDGE + 0.5), self._shown.start + beyond, height))
            sign.set_scale(max(self._size, 0.01))
            set_visible(sign, self._size > 0.05)
