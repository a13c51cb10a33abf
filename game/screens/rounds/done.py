"""The screen that ends the day, once the dose is done."""

from collections.abc import Sequence

from game.screens.scenic import INNER, ScenicScreen
from game.screens.words import streak_words
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Choice
from game.ui.widgets import Label
from game.ui.window import Window


class DoneScreen(ScenicScreen):
    wants_fault_line = False  # It is time to take the band off.

    def __init__(self, window: Window, session: Session, world: str, choices: Sequence[Choice]) -> None:
        super().__init__(window, session, world, "Done for today!")
        progress = session.progress()
        self.hand(session.patient.arm, 0, 160, 190, "thumb_up", self.panel)
        self.show_dose(progress, 40)
        self.show_week(progress, -64)
        Label(self.panel, streak_words(max(progress.streak, 1)), 0, -120, theme.SMALL, theme.GOOD, bold=True)
        Label(self.panel, "See you next time.", 0, -172, width=INNER)
        self.show_row(choices, -264)
        window.sounds.play("goal")
