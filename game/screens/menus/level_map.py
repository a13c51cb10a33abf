"""The map of the levels: which are open, and the stars won."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby

from panda3d.core import NodePath

from game.levels import Level
from game.scene.palette import WORLDS
from game.session.progress import Progress
from game.ui import theme
from game.ui.screen import Callback, Choice, Screen
from game.ui.shapes import arc, box, disc, polygon
from game.ui.widgets import Label, star
from game.ui.window import Window

_ROW, _COLUMN, _FIRST_X = 152, 238, -232  # These are a row's height, a column's width, and the first column's place.


class MapScreen(Screen):
    def __init__(
        self,
        window: Window,
        levels: Sequence[Level],
        progress: Progress,
        choose: Callable[[Level], object],
        others: Sequence[Choice],
        back: Callback,
    ) -> None:
        super().__init__(window, "Choose a level", back)
        playable, suggested = progress.open_levels(levels), progress.next_level(levels)
        for row, (world, members) in enumerate(groupby(levels, key=lambda level: level.world)):
            y = 164 - row * _ROW
            self._draw_world(world, y)
            for column, level in enumerate(members):
                x = _FIRST_X + column * _COLUMN
                if level not in playable:
                    _draw_locked(self.root, x, y)
                    continue
                button = self.button(level.title, partial(choose, level), x, y, 200, 104, size=theme.SMALL + 2)
                button.label.node.set_z(button.label.node.get_z() + 22)
                best = progress.bests.get(level.id)
                for index in range(3):
                    star(button.node, (index - 1) * 42, -22, 19, bool(best and index < best.rating))
                if level is suggested:
                    self.set_focus(button)
        for index, (icon, words, action) in enumerate(others):
            self.button(words, action, (index - (len(others) - 1) / 2) * 380, -278, 350, 76, icon=icon)

    def _draw_world(self, name: str, y: float) -> None:
        world = WORLDS[name]
        box(self.root, 0, y, 1220, _ROW - 12, theme.PANEL, 26)
        for dot in range(-350, 500, 34):
            disc(self.root, dot, y, 6, theme.FAINT)
        box(self.root, -488, y + 18, 216, 80, (*world.zenith, 1), 18)
        disc(self.root, -418, y + 36, 13, (*world.horizon, 1))
        polygon(self.root, [(-550, y + 10), (-520, y - 12), (-492, y - 19), (-452, y + 10)], (*world.rock, 1))
        box(self.root, -501, y + 13, 108, 13, (*world.ground, 1), 6)
        for x, colour in zip((-532, -505), world.accents, strict=False):
            polygon(self.root, [(x - 12, y + 19), (x + 12, y + 19), (x, y + 50)], (*colour, 1))
        Label(self.root, world.title, -488, y - 46, theme.SMALL, bold=True, width=216)


def _draw_locked(parent: NodePath, x: float, y: float) -> None:
    box(parent, x, y, 200, 104, theme.NIGHT)
    arc(parent, 13, 6, 1, theme.FAINT).set_pos(x, 0, y + 12)
    box(parent, x, y - 8, 46, 36, theme.FAINT, 7)
    disc(parent, x, y - 8, 5, theme.NIGHT)
