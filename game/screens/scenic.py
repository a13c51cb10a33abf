"""The frame of the home, results and rest screens: a panel on the patient's good side, and a view beside it."""

from collections.abc import Sequence
from datetime import timedelta

from game.scene.backdrop import WorldBackdrop
from game.scene.garden.scene import GardenScene
from game.screens.words import dose_words, gain_words
from game.session.bests import Gain
from game.session.garden import Garden
from game.session.progress import Progress
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Choice, Screen
from game.ui.shapes import arc, box, disc
from game.ui.widgets import Bar, Label
from game.ui.window import Window

INNER = 510
"""The width for what is in the panel."""


class ScenicScreen(Screen):
    """A screen with a `panel` on one half, and on the other a `view` of the garden or of a world.

    Each node is centred on its half.
    """

    shows_scene = True

    def __init__(self, window: Window, session: Session, title: str) -> None:
        super().__init__(window)
        self._host, self._session = window, session
        self._sign = 1 if session.preferences.side == "right" else -1
        self._backdrop: WorldBackdrop | GardenScene | None = None
        window.mirror_scene(self._sign < 0)
        self.panel, self.view = self.root.attach_new_node("panel"), self.root.attach_new_node("view")
        box(self.panel, 0, 0, INNER + 70, 666, theme.GLASS, 32)
        self.title = Label(self.panel, title, 0, 284, theme.TITLE, bold=True, width=INNER)

    def show_world(self, world: str) -> None:
        is_still = self._session.preferences.reduced_motion
        self._backdrop = WorldBackdrop(self._host.scene, self._host.camera, world, reduced_motion=is_still)

    def show_garden(self, garden: Garden) -> GardenScene:
        window, is_still = self._host, self._session.preferences.reduced_motion
        self._backdrop = scene = GardenScene(
            window.scene, window.camera, garden.size, garden.bud, garden.colour, reduced_motion=is_still
        )
        return scene

    def show_dose(self, progress: Progress, y: float) -> None:
        """Show today's count of the session's `home_kind`. Only therapy is called today's dose."""
        name = "Today" if self._session.home_kind == "therapy" else "Practice"
        tick = "✔ " * progress.today_is_full
        Label(self.panel, f"{tick}{name}: {dose_words(progress.done(), progress.plan)}", 0, y, width=INNER)
        Bar(self.panel, 0, y - 42, INNER, 24).set(progress.done() / progress.plan.dose)

    def show_week(self, progress: Progress, y: float) -> None:
        """Show the last seven days, with today on the right: a tick for a full day, and an arc for part of one."""
        for index in range(7):
            day, x = progress.today - timedelta(6 - index), (index - 3) * 72
            is_full = day in progress.full_days
            disc(self.panel, x, y, 28, theme.GOOD if is_full else theme.PANEL)
            if not is_full and (share := progress.share_on(day)):
                arc(self.panel, 26, 5, share, theme.GOOD).set_pos(x, 0, y)
            mark = "✔" if is_full else "MTWTFSS"[day.weekday()]
            Label(self.panel, mark, x, y, theme.SMALL, theme.NIGHT if is_full else theme.SOFT_TEXT, bold=True)

    def show_row(self, choices: Sequence[Choice], y: float, height: float = 80) -> None:
        width = (INNER - 22 * (len(choices) - 1)) / max(len(choices), 1)
        for index, (icon, words, action) in enumerate(choices):
            x = (index - (len(choices) - 1) / 2) * (width + 22)
            self.button(words, action, x, y, width, height, icon=icon, parent=self.panel)

    def show_note(self, text: str) -> None:
        """Show a few words at the foot of the view. The box is no taller than they need, to hide little of it."""
        lines = 3 if len(text) > 70 else 2 if len(text) > 32 or "\n" in text else 1
        height = 24 + 44 * lines
        box(self.view, 0, height / 2 - 320, 590, height, theme.GLASS, 24)
        Label(self.view, text, 0, height / 2 - 320, theme.SMALL + 2, width=550, lines=lines)

    def show_gain(self, gain: Gain) -> None:
        """Show a gain at the foot of the view: two bars for then and now, and its sentence."""
        box(self.view, 0, -264, 590, 112, theme.GLASS, 24)
        for x, value, colour in ((-250, gain.before, theme.FAINT), (-208, gain.now, theme.GOOD)):
            # The better value is always the taller bar, so for letting go they show speed instead of time.
            height = 80 * (1 if value == gain.now else 1 / gain.ratio)
            box(self.view, x, height / 2 - 304, 32, height, colour, 6)
        Label(self.view, gain_words(gain), 52, -264, theme.SMALL + 2, bold=True, width=450, lines=2)

    def update(self, dt: float) -> None:
        super().update(dt)
        if self._backdrop:
            self._backdrop.update(dt)

    def resized(self) -> None:
        self.panel.set_pos(self._sign * 326, 0, 12)
        self.view.set_x(-self._sign * 300)

    def close(self) -> None:
        self.window.mirror_scene(False)
        if self._backdrop:
            self._backdrop.destroy()
        super().close()
