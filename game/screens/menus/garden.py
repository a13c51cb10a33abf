"""The screen on which a patient looks at each thing in their garden, and chooses its colour."""

from functools import partial

from game.scene.garden.sketch import COLOURS
from game.scene.garden.things import thing_of
from game.screens.scenic import INNER, ScenicScreen
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Callback
from game.ui.shapes import disc
from game.ui.widgets import Label
from game.ui.window import Window


class ThingScreen(ScenicScreen):
    """Shows the thing of one full day, `_day`, and lets the patient choose its colour."""

    def __init__(self, window: Window, session: Session, title: str) -> None:
        super().__init__(window, session, title)
        self._progress = session.progress()
        self._garden = session.garden(self._progress)
        self._scene, self._day = self.show_garden(self._garden), self._garden.size

    def _add_colour_button(self, y: float) -> None:
        button = self.button("Change colour", self._change_colour, 45, y, INNER - 90, 76, parent=self.panel)
        self._swatch = disc(button.node, -INNER / 2 - 13, 0, 32, theme.TEXT)
        self._show_colour()

    def _change_colour(self) -> None:
        self._garden.next_colour(self._day)
        self._scene.recolour(self._day)
        self._show_colour()

    def _show_colour(self) -> None:
        self._swatch.set_color_scale(*COLOURS[self._garden.colour(self._day)], 1)


class GardenScreen(ThingScreen):
    """Goes from thing to thing, starting at the newest."""

    def __init__(self, window: Window, session: Session, back: Callback) -> None:
        super().__init__(window, session, "Your garden")
        self._back = back
        if self._garden.size:
            self._number = Label(self.panel, "", 0, 190, colour=theme.SOFT_TEXT, width=INNER)
            self._name = Label(self.panel, "", 0, 118, theme.TITLE, theme.ACCENT, bold=True, width=INNER)
            if self._garden.size > 1:
                self.show_row([("◀", "Earlier", partial(self._walk, -1)), ("▶", "Later", partial(self._walk, 1))], -16)
            self._add_colour_button(-128)
            self._walk(0)
        else:
            words = "Your first bud grows as you play.\nIt opens when the day is full."
            Label(self.panel, words, 0, 130, width=INNER, lines=4)
            self.show_dose(self._progress, -50)
            self._scene.point_at(1)
        self.show_row([("←", "Back", back)], -264)

    def _walk(self, step: int) -> None:
        self._day = (self._day + step - 1) % self._garden.size + 1
        self._number.set(f"Day {self._day} of {self._garden.size}")
        self._name.set(thing_of(self._day)[1].title)
        self._show_colour()
        self._scene.look_at(self._day)
        self._scene.point_at(self._day)
