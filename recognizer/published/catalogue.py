"""Finds a model by its name. Importing this module loads neither scikit-learn nor a network."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from myosphere_core.errors import UserError
from recognizer.published import nasri
from recognizer.published.table import TABLE
from recognizer.recording import Recording

if TYPE_CHECKING:
    from recognizer.live.stream import StreamingRecognizer

PERSONAL = "personal"
"""The name of Myosphere's own recognizer, which is fitted to each patient's calibration."""
GUEST = nasri.MODEL_NAME
"""The name of the shipped network that lets a guest play without a calibration."""
MODEL_NAMES = (PERSONAL, GUEST, *TABLE)


def is_network(name: str) -> bool:
    """Tell whether `name` is a network that is already trained: the guest network, or a .tflite file."""
    return name == GUEST or name.lower().endswith(".tflite")


def require_model(name: str) -> None:
    if name not in MODEL_NAMES and not is_network(name):
        raise UserError(f"There is no model called '{name}'. Choose {', '.join(MODEL_NAMES)}, or a .tflite file.")


def streaming_recognizer(
    name: str,
    recording: Recording | None = None,
    gestures: Sequence[str] | None = None,
    *,
    command_interval_s: float = 0.0,
) -> "StreamingRecognizer":
    """Make the named model ready for play, with the timing that its paper gives it.

    Every model except a trained network is fitted on `recording`. It commands only `gestures`, or else all that it
    knows. The command changes at most once in `command_interval_s`.
    """
    from recognizer.calibration import Calibration
    from recognizer.live import Recognizer
    from recognizer.published import streaming

    require_model(name)
    recognizer: StreamingRecognizer
    if is_network(name):
        recognizer = streaming.network_recognizer(name, gestures)
    elif recording is None:
        raise UserError(f"The model '{name}' needs a calibration. Calibrate first, or choose '{GUEST}'.")
    elif name == PERSONAL:
        recognizer = Recognizer(Calibration.fit(recording, gestures))
    else:
        recognizer = streaming.table_recognizer(TABLE[name], recording, gestures)
    return streaming.PacedRecognizer(recognizer, command_interval_s) if command_interval_s > 0 else recognizer
