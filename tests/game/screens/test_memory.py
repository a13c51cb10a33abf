import gc
import weakref


def test_closed_scenes_are_freed_without_waiting_for_the_collector(ann):
    closed = []
    gc.disable()
    try:
        for _ in range(8):
            closed.append(weakref.ref(ann.screen))
            ann.flow.home(ann.patient)
        assert sum(screen() is not None for screen in closed) <= 4
    finally:
        gc.enable()
