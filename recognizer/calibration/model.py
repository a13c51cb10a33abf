"""A person's calibration: what their gestures look like."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.errors import UserError
from recognizer.gestures import MAX_GESTURES, REST
from recognizer.models.evidence import EvidenceModel
from recognizer.models.examples import Examples, examples_of
from recognizer.models.features import LONGEST
from recognizer.recording import CHANNELS, RATE, Floats, Recording

_RATE_TOLERANCE = 0.25  # Real armbands have been recorded at over 230 Hz.
_FEWEST_EXAMPLES = 5


@dataclass(frozen=True)
class Calibration:
    gestures: tuple[str, ...]
    evidence: EvidenceModel

    @staticmethod
    def fit(recording: Recording, gestures: Sequence[str] | None = None) -> "Calibration":
        """Learn from a cued recording: all of its gestures, or only those named."""
        names = recording.gestures if gestures is None else tuple(gestures)
        return Calibration(names, EvidenceModel.fit(checked_examples(recording, names), len(names) + 1))

    def classify(self, windows: Floats) -> Floats:
        """Probabilities of rest and each gesture, from single 260 ms windows of shape (count, channels, 52)."""
        return self.evidence.weigh(windows).posterior


def require_myo_signal(recording: Recording) -> None:
    if recording.samples.ndim != 2 or recording.samples.shape[1] != CHANNELS:
        raise UserError(f"The recording does not have a Myo's {CHANNELS} channels. Use a Myo recording.")
    if abs(recording.rate / RATE - 1) > _RATE_TOLERANCE:
        raise UserError(
            f"The recording's rate is {recording.rate:g} Hz, and calibrations are for {RATE:g} Hz. "
            "Record the armband's raw signal."
        )


def checked_examples(recording: Recording, gestures: tuple[str, ...]) -> Examples:
    require_myo_signal(recording)
    if recording.cues is None:
        raise UserError("The recording has no cues. Add a 'gesture' column, or make one with `myosphere record`.")
    if not 1 <= len(gestures) <= MAX_GESTURES:
        raise UserError(f"The recording cues {len(gestures)} gestures besides rest. Use 1 to {MAX_GESTURES}.")
    if not np.ptp(recording.samples, axis=0).any():
        raise UserError("The recording is flat on every channel. Put the band on bare skin and record again.")
    examples = examples_of(recording, gestures)
    counts = np.bincount(examples.classes[examples.filling(LONGEST)], minlength=len(gestures) + 1)
    for name, count in zip((REST, *gestures), counts, strict=True):
        if count < _FEWEST_EXAMPLES:
            raise UserError(f"The recording has too little of '{name}'. Record at least one second of it.")
    return examples
