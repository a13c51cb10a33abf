"""The fatigue network, which has one hidden layer, and the file that holds its weights."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from myosphere_core.arrays import Floats
from myosphere_core.resources import ASSETS_FOLDER
from recognizer.toolkit.archives import pack_arrays, unpack_arrays

VERSION = 1
"""The file's version. Raise it whenever the features or the layers change their meaning."""
INPUT_LIMIT = 3.0
"""Inputs are clipped at this many standard deviations, so that a loose sensor cannot outweigh the others."""


@dataclass(frozen=True, eq=False)
class FatigueNetwork:
    """The trained weights. `scale` is each input's standard deviation in the training data."""

    scale: Floats
    hidden_weights: Floats
    hidden_bias: Floats
    output_weights: Floats
    output_bias: Floats

    def probabilities(self, change: Floats) -> Floats:
        """Return the probabilities of fresh, tiring and tired for one window's `change_from_fresh`."""
        inputs = np.clip(change / self.scale, -INPUT_LIMIT, INPUT_LIMIT)
        logits = np.tanh(inputs @ self.hidden_weights + self.hidden_bias) @ self.output_weights + self.output_bias
        odds = np.exp(logits - logits.max())
        probabilities: Floats = odds / odds.sum()
        return probabilities

    def to_bytes(self) -> bytes:
        return pack_arrays(VERSION, vars(self))

    @staticmethod
    def from_bytes(content: bytes) -> "FatigueNetwork":
        return FatigueNetwork(**unpack_arrays(VERSION, content))


@cache
def shipped_network() -> FatigueNetwork:
    return FatigueNetwork.from_bytes((ASSETS_FOLDER / "fatigue.npz").read_bytes())
