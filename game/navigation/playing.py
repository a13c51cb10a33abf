"""From Play to the end of the day's dose: band, warm-up, rounds, results and rests."""

from collections.abc import Callable
from functools import partial

from game.levels import Level, shipped_levels
from game.levels.endless import ENDLESS, endless_level
from game.navigation.warm_up import WarmUpFlow
from game.screens.choices import ListScreen
from game.screens.menus.level_map import MapScreen
from game.screens.message import MessageScreen, attempt, explain
from game.screens.rounds.done import DoneScreen
from game.screens.rounds.glove import GloveScreen
from game.screens.rounds.play import PlayScreen
from game.screens.rounds.rest import RestScreen
from game.screens.rounds.results import ResultsScreen
from game.session.catalogue import all_levels, own_levels
from game.session.glove_session import GloveSession
from game.session.play import Play
from game.session.session import Session
from game.ui.screen import Callback, Choice
from game.ui.window import Window
from myosphere_core.gestures import DEFAULT_GESTURES, gesture_title
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.sources import SimulatedArm

_REPETITIONS_A_MINUTE = 14
_FREE_LEG = 30


class PlayingFlow:
    """`fit_band` shows the band screen with the ways on and back; `set_up` runs the wizard and then its argument."""

    def __init__(
        self,
        window: Window,
        sitting: Session,
        home: Callback,
        fit_band: Callable[[Callback, Callback], object],
        set_up: Callable[[Callback], object],
    ) -> None:
        self._window, self._sitting, self._home = window, sitting, home
        self._fit_band, self._set_up = fit_band, set_up
        self._leg = 0

    def start(self, level: Level | None = None) -> None:
        """Get the signal ready if it is not, and play `level` or else the next one."""
        self._when_ready(partial(self._play, level))

    def show_map(self) -> None:
        others: list[Choice] = [("∞", "Endless", partial(self._when_ready, self._play_endless))]
        if any(own_levels(self._sitting.store.folder)):
            others.append(("✎", "My levels", self._show_own_levels))
        progress = self._sitting.progress()
        self._window.show(MapScreen(self._window, shipped_levels(), progress, self.start, others, self._home))

    def _show_own_levels(self) -> None:
        levels, errors = own_levels(self._sitting.store.folder)
        entries: list[tuple[str, Callback]] = [(level.title, partial(self.start, level)) for level in levels]
        entries += [
            ("✕ A file has a mistake", partial(explain, self._window, e, self._show_own_levels)) for e in errors
        ]
        self._window.show(ListScreen(self._window, "My levels", entries, self.show_map))

    def _when_ready(self, then: Callback) -> None:
        sitting = self._sitting
        sitting.refresh()
        load = partial(attempt, self._window, self._load, then, self._home)
        warm_up = partial(self._fit_band, WarmUpFlow(self._window, sitting, then, self._home).start, self._home)
        as_usual = load if sitting.warmed_up else warm_up
        if sitting.arm:
            load()
        elif sitting.is_guest:
            self._fit_band(load, self._home)
        elif not sitting.calibrations.exists():
            self._set_up(load)
        elif new := sitting.new_gestures():
            message = f"Your plan has something new:\n{', '.join(map(gesture_title, new))}"
            choices = ("✚", "Set it up", partial(self._set_up, load)), ("▶", "Not today", as_usual)
            self._window.show(MessageScreen(self._window, "New moves", message, *choices))
        else:
            as_usual()

    def _load(self) -> None:
        """The simulated arm needs no wizard: a twin of it follows the cues in a moment."""
        sitting = self._sitting
        if sitting.arm and not sitting.calibrations.exists():
            sitting.calibrations.save(perform(SimulatedArm(sitting=1), wizard_cues(DEFAULT_GESTURES)), DEFAULT_GESTURES)
        sitting.load()
        sitting.warmed_up = True

    def _play(self, level: Level | None = None) -> None:
        sitting = self._sitting
        if (assist := sitting.assist()) and assist.mode in ("measure", "passive") and assist.needs_answer:
            self._window.show(GloveScreen(self._window, sitting, assist, partial(self._after_glove, assist, level)))
            return
        levels = all_levels(sitting.store.folder) if sitting.plan.levels else shipped_levels()
        if level := level or sitting.progress().next_level(levels):
            self._after_rest(level.world, lambda: self._show_round(sitting.play(level)))
        else:
            self._play_endless()

    def _after_glove(self, assist: GloveSession, level: Level | None) -> None:
        assist.decline()
        self._play(level)

    def _play_endless(self) -> None:
        sitting, progress = self._sitting, self._sitting.progress()
        owed = (sitting.plan.dose - progress.done()) * (
            _REPETITIONS_A_MINUTE if sitting.plan.dose_unit == "minutes" else 1
        )
        self._leg += 1
        level = endless_level(
            self._leg - 1, progress.today.toordinal(), sitting.mapping(), owed if owed > 0 else _FREE_LEG
        )
        self._play(level)

    def _after_rest(self, world: str, then: Callback) -> None:
        def rested(seconds: float) -> None:
            self._sitting.rested(seconds)
            then()

        if self._sitting.rest_is_due:
            self._window.show(RestScreen(self._window, self._sitting, world, rested))
        else:
            then()

    def _show_round(self, play: Play) -> None:
        resume = partial(self._show_round, play)
        warm_up = WarmUpFlow(self._window, self._sitting, resume, resume)
        needs_none = self._sitting.arm or self._sitting.is_guest
        offer = None if needs_none else partial(self._fit_band, warm_up.start, resume)
        self._window.show(PlayScreen(self._window, self._sitting, play, partial(self._after_round, play), offer))

    def _after_round(self, play: Play) -> None:
        play.end()
        level = play.round.level
        choices: list[Choice]
        if self._sitting.progress().dose_done and not play.before.dose_done:
            choices = [("✔", "Finish", partial(self._finish_day, level.world))]
        elif level.id == ENDLESS and play.round.finished:
            self._play_endless()
            return
        elif play.round.finished:
            choices = [("▶", "Next", self._play), ("↻", "Again", partial(self._play, level)), ("⌂", "Home", self._home)]
        else:
            choices = [("⌂", "Home", self._home), ("↻", "Again", partial(self._play, level))]
        self._window.show(ResultsScreen(self._window, self._sitting, play, choices))

    def _finish_day(self, world: str) -> None:
        self._sitting.end()
        choices = ("⌂", "Home", self._home), ("✕", "Close", self._window.quit)
        self._window.show(DoneScreen(self._window, self._sitting, world, choices))
