import gc
import weakref

from game.levels import shipped_levels
from game.screens.rounds.play import PlayScreen


def test_closed_rounds_are_freed_without_waiting_for_the_collector(ann):
    session, shown = ann.navigator._session, []
    gc.disable()
    try:
        for _ in range(7):
            ann.window.show(PlayScreen(ann.window, session, session.play(shipped_levels()[0]), ann.navigator.start))
            shown.append(weakref.ref(ann.screen))
        assert sum(screen() is not None for screen in shown) <= 5
    finally:
        gc.enable()
