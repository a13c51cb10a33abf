"""The screens that show a round's results beside today's bud, and that open the bud when the dose is done."""

from collections.abc import Sequence

from clinic.reports.wording import minutes_and_seconds
from game.scene.garden.things import thing_of
from game.screens.medal import medal
from game.screens.menus.garden import ThingScreen
from game.screens.scenic import INNER, ScenicScreen
from game.screens.words import MEDAL_WORDS, full_days_words, not_therapy_words
from game.session.play import Play
from game.session.progress import Progress
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Choice
from game.ui.shapes import box
from game.ui.widgets import Label, star
from game.ui.window import Window

_FEWEST_A_MINUTE = 2  # A round with fewer repetitions a minute, or in all, was next to nothing and gets no praise.
_WHY_UNCOUNTED = {
    "no_purpose": "Move when the ball needs it.",
    "weak": "Try a little stronger.",
    "short": "Hold a little longer.",
    "not_let_go": "Relax after each move.",
}


class ResultsScreen(ScenicScreen):
    """Shows the medal, the stars, the repetitions and the time. The first of `choices` is the default."""

    def __init__(self, window: Window, session: Session, play: Play, choices: Sequence[Choice]) -> None:
        super().__init__(window, session, _title(play))
        progress = session.progress(session.home_kind)
        garden = session.garden(progress)
        if garden.bud is None and session.kind == session.home_kind and not play.before.today_is_full:
            garden.size, garden.bud = garden.size - 1, 1.0  # The bud opens on the next screen.
        scene, day = self.show_garden(garden), garden.size + (garden.bud is not None)
        scene.look_at(day, at_once=True)
        scene.point_at(day)
        self._show_figures(play)
        self.show_dose(progress, -56)
        (icon, words, action), *others = choices
        self.button(words, action, 0, -176, INNER, 84, icon=icon, primary=True, parent=self.panel)
        self.show_row(others, -272, 70)
        self._show_remark(session, play, progress)

    def _show_figures(self, play: Play) -> None:
        round = play.round
        best = play.before.best(round.level.id, round.possible_stars) if round.finished else None
        medal(self.panel, -175, 172, 44, round.rating)
        Label(self.panel, MEDAL_WORDS.get(round.rating, "No medal"), -175, 102, theme.SMALL, bold=True, width=160)
        box(self.panel, 88, 162, 335, 156, theme.PANEL)
        star(self.panel, -26, 178, 40)
        Label(self.panel, f"{round.stars} of {round.possible_stars}", 132, 178, theme.TITLE, bold=True, width=220)
        words = "stars" if not best else "New best!" if round.stars > best.stars else f"Best {best.stars}"
        Label(self.panel, words, 88, 112, theme.SMALL, theme.GOOD if best else theme.SOFT_TEXT, bold=True, width=300)
        # Only in Drive does the patient set the pace, and only a round with as many stars is a fair race.
        is_faster = bool(
            best and round.level.kind == "drive" and round.stars == best.stars and play.time < best.seconds - 0.5
        )
        figures = (
            (str(play.repetitions), "move" if play.repetitions == 1 else "moves", False),
            (minutes_and_seconds(play.time), "Fastest yet!" if is_faster else "time", is_faster),
        )
        for x, (value, name, is_best) in zip((-131, 131), figures, strict=True):
            box(self.panel, x, 22, 248, 96, theme.PANEL)
            Label(self.panel, value, x, 40, theme.LARGE + 2, theme.ACCENT, bold=True, width=230)
            Label(self.panel, name, x, -4, 22, theme.GOOD if is_best else theme.SOFT_TEXT, bold=is_best, width=230)

    def _show_remark(self, session: Session, play: Play, progress: Progress) -> None:
        """Say the one thing that matters most: why moves did not count, or else a record, or else a gain."""
        if session.kind != "therapy":
            self.show_note(not_therapy_words(session.kind))
        elif play.last_uncounted_reason and play.uncounted > max(play.repetitions, 2):
            self.show_note(f"{play.uncounted} moves did not count.\n{_WHY_UNCOUNTED[play.last_uncounted_reason]}")
        elif progress.rounds and not _is_next_to_nothing(play):
            bests = session.bests(progress)
            gains = [*bests.gains.values()]
            if hold_s := bests.new_longest_hold_s(progress.rounds[-1]):
                self.show_note(f"♛ Your longest hold yet:\n{hold_s:.1f} seconds")
            elif gains:
                self.show_gain(gains[len(progress.rounds) % len(gains)])


class DoneScreen(ThingScreen):
    """Says that the day's dose is done, and opens today's bud. The first of `choices` is the default."""

    wants_fault_line = False  # It is time to take the band off.

    def __init__(self, window: Window, session: Session, choices: Sequence[Choice]) -> None:
        super().__init__(window, session, "Done for today!")
        self.show_dose(self._progress, 212)
        self.show_week(self._progress, 104)
        self.show_row(choices, -264)
        if self._progress.today_is_full:
            Label(self.panel, "New in your garden:", 0, 22, theme.SMALL + 2, theme.SOFT_TEXT, width=INNER)
            Label(self.panel, thing_of(self._day)[1].title, 0, -42, theme.TITLE, theme.ACCENT, bold=True, width=INNER)
            self._add_colour_button(-154)
            self._scene.celebrate(self._day)
            window.sounds.play("goal")
        else:  # The minutes of the dose have passed with hardly a repetition.
            self.title.set("Time is up")
            words = "Few moves counted today.\nTell your therapist."
            Label(self.panel, words, 0, -60, width=INNER, lines=3)
        if session.kind != "therapy":
            self.show_note(not_therapy_words(session.kind))
        elif self._progress.today_is_full:
            self.show_note(f"❀ {full_days_words(self._garden.size)}. See you soon.")


def _is_next_to_nothing(play: Play) -> bool:
    return not play.round.stars or play.repetitions < _FEWEST_A_MINUTE * max(play.time / 60, 1)


def _title(play: Play) -> str:
    if _is_next_to_nothing(play):
        return "Round over"
    return "Well done!" if play.round.rating > 1 else "Good work"
