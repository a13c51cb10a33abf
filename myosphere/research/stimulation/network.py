"""The LSTM that turns a joint's shortfall into an amplitude, in plain numpy. All joints share its weights."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit

from myosphere.research.stimulation.examples import FULL_SHORTFALL
from myosphere.research.stimulation.waveform import CAP_V
from myosphere_core.arrays import Floats
from myosphere_core.errors import UserError
from myosphere_core.resources import ASSETS_FOLDER
from recognizer.toolkit.archives import pack_arrays, unpack_arrays

_VERSION = 1


@dataclass(frozen=True)
class AmplitudeNetwork:
    """The fields are Keras's weights, in its order."""

    kernel: Floats
    recurrent: Floats
    bias: Floats
    readout: Floats
    offset: Floats

    @classmethod
    def shipped(cls) -> Self:
        return cls.from_bytes((ASSETS_FOLDER / "stimulation.npz").read_bytes())

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        try:
            network = cls(**{name: array.astype(float) for name, array in unpack_arrays(_VERSION, content).items()})
            usable = bool(np.isfinite(network.amplitudes(np.ones((2, 1)))).all())
        except (ValueError, TypeError):
            usable = False
        if not usable:
            raise UserError("These are not stimulation weights of this version. Make them with `myosphere stim train`.")
        return network

    def to_bytes(self) -> bytes:
        return pack_arrays(_VERSION, vars(self))

    def amplitudes(self, shortfalls: Floats) -> Floats:
        """Volts for each of the shortfalls (pulse, ...), from that pulse and earlier ones. Not yet `limited`."""
        inputs = shortfalls.reshape(len(shortfalls), -1, 1) / FULL_SHORTFALL
        hidden = cell = np.zeros((inputs.shape[1], len(self.recurrent)))
        outputs = np.empty_like(inputs)
        for pulse, now in enumerate(inputs):
            admit, keep, new, emit = np.split(now @ self.kernel + hidden @ self.recurrent + self.bias, 4, axis=1)
            cell = expit(keep) * cell + expit(admit) * np.tanh(new)
            hidden = expit(emit) * np.tanh(cell)
            outputs[pulse] = hidden @ self.readout + self.offset
        return CAP_V * outputs.reshape(shortfalls.shape)
