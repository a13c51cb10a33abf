"""The frame of the home, results and rest screens: a panel on the patient's good side, and a view of a world."""

from collections.abc import Sequence
from datetime import timedelta

from game.scene.backdrop import WorldBackdrop
from game.screens.words import dose_words
from game.session.progress import Progress
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Choice, Screen
from game.ui.shapes import box, disc
from game.ui.widgets import Bar, Label
from game.ui.window import Window

INNER = 510
"""The width for what is in the panel."""


class ScenicScreen(Screen):
    """A screen with a `panel` on one half and a `view` of a world on the other. Each node is centred on its half."""

    shows_scene = True

    def __init__(self, window: Window, session: Session, world: str, title: str) -> None:
        super().__init__(window)
        preferences = session.preferences
        self._sign = 1 if preferences.side == "right" else -1
        self._backdrop = WorldBackdrop(window.scene, window.camera, world, reduced_motion=preferences.reduced_motion)
        window.mirror_scene(self._sign < 0)
        self.panel, self.view = self.root.attach_new_node("panel"), self.root.attach_new_node("view")
        box(self.panel, 0, 0, INNER + 70, 666, theme.GLASS, 32)
        self.title = Label(self.panel, title, 0, 284, theme.TITLE, bold=True, width=INNER)

    def show_dose(self, progress: Progress, y: float) -> None:
        tick = "✔ " * progress.dose_done
        Label(self.panel, f"{tick}Today: {dose_words(progress.done(), progress.plan)}", 0, y, width=INNER)
        Bar(self.panel, 0, y - 42, INNER, 24).set(progress.done() / progress.plan.dose)

    def show_week(self, progress: Progress, y: float) -> None:
        """Show which of the last seven days had play, with today on the right."""
        for index in range(7):
            day, x = progress.today - timedelta(6 - index), (index - 3) * 72
            played = day in progress.days
            disc(self.panel, x, y, 28, theme.GOOD if played else theme.PANEL)
            mark = "✔" if played else "MTWTFSS"[day.weekday()]
            Label(self.panel, mark, x, y, theme.SMALL, theme.NIGHT if played else theme.SOFT_TEXT, bold=True)

    def show_row(self, choices: Sequence[Choice], y: float, height: float = 80) -> None:
        width = (INNER - 22 * (len(choices) - 1)) / max(len(choices), 1)
        for index, (icon, words, action) in enumerate(choices):
            x = (index - (len(choices) - 1) / 2) * (width + 22)
            self.button(words, action, x, y, width, height, icon=icon, parent=self.panel)

    def show_note(self, text: str) -> None:
        box(self.view, 0, -242, 590, 156, theme.GLASS, 24)
        Label(self.view, text, 0, -242, theme.SMALL + 2, width=550, lines=3)

    def update(self, dt: float) -> None:
        super().update(dt)
        self._backdrop.update(dt)

    def resized(self) -> None:
        self.panel.set_pos(self._sign * 326, 0, 12)
        self.view.set_x(-self._sign * 300)

    def close(self) -> None:
        self.window.mirror_scene(False)
        self._backdrop.destroy()
        super().close()
