"""Keeps the screen on and the computer awake during play, because the system does not see gestures as activity."""

import logging
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

_log = logging.getLogger(__name__)


class KeepAwake:
    """Asks the system to stay awake. If the system refuses, its own timers apply.

    The request is made from a thread, because the answer may be slow.
    """

    def __init__(self) -> None:
        self._worker = ThreadPoolExecutor(1, "wakefulness")
        self._held = ExitStack()
        self._wanted = False

    def set(self, wanted: bool) -> None:
        if wanted != self._wanted:
            self._wanted = wanted
            self._worker.submit(self._ask_system, wanted)

    def close(self) -> None:
        self.set(False)
        self._worker.shutdown()

    def _ask_system(self, wanted: bool) -> None:
        try:
            from wakepy import keep

            if wanted:
                self._held.enter_context(keep.presenting(on_fail="pass"))
            else:
                self._held.close()
        except Exception:  # noqa: BLE001 - nobody waits for this thread's result
            _log.exception("The computer could not be kept awake.")
