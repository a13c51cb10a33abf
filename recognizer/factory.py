"""Makes the recognizer that was asked for by name, from a patient's stored calibration."""

from recognizer.calibration import CalibrationStore
from recognizer.live import Recognizer
from recognizer.live.stream import StreamingRecognizer
from recognizer.published.catalogue import PERSONAL, is_network, require_model, streaming_recognizer


def stored_recognizer(calibrations: CalibrationStore, model: str, caution: float) -> StreamingRecognizer:
    """Make the recognizer called `model`. Only the personal recognizer uses `caution`."""
    require_model(model)
    if model == PERSONAL:
        return Recognizer(calibrations.load(), caution)
    if is_network(model):
        return streaming_recognizer(model)
    return streaming_recognizer(model, calibrations.newest_recording(), calibrations.gestures())
