"""Keeps the screen on and the computer awake in play, since gestures do not count as activity to the system."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack


class Wakefulness:
    """The system is asked from a thread, since it may be slow to answer. If it refuses, its own timers apply."""

    def __init__(self) -> None:
        self._worker = ThreadPoolExecutor(1, "wakefulness")
        self._held = ExitStack()
        self._wanted = False

    def set(self, wanted: bool) -> None:
        if wanted != self._wanted:
            self._wanted = wanted
            self._worker.submit(self._hold if wanted else self._held.close)

    def close(self) -> None:
        self.set(False)
        self._worker.shutdown()

    def _hold(self) -> None:
        from wakepy import keep

        self._held.enter_context(keep.presenting(on_fail="pass"))
