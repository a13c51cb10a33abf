"""Synthesises sounds in the background, into a temporary folder from which Panda3D plays them."""

import wave
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from game.sound.instruments import RATE, Wave


class BackgroundRenderer:
    """Renders each named sound once, in a worker thread, to a WAV file."""

    def __init__(self) -> None:
        self._folder = TemporaryDirectory(prefix="myosphere-sound-", ignore_cleanup_errors=True)
        self._worker = ThreadPoolExecutor(1, "sound")
        self._jobs: dict[str, Future[Path | None]] = {}

    def request(self, name: str, render: Callable[[], Wave]) -> None:
        """Queue the sound for rendering, unless it was requested before."""
        if name not in self._jobs:
            self._jobs[name] = self._worker.submit(self._write_file, name, render)

    def file_of(self, name: str) -> Path | None:
        """Return a requested sound's file, or None if it is not ready or could not be written."""
        job = self._jobs[name]
        return job.result() if job.done() else None

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)
        self._folder.cleanup()

    def _write_file(self, name: str, render: Callable[[], Wave]) -> Path | None:
        sound, path = render(), Path(self._folder.name, f"{name}.wav")
        try:
            with path.open("wb") as raw, wave.open(raw, "wb") as file:
                file.setparams((2, 2, RATE, len(sound), "NONE", ""))
                for start in range(0, len(sound), RATE):
                    file.writeframesraw((32767 * sound[start : start + RATE]).round().astype("int16").tobytes())
        except OSError:  # On a full disk, the session goes on without this sound.
            return None
        return path
