"""Opens the sound device, and prints nothing if there is none."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from panda3d.core import AudioManager, load_prc_file_data, unload_prc_file

SILENCE_VARIABLE = "MYOSPHERE_NO_SOUND"

load_prc_file_data("sound", "notify-level-audio fatal\nnotify-level-openalAudio fatal\naudio-buffering-seconds 2")


def switched_off() -> bool:
    """Return whether the environment asks for no sound."""
    return bool(os.environ.get(SILENCE_VARIABLE))


def open_device() -> AudioManager | None:
    page = load_prc_file_data("sound device", "audio-library-name p3openal_audio")
    with _standard_error_muted():
        manager = AudioManager.create_AudioManager()
    unload_prc_file(page)
    return manager if manager.is_valid() else None


@contextmanager
def _standard_error_muted() -> Iterator[None]:
    """Discard what is written to file descriptor 2, which ALSA and OpenAL use directly."""
    with ExitStack() as undo:
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:  # A windowed process may have no descriptor 2.
            original = os.dup(2)
            undo.callback(os.close, original)
            undo.callback(os.dup2, original, 2)
            os.dup2(nowhere.fileno(), 2)
        yield
