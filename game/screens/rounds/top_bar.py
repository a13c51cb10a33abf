"""The slim bar over a round: today's count, the stars, and how far the level has come."""

from panda3d.core import NodePath

from game.screens.rounds.column import GAP, SlimBar, set_shown
from game.screens.words import practice_words
from game.session.play import Play
from game.session.session import Session
from game.ui import theme
from game.ui.shapes import box
from game.ui.widgets import Label, star

HEIGHT = 64
PAUSE_WIDTH = 80

_COUNT_WIDTH, _STARS_WIDTH, _LEVEL_WIDTH = 450, 190, 250
_POP_S = 0.9  # A new repetition or star is shown for this long.


class TopBar:
    """Its three parts run inwards from `node`, which is at the pause button, on the side that `sign` names."""

    def __init__(self, parent: NodePath, session: Session, play: Play, sign: int, *, calm: bool) -> None:
        self._play, self._calm = play, calm
        self.node = parent.attach_new_node("top bar")
        backings, tracks = self.node.attach_new_node("backings"), self.node.attach_new_node("tracks")
        widths = _STARS_WIDTH, _COUNT_WIDTH, _LEVEL_WIDTH
        stars, today, level = centres = [
            -sign * (sum(widths[:index]) + GAP * (index + 1) + width / 2) for index, width in enumerate(widths)
        ]
        for x, width in zip(centres, widths, strict=True):
            box(backings, x, 0, width, HEIGHT, theme.NIGHT, 16)

        self._star = self.node.attach_new_node("star")
        self._star.set_x(stars + 32 - _STARS_WIDTH / 2)
        star(self._star, 0, -1, 21)
        self._stars = Label(self.node, "", stars + 26, 0, theme.BODY - 2, bold=True, width=_STARS_WIDTH - 72)

        unit = "moves" if play.before.plan.dose_unit == "repetitions" else "minutes"
        caption = practice_words(session) or f"Today's {unit}"
        Label(self.node, caption, today - 208, 10, theme.SMALL - 4, theme.SOFT_TEXT, align="left", width=190)
        self._count = Label(self.node, "", today + 138, 10, theme.SMALL + 2, bold=True, align="right", width=148)
        self._dose = SlimBar(self.node, tracks, today - 35, -17, 346, 10, theme.GOOD)
        self._plus = self.node.attach_new_node("plus one")
        self._plus.set_x(today + 182)
        box(self._plus, 0, 0, 64, 48, theme.GOOD, 24)
        self._gained = Label(self._plus, "+1", 0, 0, theme.BODY - 2, theme.NIGHT, bold=True, width=52)
        self._plus.hide()

        Label(self.node, play.round.level.title, level, 10, theme.SMALL - 3, bold=True, width=_LEVEL_WIDTH - 30)
        self._progress = SlimBar(self.node, tracks, level, -17, _LEVEL_WIDTH - 36, 10, theme.ACCENT)
        backings.flatten_strong()
        tracks.flatten_strong()
        self._repetitions, self._stars_won = play.repetitions, play.round.stars
        self._since_repetition = self._since_star = _POP_S

    def update(self, dt: float) -> None:
        play, round = self._play, self._play.round
        self._since_repetition = 0.0 if play.repetitions > self._repetitions else self._since_repetition + dt
        self._since_star = 0.0 if round.stars > self._stars_won else self._since_star + dt
        if play.repetitions > self._repetitions:  # In Carry, closing and opening are counted at the same rest.
            self._gained.set(f"+{play.repetitions - self._repetitions}")
        self._repetitions, self._stars_won = play.repetitions, round.stars
        set_shown(self._plus, self._since_repetition < _POP_S)
        for node, seconds, swell in ((self._plus, self._since_repetition, 0.15), (self._star, self._since_star, 0.35)):
            size = 1.0 if self._calm else 1 + swell * max(1 - 3 * seconds / _POP_S, 0.0)
            node.set_scale(size, 1, size)
        self._stars.set(f"{round.stars} of {round.possible_stars}")
        self._count.set(f"{play.done_today} of {play.before.plan.dose}")
        self._dose.set(play.done_today / play.before.plan.dose)
        self._progress.set(round.progress)
