"""The map of the levels: a tab for each kind, which levels are open, and the medals won."""

from collections.abc import Callable, Sequence
from functools import partial

from panda3d.core import NodePath

from game.levels import Level
from game.scene.palette import WORLDS
from game.screens.medal import medal
from game.session.progress import Progress
from game.ui import theme
from game.ui.screen import Callback, Choice, Screen
from game.ui.shapes import arc, box, disc, polygon
from game.ui.widgets import Button, Label
from game.ui.window import Window
from myosphere_core.level_kinds import LEVEL_KIND_TITLES, LEVEL_KINDS, LevelKind

_COLUMNS, _PAGE = 6, 12
_WIDTH, _HEIGHT = 184, 162  # This is the size of a level's tile.


class MapScreen(Screen):
    """Opens at the `suggested` level if it is new, or else at Drive's newest. Kinds with no open level get no tab.

    With one gesture, the focus goes through the tabs, the page's levels, and then the buttons below.
    """

    def __init__(
        self,
        window: Window,
        levels: Sequence[Level],
        progress: Progress,
        suggested: Level | None,
        choose: Callable[[Level], object],
        others: Sequence[Choice],
        back: Callback,
    ) -> None:
        super().__init__(window, "Choose a level", back)
        self._levels, self._progress, self._choose, self._others = levels, progress, choose, others
        self._open = progress.open_levels(levels)
        self._kinds = [kind for kind in LEVEL_KINDS if any(level.kind == kind for level in self._open)]
        self._fixed_buttons = len(self.buttons)
        self._page = self.root.attach_new_node("page")
        if suggested and suggested in self._open and suggested.id not in progress.medals:
            self._show_level(suggested)
        elif self._kinds:
            self._show_kind("drive" if "drive" in self._kinds else self._kinds[0])
        else:
            self._add_bottom_row(others)

    def _members(self, kind: LevelKind) -> list[Level]:
        """Return a kind's levels. Those that a plan leaves out can never open, so they are not shown."""
        return [level for level in (self._open if self._progress.plan.levels else self._levels) if level.kind == kind]

    def _show_kind(self, kind: LevelKind) -> None:
        self._show_level([level for level in self._open if level.kind == kind][-1])

    def _show_level(self, focused: Level, focused_words: str = "") -> None:
        """Show the page that has this level. The focus is on the level, or on the button with `focused_words`."""
        for button in self.buttons[self._fixed_buttons :]:
            self.remove(button)
        self._page.remove_node()
        self._page = self.root.attach_new_node("page")
        self._add_tabs(focused.kind)
        members = self._members(focused.kind)
        first = members.index(focused) // _PAGE * _PAGE
        for index, level in enumerate(members[first : first + _PAGE]):
            row, column = divmod(index, _COLUMNS)
            x, y = (column - (_COLUMNS - 1) / 2) * (_WIDTH + 20), 46 - row * (_HEIGHT + 20)
            if level not in self._open:
                _draw_locked(self._page, x, y, first + index + 1)
            elif (tile := self._add_tile(level, x, y, first + index + 1)) and level == focused:
                self.set_focus(tile)
        pages = [page for page in members[::_PAGE] if page in self._open]
        turn: list[Choice] = []
        if len(pages) > 1:
            following = pages[(first // _PAGE + 1) % len(pages)]
            turn = [("▶", "More levels", partial(self._show_level, following, "More levels"))]
        self._add_bottom_row([*turn, *self._others])
        self.set_focus(next((button for button in self.buttons if button.text == focused_words), self.focus))

    def _add_tabs(self, shown: LevelKind) -> None:
        for index, kind in enumerate(self._kinds):
            members, x = self._members(kind), (index - (len(self._kinds) - 1) / 2) * 408
            title = LEVEL_KIND_TITLES[kind]
            tab = self.button(title, partial(self._show_kind, kind), x, 196, 388, 68, primary=kind == shown)
            tab.label.set(f"{title}   {sum(level.id in self._progress.medals for level in members)} of {len(members)}")
            if kind == shown:
                polygon(self._page, [(x - 22, 163), (x, 139), (x + 22, 163)], theme.ACCENT)

    def _add_tile(self, level: Level, x: float, y: float, number: int) -> Button:
        tile = self.button("", partial(self._choose, level), x, y, _WIDTH, _HEIGHT)
        tile.text = level.title
        world = WORLDS[level.world]
        box(tile.node, 0, 35, _WIDTH - 14, 78, (*world.zenith, 1), 14)
        polygon(tile.node, [(-30, 22), (-12, 4), (8, 0), (30, 22)], (*world.rock, 1))
        box(tile.node, 0, 24, 66, 10, (*world.ground, 1), 5)
        for left, colour in zip((-12, 10), world.accents, strict=False):
            polygon(tile.node, [(left - 11, 29), (left + 11, 29), (left, 58)], (*colour, 1))
        disc(tile.node, -59, 47, 22, theme.NIGHT)
        Label(tile.node, str(number), -59, 47, 22, bold=True, width=36)
        if rating := self._progress.medals.get(level.id, 0):
            medal(tile.node, 57, 29, 25, rating)
        Label(tile.node, level.title, 0, -38, 22, bold=True, width=_WIDTH - 16, lines=2)
        return tile

    def _add_bottom_row(self, choices: Sequence[Choice]) -> None:
        for index, (icon, words, action) in enumerate(choices):
            self.button(words, action, (index - (len(choices) - 1) / 2) * 306, -278, 286, 72, icon=icon)


def _draw_locked(parent: NodePath, x: float, y: float, number: int) -> None:
    box(parent, x, y, _WIDTH, _HEIGHT, theme.PANEL)
    Label(parent, str(number), x - 59, y + 47, 22, theme.SOFT_TEXT, bold=True, width=36)
    arc(parent, 13, 6, 1, theme.FAINT).set_pos(x, 0, y + 12)
    box(parent, x, y - 8, 46, 36, theme.FAINT, 7)
    disc(parent, x, y - 8, 5, theme.PANEL)
