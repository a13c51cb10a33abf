"""The screens that show a round's results, and that the day's dose is done."""

from collections.abc import Sequence

from clinic.reports.wording import minutes_and_seconds
from game.screens.scenic import INNER, ScenicScreen
from game.screens.words import streak_words
from game.session.play import Play
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Choice
from game.ui.shapes import box
from game.ui.widgets import Label, star
from game.ui.window import Window


class ResultsScreen(ScenicScreen):
    """Shows the rating, the repetitions, the stars and the time. The first of `choices` is the default."""

    def __init__(self, window: Window, session: Session, play: Play, choices: Sequence[Choice]) -> None:
        round, progress = play.round, session.progress()
        super().__init__(window, session, round.level.world, "Well done!" if round.finished else "Good work")
        for index in range(3):
            star(self.panel, (index - 1) * 124, 186 + 6 * (index == 1), 48, round.finished and index < round.rating)
        best = play.before.bests.get(round.level.id) if round.finished else None
        figures = (
            ("Moves", str(play.repetitions), ""),
            ("Stars", str(round.stars), _compared(round.stars > best.stars, str(best.stars)) if best else ""),
            (
                "Time",
                minutes_and_seconds(play.time),
                _compared(play.time < best.seconds - 1, minutes_and_seconds(best.seconds)) if best else "",
            ),
        )
        for index, (name, value, comparison) in enumerate(figures):
            x = (index - 1) * 175
            box(self.panel, x, 52, 160, 144, theme.PANEL)
            Label(self.panel, name, x, 98, theme.SMALL, theme.SOFT_TEXT, width=146)
            Label(self.panel, value, x, 50 if best else 40, theme.TITLE, theme.ACCENT, bold=True, width=146)
            Label(self.panel, comparison, x, 2, 22, theme.GOOD, bold=True, width=148)
        self.show_dose(progress, -56)
        if progress.streak:
            Label(self.view, streak_words(progress.streak), 0, 296, theme.BODY, theme.GOOD, bold=True, width=340)
            box(self.view, 0, 296, 380, 68, theme.GLASS, 34).reparent_to(self.view, -1)
        (icon, words, action), *others = choices
        self.button(words, action, 0, -176, INNER, 84, icon=icon, primary=True, parent=self.panel)
        self.show_row(others, -272, 70)
        if session.kind != "therapy":
            how = "as a guest" if session.is_guest else "without the band"
            self.show_note(f"Played {how}.\nThis is not counted as therapy.")


def _compared(beaten: bool, best: str) -> str:
    return "New best!" if beaten else f"Best {best}"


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
