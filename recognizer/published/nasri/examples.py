"""Labelled windows for training the network."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from myosphere_core.arrays import Ints
from myosphere_core.errors import UserError
from myosphere_core.gestures import REST
from recognizer.models.alignment import muscle_spans
from recognizer.published.nasri import OFFSET, WINDOW
from recognizer.recording import Recording, Samples

# A window that ends within this many samples of a change of gesture shows too little of the new one.
_SETTLING = 24
# Cued recordings are mostly rest, so an epoch takes at most this many windows of rest for each window of the commonest
# gesture.
_REST_SHARE = 2


@dataclass(frozen=True)
class NasriExamples:
    """The training windows. They overlap ninefold, so only the positions at which they end are stored."""

    samples: Samples
    ends: Ints
    classes: Ints

    @staticmethod
    def of(recordings: Sequence[Recording], names: tuple[str, ...]) -> "NasriExamples":
        """Label each window with the muscles' state at its end. Gestures that are not in `names` are left out."""
        ends, classes, origin = [], [], 0
        for recording in recordings:
            states = _muscle_states(recording, names)
            for start, stop in pairwise((0, *recording.joins, len(recording))):
                found = np.arange(start + WINDOW, stop + 1, OFFSET)
                found = found[(states[found - 1] >= 0) & (states[found - 1] == states[found - _SETTLING])]
                ends.append(origin + found)
                classes.append(states[found - 1])
            origin += len(recording)
        examples = NasriExamples(np.concatenate([r.samples for r in recordings]), *map(np.concatenate, (ends, classes)))
        for name, count in zip(names, np.bincount(examples.classes, minlength=len(names)), strict=True):
            if not count:
                raise UserError(f"The training data has too little of '{name}'. Give takes of at least one second.")
        return examples

    def epoch(self, random: np.random.Generator) -> Ints:
        """Return the indices of the windows for one epoch, shuffled and with rest thinned out."""
        resting, active = np.flatnonzero(self.classes == 0), np.flatnonzero(self.classes)
        most = _REST_SHARE * np.bincount(self.classes[active]).max()
        return random.permutation(np.concatenate([active, random.permutation(resting)[:most]]))

    def windows(self, chosen: Ints) -> Samples:
        """Return the chosen windows, with shape (count, 188, channels)."""
        windows: Samples = self.samples[self.ends[chosen, None] + np.arange(-WINDOW, 0)]
        return windows


def _muscle_states(recording: Recording, names: tuple[str, ...]) -> Ints:
    """Return each sample's class as an index into `names`, or -1 for any other gesture."""
    states = np.full(len(recording), names.index(REST))
    for gesture, start, stop in muscle_spans(recording):
        states[start:stop] = names.index(gesture) if gesture in names else -1
    return states
