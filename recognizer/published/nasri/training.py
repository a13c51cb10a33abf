"""Trains Nasri's network and packs it for `runtime` to load."""

from collections.abc import Sequence

import numpy as np

from myosphere_core.errors import UserError
from myosphere_core.gestures import MAX_GESTURES, REST
from recognizer.published.nasri import network
from recognizer.published.nasri.examples import NasriExamples
from recognizer.published.nasri.runtime import NetworkCard, fingerprint, pack_network
from recognizer.recording import Recording
from recognizer.toolkit.progress import Progress


def train(
    recordings: Sequence[Recording], gestures: Sequence[str], recipe: network.NasriRecipe, progress: Progress
) -> bytes:
    """Train the network on `recordings`, and return the content of its .tflite file."""
    if not 1 <= len(gestures) <= MAX_GESTURES:
        raise UserError(f"The training data cues {len(gestures)} gestures besides rest. Use 1 to {MAX_GESTURES}.")
    names = (REST, *gestures)
    examples = NasriExamples.of(recordings, names)
    model = network.fit(examples, len(names), recipe, progress)
    loudness = np.abs(examples.samples[examples.ends - 1]).mean(axis=1)
    levels = tuple(float(np.median(loudness[examples.classes == c])) for c in range(len(names)))
    card = NetworkCard(names=names, levels=levels, learnt_from=tuple(map(fingerprint, recordings)))
    return pack_network(network.export(model), card)
