"""Synthesises sounds in the background, into a temporary folder from which Panda3D plays them."""

import wave
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from game.sound.instruments import RATE, Wave


class Studio:
    def __init__(self) -> None:
        self._folder = TemporaryDirectory(prefix="myosphere-sound-", ignore_cleanup_errors=True)
        self._worker = ThreadPoolExecutor(1, "sound")
        self._orders: dict[str, Future[Path | None]] = {}

    def order(self, name: str, render: Callable[[], Wave]) -> None:
        if name not in self._orders:
            self._orders[name] = self._worker.submit(self._record, name, render)

    def finished(self, name: str) -> Path | None:
        order = self._orders[name]
        return order.result() if order.done() else None

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)
        self._folder.cleanup()

    def _record(self, name: str, render: Callable[[], Wave]) -> Path | None:
        sound, path = render(), Path(self._folder.name, f"{name}.wav")
        try:
            with path.open("wb") as raw, wave.open(raw, "wb") as file:
                file.setparams((2, 2, RATE, len(sound), "NONE", ""))
                for start in range(0, len(sound), RATE):
                    file.writeframesraw((32767 * sound[start : start + RATE]).round().astype("int16").tobytes())
        except OSError:  # A full disk costs the sound, not the session.
            return None
        return path
