"""A patient's home screen."""

from collections.abc import Sequence

from game.screens.scenic import INNER, ScenicScreen
from game.screens.words import streak_words
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Callback, Choice
from game.ui.widgets import Label
from game.ui.window import Window


class HomeScreen(ScenicScreen):
    """Shows today's dose and the Play button. The first four of `others` go under it, and a fifth over the view."""

    def __init__(self, window: Window, session: Session, world: str, play: Callback, others: Sequence[Choice]) -> None:
        super().__init__(window, session, world, f"Hello, {session.patient.name}")
        progress = session.progress()
        self.show_dose(progress, 212)
        self.show_week(progress, 104)
        if progress.streak:
            Label(self.panel, streak_words(progress.streak), 0, 50, theme.SMALL, theme.GOOD, bold=True, width=INNER)
        words = "Play more" if progress.dose_done else "Play"
        self.button(words, play, 0, -42, INNER, 112, icon="▶", primary=True, size=theme.TITLE, parent=self.panel)
        self.show_row(others[:2], -162)
        self.show_row(others[2:4], -264)
        for icon, words, action in others[4:]:
            self.button(words, action, -180, 296, 210, 68, icon=icon, parent=self.view)
        if session.plan.message:
            self.show_note(f"✉ {session.plan.message}")
